#pragma once

#include <chrono>
#include <functional>
#include <stop_token>
#include <string>

namespace certlat::oracles {

struct ChildResult {
  enum class End { kExited, kSignalled, kStopped, kTimedOut, kTooMuchOutput };
  End end = End::kExited;
  int code = 0;  ///< The exit status or the signal.
  std::string output;
};

/// Runs a shell command, with no input, and collects its standard output. If `stop` is requested,
/// it is killed with all that it started. Throws std::system_error if it cannot start.
ChildResult run_command(const std::string& command, const std::stop_token& stop);

/// Calls `work` in a forked copy of this process, where it can be killed and can harm nothing, and
/// collects what it returns. Throws std::system_error if it cannot start.
ChildResult run_forked(const std::function<std::string()>& work, const std::stop_token& stop,
                       std::chrono::milliseconds time_limit);

}  // namespace certlat::oracles
