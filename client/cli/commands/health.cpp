#include "client/cli/commands/commands.h"
#include "client/cli/files.h"

namespace certlat::cli {
namespace {

ExitStatus run_health(const Settings& settings) {
  if (settings.connection.servers.empty()) throw Error("name the server with --server HOST:PORT");
  const auto failure = settings.connect().check_health(settings.timeout.value_or(Seconds(10)));
  if (failure) throw Error(failure->message, Reason::kUnavailable);
  print("serving\n");
  return ExitStatus::kProved;
}

}  // namespace

Command health_command(Settings& settings) {
  return {.operands = "--server HOST:PORT",
          .max_operands = 0,
          .examples = "  certlat health --server 127.0.0.1:50051 --timeout 2",
          .groups = {{"Limits", {settings.timeout_flag()}}, settings.connection.flags()},
          .run = [&settings](const Words&) { return run_health(settings); }};
}

}  // namespace certlat::cli
