#pragma once

#include <cstddef>
#include <optional>
#include <stop_token>
#include <string>
#include <utility>

#include "certlat/lattice.h"

namespace certlat::oracles {

/// An oracle that runs a shell command with the accuracy as its last argument. The command prints
/// an integer matrix, or "refuse N". Each method throws InputError if it does anything else.
class CommandOracle {
 public:
  CommandOracle(std::string command, std::stop_token stop)
      : command_(std::move(command)), stop_(std::move(stop)) {}

  /// Learns the dimension from an answer at `accuracy`, or at the best one, and keeps that answer.
  std::size_t dimension(int accuracy);

  OracleReply operator()(int accuracy);

 private:
  std::string command_;
  std::stop_token stop_;
  std::optional<std::pair<int, IntegerMatrix>> kept_;
};

}  // namespace certlat::oracles
