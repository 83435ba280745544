// The options that commands share. A command lists the groups of flags that it honours.
#pragma once

#include <optional>
#include <string>

#include "certlat/limits.h"
#include "certlat/options.h"
#include "client/cli/command.h"
#include "client/cli/connection.h"
#include "client/formats/writer.h"
#include "client/oracles/problem.h"

namespace certlat::cli {

struct Settings {
  std::optional<std::string> gram_file;
  std::optional<std::string> oracle_command;
  bool columns = false;
  bool uncertain = false;

  Conditions conditions;

  formats::Format format = formats::Format::kFplll;
  int digits = 15;
  bool json = false;
  bool quiet = false;

  Ladder ladder;
  std::optional<Seconds> timeout;
  int threads = 0;

  Connection connection;

  FlagGroup input_flags();
  FlagGroup condition_flags();
  FlagGroup output_flags();
  FlagGroup limit_flags();
  Flag timeout_flag();  ///< One of the limit flags.

  /// Reads the files that the input flags and the first operand, if any, name. Without either,
  /// the basis is on standard input.
  [[nodiscard]] oracles::ProblemText read_input(const Words& operands) const;

  /// Vectors in the format asked for: one a row, or with --columns one a column.
  [[nodiscard]] std::string write(const formats::TextMatrix& rows) const;

  [[nodiscard]] Client connect() const { return connection.connect(threads); }
};

}  // namespace certlat::cli
