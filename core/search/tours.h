// BKZ in plain doubles. Nothing here is verified: what it returns is only a proposal.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>

#include "core/search/profile.h"
#include "core/search/tree.h"

namespace certlat::core {

/// A series of tours, which may take several proposals.
struct Schedule {
  std::size_t block_size = 2;
  /// A vector is inserted, or two are exchanged, to shrink a squared norm below this share.
  double factor = 0.99;
  Pruning pruning = Pruning::kNone;
  int tours_left = std::numeric_limits<int>::max();
  std::size_t position = 0;  ///< The next block.
  double work = 0;           ///< So far, in nodes of an enumeration or their like.
};

/// Goes on with `schedule` for as long as doubles can be trusted without a fresh profile, and
/// returns the transform, unless nothing changed. Leaves no tours once no block can be improved.
std::optional<IntegerMatrix> propose_tours(const Profile& profile, Schedule& schedule, Job& job);

}  // namespace certlat::core
