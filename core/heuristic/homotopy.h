// Reduction of large entries: from a scaling of the columns under which doubles can see the basis,
// by small moves, to the true one. Each move is followed by sweeps in doubles.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/heuristic/digit_matrix.h"

namespace certlat::core::heuristic {

struct Start {
  DigitMatrix basis;
  /// The basis is well conditioned once column c is divided by 2^excess[c]. None is negative.
  std::vector<Bits> excess;
  /// What made `basis` of the job's generators, if they differ in more than their coordinates.
  std::optional<DigitMatrix> transform;
};

struct Attempt {
  DigitMatrix transform;
  /// False if doubles broke down on the way. The transform then holds the work up to that point.
  bool finished = false;
};

/// Offers the work so far, which the receiver composes only if it wants it.
using Offer = std::function<void(const std::function<DigitMatrix()>&)>;

Attempt follow_homotopy(const Start& start, double delta, const Offer& offer,
                        const Machine& machine);

}  // namespace certlat::core::heuristic
