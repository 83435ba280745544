// The paper's adaptive driver: run a round, raise what it lacked, and go on from where it stopped.
#pragma once

#include <cstddef>
#include <functional>

#include "certlat/options.h"
#include "core/job/job.h"
#include "core/lattice/ambient_form.h"
#include "core/lattice/generators.h"

namespace certlat::core {

/// How a round of certified work ended.
struct RoundResult {
  enum class Kind { kProved, kDisproved, kHandedOver, kUndecided };
  Kind kind = Kind::kProved;
  /// With kUndecided, the row at which a test was.
  std::size_t row = 0;
};

class Driver {
 public:
  using Work = std::function<RoundResult(int precision)>;

  Driver(AmbientForm& form, const Ladder& ladder, Job& job);

  /// Runs and traces one round of `work` on `generators`. If that is undecided, raises the
  /// precision or the accuracy, and says which; throws JobFailure if that is at its limit.
  RoundEnd run_round(Generators& generators, const Work& work);

  /// Runs rounds until one is not undecided.
  RoundEnd run(Generators& generators, const Work& work);

 private:
  void raise_precision();
  void raise_accuracy(Generators& generators, std::size_t row, double oracle_share);

  AmbientForm& form_;
  Ladder ladder_;
  Job& job_;
  int precision_;
};

/// Whether the squared length of row `k`, which is not null, is proved positive. If it is proved
/// not to be, throws JobFailure with the row as its witness.
bool is_provably_positive(const Generators& generators, std::size_t k);

}  // namespace certlat::core
