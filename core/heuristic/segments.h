// How one sweep divides a basis among calls of the LLL kernel.
#pragma once

#include <cstddef>
#include <vector>

#include "core/heuristic/shape.h"

namespace certlat::core::heuristic {

struct Segment {
  std::size_t start;
  std::size_t size;
};

struct Division {
  std::vector<Segment> segments;
  /// Whether LLL would never exchange across the cuts, so that one sweep can finish the job.
  bool is_natural = true;
  /// Dividing row i by 2^shifts[i] closes the gaps between segments. Shifts never fall, so a
  /// transform of the divided rows is still an integer one of the true rows, and the long rows are
  /// size-reduced as far as their own length lets doubles see.
  std::vector<Bits> shifts;
};

/// Cuts where the profile only rises, and then cuts what is too long or too uneven for the kernel.
/// Those further cuts move by half a segment with the parity of `sweep`.
Division divide(const Profile& profile, std::size_t sweep);

}  // namespace certlat::core::heuristic
