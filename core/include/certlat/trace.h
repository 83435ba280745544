// The record of a job: its rounds once they end, and its progress and steps while they run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "certlat/matrix.h"

namespace certlat {

enum class Arithmetic { kDouble, kDoubleDouble, kMpfr, kMpfrInterval, kExact };

enum class RoundEnd {
  kProved,          ///< The job's claim was proved.
  kDisproved,       ///< A condition was proved to fail, or the form not to be positive.
  kProposed,        ///< Unverified work ended, and its proposal was proved to keep the lattice.
  kRejected,        ///< Unverified work broke down, or its proposal was thrown away.
  kHandedOver,      ///< The certified loop left the work to the faster, unverified reducer.
  kNeedsPrecision,  ///< Rounding errors left a test undecided.
  kNeedsAccuracy,   ///< The oracle's radius left a test undecided.
  kStopped,         ///< Cancelled, or out of time.
};

/// A stretch of work at one precision and one accuracy. Everything here is measured.
struct Round {
  bool certified = true;  ///< False for a round of unverified code.
  Arithmetic arithmetic = Arithmetic::kDouble;
  int precision = 0;
  int accuracy = 0;  ///< 0 for exact forms.
  RoundEnd end = RoundEnd::kStopped;
  std::uint64_t exchanges = 0;
  /// Tests too close to call: settled in exact arithmetic, or by an exchange for an oracle form.
  std::uint64_t ties = 0;
  double seconds = 0;
};

using Trace = std::vector<Round>;

struct Progress {
  Round round;  ///< The running round so far; its `end` means nothing yet.
  /// A rough share of this round's work that is done, from 0 to 1.
  double done = 0;
  /// How flat the profile is: log2 of the first Gram-Schmidt length over the last one reached.
  std::optional<double> drop;
};

/// One operation of the certified path on the current list of generators, counted from 0.
struct Step {
  enum class Kind {
    kSubtract,  ///< Row `row` loses `multiple` times row `other`.
    kMove,      ///< Row `row` moves up to place `other`, by row - other exchanges.
    kDrop,      ///< Row `row` is zero, or in the kernel of the form, and leaves the list.
  };
  Kind kind = Kind::kSubtract;
  std::size_t row = 0;
  std::size_t other = 0;
  Integer multiple;
};

}  // namespace certlat
