#include "server/daemon/flags.h"

#include <CLI/CLI.hpp>
#include <cctype>
#include <climits>
#include <cstdlib>
#include <fstream>
#include <map>

namespace certlat::server {
namespace {

constexpr char kFooter[] =
    R"(Each flag is also a variable: --max-rows is CERTLATD_MAX_ROWS. The flag wins.
Without --token-file, CERTLAT_TOKEN may hold the token. A time limit of 0 means none.
SIGTERM or Ctrl-C drains the server; a second one makes jobs hand back their checkpoints at once.

Examples:
  certlatd
  certlatd --listen 0.0.0.0:50051 --tls-cert server.pem --tls-key server.key --token-file token
  certlatd --max-memory 4GiB --threads 8 --metrics-listen 127.0.0.1:9464)";

/// Declares flags by kind, each with its variable of the environment.
class Flags {
 public:
  explicit Flags(CLI::App& app) : app_(app) {}

  void group(const std::string& title) { group_ = title; }

  void text(const std::string& name, std::string& value, const std::string& kind,
            const std::string& help) {
    add(name, kind, help, value, [&value](const std::string& given) { value = given; });
  }

  void count(const std::string& name, std::uint64_t& value, std::uint64_t least,
             const std::string& help) {
    add(name, "N", help, value == 0 ? "" : std::to_string(value),
        [=, &value](const std::string& given) {
          value = static_cast<std::uint64_t>(number(name, given, least, INT_MAX, true));
        });
  }

  void bytes(const std::string& name, std::uint64_t& value, const std::string& help) {
    add(name, "SIZE", help, "", [=, &value](std::string given) {
      try {
        CLI::AsSizeValue(/*kb_is_1000=*/true)(given);
      } catch (const CLI::ValidationError&) {
        throw CLI::ValidationError(name + " must be a size such as 512MiB");
      }
      value = static_cast<std::uint64_t>(number(name, given, 1024, std::uint64_t{1} << 50, true));
    });
  }

  void seconds(const std::string& name, Seconds& value, const std::string& help) {
    add(name, "SECONDS", help, std::to_string(static_cast<int>(value.count())),
        [=, &value](const std::string& given) {
          value = Seconds(number(name, given, 0, INT_MAX, false));
        });
  }

  /// A flag that names a file, whose text goes into `value`.
  void secret(const std::string& name, std::string& value, const std::string& help) {
    add(name, "FILE", help, "", [=, &value](const std::string& path) {
      std::ifstream file(path, std::ios::binary);
      value.resize(kMaxSecretBytes);
      value.resize(file.read(value.data(), kMaxSecretBytes).gcount());
      CLI::detail::trim(value);
      // An empty file must not switch authentication off. The path may be a misplaced secret.
      if (value.empty() || !file.eof()) {
        throw CLI::ValidationError(name + ": the file is missing, unreadable, empty or too long");
      }
    });
  }

  void toggle(const std::string& name, bool& value, const std::string& help) {
    app_.add_flag(name, value, help)->group(group_)->envname(variable(name));
  }

  void add(const std::string& name, const std::string& kind, const std::string& help,
           const std::string& preset, const std::function<void(const std::string&)>& take) {
    app_.add_option_function<std::string>(name, take, help)
        ->type_name(kind)
        ->default_str(preset)
        ->group(group_)
        ->envname(variable(name));
  }

 private:
  static constexpr int kMaxSecretBytes = 1 << 22;

  static std::string variable(const std::string& flag) {
    std::string name = "CERTLATD" + flag.substr(1);
    for (char& c : name) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
    return name;
  }

  static double number(const std::string& name, const std::string& text, std::uint64_t least,
                       std::uint64_t most, bool whole) {
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != 0 || (whole && value != std::floor(value)) ||
        !(value >= static_cast<double>(least) && value <= static_cast<double>(most))) {
      throw CLI::ValidationError(name + " must be a " + (whole ? "whole " : "") + "number from " +
                                 std::to_string(least) + " to " + std::to_string(most));
    }
    return value;
  }

  CLI::App& app_;
  std::string group_;
};

