// Decides tests at one precision, and passes the few that are too close to call to a finer judge.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

#include "core/certified/gram_schmidt.h"

namespace certlat::core {

/// The arithmetic that serves a precision, and the Gram-Schmidt that uses it.
Arithmetic arithmetic_for(int precision);
std::unique_ptr<GramSchmidt> make_gram_schmidt(Generators& generators, const Thresholds& thresholds,
                                               Job& job, int precision);

/// Among a million tests, some fall within any enclosure of their threshold, and exact ties fall
/// within all. Neither is a reason to slow the whole job down with a higher precision.
class Judge {
 public:
  /// Asked of a Gram-Schmidt that has the row loaded. It may change that row, if it reloads it.
  using Question = std::function<Finding(GramSchmidt&)>;

  Judge(Generators& generators, Thresholds thresholds, Job& job, int precision);

  /// Loads row `k` for the calls below. The rows above it must be accepted.
  void load(std::size_t k);

  template <class Ask>
  Finding decide(const Ask& question) {
    const Finding finding = question(*main_);
    return undecided(finding.verdict) ? appeal(question, finding) : finding;
  }

  /// As GramSchmidt::accept. It also reports the progress.
  [[nodiscard]] bool accept(std::size_t place);

 private:
  /// A Gram-Schmidt that is made, and brought up to date, only when it is asked.
  struct Arbiter {
    std::unique_ptr<GramSchmidt> gram_schmidt;
    std::size_t accepted = 0;
  };

  Finding appeal(const Question& question, Finding finding);
  Finding consult(Arbiter& arbiter, const Question& question);

  Generators& generators_;
  Thresholds thresholds_;
  Job& job_;
  int precision_;
  std::unique_ptr<GramSchmidt> main_;
  Arbiter wider_;
  Arbiter exact_;
  std::size_t k_ = 0;
  /// The rows that the wider arbiter may still load; the main loop earns them.
  double allowance_;
};

}  // namespace certlat::core
