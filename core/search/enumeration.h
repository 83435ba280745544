// An enumeration that is proved to miss nothing.
#pragma once

#include <cstddef>
#include <span>

#include "core/search/profile.h"

namespace certlat::core {

/// What a search is for, and who judges what it finds.
class Goal {
 public:
  virtual ~Goal() = default;

  /// Every vector within `upper` of the target, on the levels searched, is still wanted. `lower`
  /// only shows how much of that is doubt.
  [[nodiscard]] virtual Enclosure radius() const = 0;

  /// Takes the coefficients of a vector that may be wanted. Returns whether the radius shrank.
  virtual bool offer(std::span<const Term> vector) = 0;
};

enum class Aim {
  /// Only the vectors nearest to the target matter, and some may be offered twice.
  kMinimum,
  /// Each vector is offered once, and none is offered by a search that returns false.
  kAll,
};

/// Offers every vector of the block from `bottom` up to `top` that the goal wants, and a few more.
/// With no target in the profile, that is one of each non-zero pair v, -v. Returns false, before
/// the search is complete, if it needs narrower enclosures.
[[nodiscard]] bool enumerate(const Profile& profile, std::size_t bottom, std::size_t top, Aim aim,
                             Goal& goal, Job& job);

}  // namespace certlat::core
