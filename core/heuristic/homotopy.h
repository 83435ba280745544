// Reduction of large entries: from a scaling of the columns under which doubles can see the basis,
// by small moves, to the true one. Each move is followed by sweeps in doubles.
#pragma once

#include <optional>
#include <vector>

#include "core/heuristic/digit_matrix.h"
#include "core/proposal.h"

namespace certlat::core::heuristic {

/// The bits of each row that sweeps need, beyond those by which its columns will still grow.
constexpr Bits guard_bits(std::size_t rows) { return 80 + static_cast<Bits>(rows / 8); }

struct Start {
  DigitMatrix basis;
  /// The basis is well conditioned once column c is divided by 2^excess[c]. None is negative.
  std::vector<Bits> excess;
  /// What made `basis` of the generators: either nothing, or a transform, or an order of the rows.
  std::optional<DigitMatrix> transform;
  std::vector<std::size_t> order;
  /// How many relations there are, if this start may not bring them all out; otherwise 0.
  std::size_t doubtful_relations = 0;
};

/// If doubles break down on the way, the proposal is unfinished and holds the work up to there.
Proposal follow_homotopy(const Start& start, double delta, const Offer& offer,
                         const Machine& machine);

}  // namespace certlat::core::heuristic
