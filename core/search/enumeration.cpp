// Most searches are one Window. Where doubles cannot resolve all levels at once, each leaf of a
// window is subtracted exactly, and the levels below it are a search of their own.
#include "core/search/enumeration.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "core/search/window.h"

namespace certlat::core {
namespace {

/// From this many nodes, a pruned search first is worth its cost for the radius that it finds.
constexpr double kScoutingNodes = 1e6;

class Enumeration {
 public:
  Enumeration(const Profile& profile, std::size_t bottom, Aim aim, Goal& goal, Job& job)
      : profile_(profile), bottom_(bottom), aim_(aim), goal_(goal), job_(job) {}

  /// Searches the levels below `top`. Those above are fixed by `chosen_`, and add `spent`.
  bool search(const Point& target, std::size_t top, const Enclosure& spent) {
    const Enclosure radius = remaining(top, spent);
    if (radius.upper < 0) return true;
    // The last non-zero coefficient of a vector adds a whole Gram-Schmidt norm.
    while (target.empty() && top > bottom_ && profile_.norms[top - 1].lower > radius.upper) --top;
    if (top == bottom_) return true;

    const Window window(profile_, target, bottom_, top, radius);
    if (window.is_blurred() && (aim_ == Aim::kMinimum || !begun_)) return false;
    if (window.begin() == top) {
      fail(Reason::kSizeLimit, "over 2^40 vectors are within the bound; lower the bound");
    }
    begun_ = true;

    bool complete = true;
    double limit = window.limit(radius.upper);
    const LeafVisitor visit = [&](std::span<const double> x, double /*norm*/) {
      const std::size_t fixed = chosen_.size();
      for (std::size_t j = 0; j < x.size(); ++j) {
        if (x[j] != 0) chosen_.push_back({window.begin() + j, static_cast<std::int64_t>(x[j])});
      }
      bool shrank = true;
      if (window.begin() > bottom_) {
        complete = descend(target, fixed, window.begin(), top, spent);
      } else {
        shrank = !(target.empty() && chosen_.empty()) && goal_.offer(chosen_);
      }
      chosen_.resize(fixed);
      if (shrank) limit = complete ? window.limit(remaining(top, spent).upper) : -1;
      return limit;
    };
    const Tree& tree = window.tree();
    if (aim_ == Aim::kMinimum && window.begin() == bottom_ && guess(tree, limit) > kScoutingNodes) {
      traverse(tree, limit, Pruning::kLinear, job_, visit);
    }
    const bool is_whole = window.begin() == 0 && chosen_.empty();
    traverse(tree, limit, Pruning::kNone, job_, visit, is_whole ? guess(tree, limit) : 0);
    return complete;
  }

 private:
  /// The radius left for the levels below `top`.
  [[nodiscard]] Enclosure remaining(std::size_t top, const Enclosure& spent) const {
    Enclosure radius = goal_.radius() - spent;
    if (aim_ != Aim::kMinimum || profile_.target.empty()) return radius;
    Rational nearest_plane;  // Some vector is always this close.
    for (std::size_t j = bottom_; j < top; ++j) nearest_plane += profile_.norms[j].upper / 4;
    return {std::min(radius.lower, nearest_plane), std::min(radius.upper, nearest_plane)};
  }

  /// Goes on below a window from `begin` up to `top`, whose leaf is `chosen_` from `fixed` on.
  bool descend(Point target, std::size_t fixed, std::size_t begin, std::size_t top,
               const Enclosure& spent) {
    if (target.empty() && chosen_.empty()) return search(target, begin, spent);
    job_.poll();
    target.resize(top);
    for (const Term& term : std::span(chosen_).subspan(fixed)) {
      profile_.subtract(target, term.mantissa, term.row);
    }
    // Move the target near the origin, so that the doubles below stay small.
    for (std::size_t j = begin; j-- > bottom_;) {
      const Rational centre = (target[j].lower + target[j].upper) / 2;
      const Integer multiple = rounded_quotient(centre.get_num(), centre.get_den());
      profile_.subtract(target, multiple, j);
      append_terms(chosen_, j, multiple);
    }
    return search(target, begin, spent + profile_.norm(target, begin, top));
  }

  static double guess(const Tree& tree, double limit) {
    std::vector<double> logs = tree.norms;
    for (double& norm : logs) norm = std::log2(norm);
    return expected_nodes(logs, std::log2(limit)) / (tree.symmetric ? 2 : 1);
  }

  const Profile& profile_;
  std::size_t bottom_;
  Aim aim_;
  Goal& goal_;
  Job& job_;
  std::vector<Term> chosen_;
  bool begun_ = false;
};

}  // namespace

bool enumerate(const Profile& profile, std::size_t bottom, std::size_t top, Aim aim, Goal& goal,
               Job& job) {
  return Enumeration(profile, bottom, aim, goal, job).search(profile.target, top, {});
}

}  // namespace certlat::core
