// certlat: the command line.
#include <array>
#include <cstdio>

#include "client/cli/commands/commands.h"
#include "client/cli/console.h"
#include "client/cli/files.h"
#include "client/cli/heap.h"
#include "client/cli/interrupt.h"
#include "client/cli/json.h"
#include "client/cli/wording.h"

namespace certlat::cli {
namespace {

struct Subcommand {
  const char* name;
  const char* summary;
  Command (*make)(Settings&);
};

constexpr std::array kSubcommands = {
    Subcommand{"reduce", "LLL-reduce a lattice, and prove the answer", reduce_command},
    Subcommand{"ideal", "Reduce an ideal of a number field under the T2 norm", ideal_command},
    Subcommand{"verify", "Decide if a basis is reduced, or recheck a certificate", verify_command},
    Subcommand{"shortest", "Find a shortest vector, or all up to a bound", shortest_command},
    Subcommand{"closest", "Find a lattice vector closest to a target", closest_command},
    Subcommand{"relation", "Look for an integer relation among real numbers", relation_command},
    Subcommand{"health", "Ask if a server is serving", health_command},
};

std::string overview() {
  std::string text = "Lattice reduction that proves its answer.\n\nUsage: certlat COMMAND ...\n\n";
  for (const Subcommand& subcommand : kSubcommands) {
    text += printed("  %-10s%s\n", subcommand.name, subcommand.summary);
  }
  return text + R"(
Examples:
  echo '[[201 37] [1648 297]]' | certlat reduce
  certlat ideal --field 'x^3 - 2' 31 'x - 4'
  certlat reduce --help

Exit status: 0 proved, 1 proved not to hold, 2 bad input, 3 undecided within the limits,
4 the server could not be reached, refused the caller or failed.
)";
}

ExitStatus dispatch(const Words& words, Settings& settings) {
  if (words.empty()) {
    std::fputs(overview().c_str(), stderr);
    return ExitStatus::kBadInput;
  }
  const std::string& name = words.front();
  if (name == "--help" || name == "-h" || name == "help" || name == "--version") {
    print(name == "--version" ? "certlat " CERTLAT_VERSION "\n" : overview());
    return ExitStatus::kProved;
  }
  for (const Subcommand& subcommand : kSubcommands) {
    if (name != subcommand.name) continue;
    const Command command = subcommand.make(settings);
    const auto operands =
        parse(name, subcommand.summary, command, {words.begin() + 1, words.end()});
    return operands ? command.run(*operands) : ExitStatus::kProved;
  }
  throw Error("there is no command " + formats::excerpt(name) +
              "; start with one, as in certlat reduce FILE, or see certlat --help");
}

ExitStatus report(const Error& error, const Settings& settings) {
  note("certlat: " + error.explanation());
  if (settings.json) {
    JsonObject failure;
    failure.add("reason", name_of(error.reason)).add("message", error.message);
    if (!error.witness.empty()) failure.add("witness", error.witness);
    std::fputs(JsonObject().add("failure", failure).add("trace", error.trace).text().c_str(),
               stdout);
    std::fflush(stdout);
  }
  return error.status();
}

}  // namespace
}  // namespace certlat::cli

int main(int argc, char** argv) {
  using namespace certlat::cli;
  prepare_heap();
  Settings settings;
  ExitStatus status{};
  try {
    status = dispatch({argv + 1, argv + argc}, settings);
  } catch (const std::exception&) {
    status = report(current_error(), settings);
  }
  pass_on_interruption();
  return static_cast<int>(status);
}
