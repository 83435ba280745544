// What `reduce` and `ideal` share: one reduction, and the files that go with it.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "certlat/client.h"
#include "client/cli/files.h"
#include "client/cli/job.h"
#include "client/cli/json.h"

namespace certlat::cli {

struct ReductionSettings {
  std::optional<Guarantee> guarantee;
  int block_size = 0;
  bool wants_bkz = false;           ///< As fplll's -a bkz.
  std::string printed_parts = "b";  ///< As fplll's -of: b for the basis, u for the transform.
  std::optional<std::string> transform_file;
  std::optional<std::string> relations_file;
  std::optional<std::string> certificate_file;
  std::optional<std::string> steps_file;
  std::optional<std::string> plot_file;
  std::optional<std::string> checkpoint_file;
  bool resume = false;

  FlagGroup flags();

  [[nodiscard]] Paths files() const;
  /// Throws Error if the options disagree, or a file cannot or must not be written.
  void check(const Paths& inputs) const;
};

struct ReductionRequest {
  oracles::Problem& problem;
  /// The user's texts that define the form, by which a checkpoint knows an oracle.
  std::string oracle_text;
  std::string output_file = "-";
  /// Adds to the summary, and with --json to the object.
  std::function<void(const Reduction&, JsonObject&)> annotate;
};

struct ReductionEnd {
  std::size_t rank = 0;
  /// Undecided if BKZ ran out of time, and left a basis that is only LLL-reduced.
  ExitStatus status = ExitStatus::kProved;
};

/// Reduces the problem and writes all that was asked for, or throws Error.
ReductionEnd run_reduction(const Client& client, const Job& job, const ReductionSettings& wanted,
                           const ReductionRequest& request);

}  // namespace certlat::cli