void declare_operation(Flags& flags, DaemonOptions& options) {
  Settings& settings = options.settings;
  flags.group("Operation");
  flags.text("--listen", settings.listen, "HOST:PORT", "Or unix:PATH. Port 0 takes a free one");
  flags.text("--port-file", options.port_file, "FILE", "Write the port here once serving");
  flags.text("--metrics-listen", settings.metrics_listen, "ADDRESS:PORT",
             "Serve Prometheus metrics over plain HTTP");
  flags.add("--log-level", "LEVEL", "info, warning, error or off", "info",
            [&options](const std::string& name) {
              const std::map<std::string, LogLevel> levels{{"info", LogLevel::kInfo},
                                                           {"warning", LogLevel::kWarning},
                                                           {"error", LogLevel::kError},
                                                           {"off", LogLevel::kOff}};
              if (!levels.contains(name)) {
                throw CLI::ValidationError("--log-level must be info, warning, error or off");
              }
              options.log_level = levels.at(name);
            });
  flags.seconds("--heartbeat-seconds", settings.heartbeat, "Keep this below a proxy's timeout");
  flags.seconds("--drain-seconds", settings.drain, "Time for jobs to finish after SIGTERM");
}

void declare_security(Flags& flags, Security& security) {
  flags.group("Security");
  flags.secret("--tls-cert", security.certificate, "The server's certificate chain, in PEM");
  flags.secret("--tls-key", security.key, "Its private key");
  flags.secret("--tls-client-ca", security.client_authorities,
               "Require a client certificate from these authorities");
  flags.secret("--token-file", security.token, "Require the bearer token in this file");
  flags.toggle("--allow-unauthenticated", security.allow_unauthenticated,
               "Listen beyond loopback with neither of those");
}

void declare_limits(Flags& flags, Limits& limits) {
  flags.group("Limits");
  flags.count("--threads", limits.threads, 0, "For all jobs together; by default one a processor");
  flags.bytes("--max-memory", limits.max_memory_bytes,
              "For all jobs together; by default 2/3 of the machine's or the container's");
  flags.bytes("--max-message", limits.max_message_bytes,
              "By default 1GiB; never above 1/16 of --max-memory");
  flags.count("--max-rows", limits.max_rows, 1, "Of a matrix");
  flags.count("--max-columns", limits.max_columns, 1, "Of a matrix");
  flags.count("--max-entry-bits", limits.max_entry_bits, 1, "Of an entry");
  flags.count("--max-accuracy", limits.max_accuracy, 64, "Bits asked of an oracle");
  flags.count("--max-precision", limits.max_precision, 53, "Bits of floating point");
  flags.count("--max-running", limits.max_running, 1, "Jobs that take turns on the threads");
  flags.count("--max-queued", limits.max_queued, 0, "Further jobs, which wait after a short turn");
  flags.seconds("--max-job-seconds", limits.max_job_time, "For a job, waiting included");
  flags.seconds("--max-oracle-seconds", limits.max_oracle_wait, "For each answer of an oracle");
  flags.seconds("--max-client-seconds", limits.max_client_wait,
                "For a job to arrive, and for the client to read a message");
}

}  // namespace

std::variant<DaemonOptions, int> parse_flags(int argc, char** argv) {
  DaemonOptions options;
  if (const char* token = std::getenv("CERTLAT_TOKEN")) options.settings.security.token = token;
  CLI::detail::trim(options.settings.security.token);

  CLI::App app("The certlat server: lattice reduction that proves its answer.", "certlatd");
  app.set_version_flag("--version", "certlatd " CERTLAT_SERVER_VERSION);
  app.footer(kFooter);
  app.get_formatter()->column_width(34);
  Flags flags(app);
  declare_operation(flags, options);
  declare_security(flags, options.settings.security);
  declare_limits(flags, options.settings.limits);
  try {
    app.parse(argc, argv);
    if (std::getenv("CERTLAT_TOKEN") != nullptr && options.settings.security.token.empty()) {
      throw CLI::ValidationError("CERTLAT_TOKEN is empty; give it a token, or unset it");
    }
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kUsageStatus;
  }
  return options;
}

}  // namespace certlat::server
