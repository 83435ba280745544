#pragma once

#include <string>
#include <variant>

#include "server/monitor/log.h"
#include "server/rpc/settings.h"

namespace certlat::server {

struct DaemonOptions {
  Settings settings;
  LogLevel log_level = LogLevel::kInfo;
  std::string port_file;
};

inline constexpr int kUsageStatus = 2;

/// Reads the flags, the environment and the files of secrets that they name. Returns an exit
/// status instead if it has printed the help, the version or an error.
std::variant<DaemonOptions, int> parse_flags(int argc, char** argv);

}  // namespace certlat::server
