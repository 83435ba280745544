// The error bound that lets an enumeration in doubles miss nothing. docs/enumeration-bound.md
// derives it.
#pragma once

#include <cstddef>

#include "core/search/profile.h"
#include "core/search/tree.h"

namespace certlat::core {

/// The highest levels of a search, as many as doubles resolve well, rounded to a Tree.
class Window {
 public:
  /// The search is for the x on the levels from `bottom` up to `top` whose squared distance from
  /// `target` is at most `radius.upper` >= 0. An empty target is 0, and makes the tree symmetric.
  Window(const Profile& profile, const Point& target, std::size_t bottom, std::size_t top,
         const Enclosure& radius);

  /// The level that is the tree's level 0.
  [[nodiscard]] std::size_t begin() const { return begin_; }
  /// Empty if the top level alone has over 2^40 values.
  [[nodiscard]] const Tree& tree() const { return tree_; }

  /// If the window's levels of x add up to at most `radius`, none of its computed partial norms
  /// exceeds this. A radius above the constructor's counts as that one.
  [[nodiscard]] double limit(const Rational& radius) const;

  /// Whether narrower enclosures would make the search much smaller. It is sound either way.
  [[nodiscard]] bool is_blurred() const { return blurred_; }

 private:
  Rational unit_;  ///< The tree's norms are in this unit, which is at least the radius.
  std::size_t begin_;
  Tree tree_{0};
  double epsilon_ = 0;
  double gamma_;
  bool blurred_ = false;
};

}  // namespace certlat::core
