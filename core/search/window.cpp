// The numbers in brackets and the letters are those of docs/enumeration-bound.md.
#include "core/search/window.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace certlat::core {
namespace {

/// Covers the rounding of a bound itself: fewer than 2^30 operations on non-negative doubles.
constexpr double kInflation = 1 + 0x1p-20;
/// tau, which covers underflow.
constexpr double kUnderflow = 0x1p-400;
/// Larger norms are lowered to this, in units of the radius.
constexpr long kLargestNorm = 1 << 16;
/// The most that X may be, which keeps the norms above 2^-82 and every x exact.
constexpr double kLargestCoordinate = 0x1p40;

/// A double, and a bound on its distance from every number of an enclosure.
struct Rounded {
  double value = 0;
  double error = kUnderflow;
};

Rounded rounded(const Enclosure& enclosure) {
  constexpr double kHuge = 0x1p100;
  if (abs(enclosure.lower) > kHuge || abs(enclosure.upper) > kHuge) return {0, HUGE_VAL};
  // get_d truncates, so each end moves by less than 2^-52 of itself.
  const double lower = enclosure.lower.get_d();
  const double upper = enclosure.upper.get_d();
  const double size = std::max(std::abs(lower), std::abs(upper));
  return {(lower + upper) / 2, ((upper - lower) / 2 + 0x1p-51 * size) * kInflation + kUnderflow};
}

/// At most `value`, and within 2^-52 of it unless that is above kLargestNorm or underflows.
double lowered(const Rational& value) {
  return value > kLargestNorm ? static_cast<double>(kLargestNorm) : value.get_d();
}

struct Level {
  std::vector<Rounded> mu;  ///< The coefficients on this level of those above, the top one first.
  Rounded target;
  double norm = 0;
  double centre_error = 0;  ///< E.
  double blur = 0;          ///< The part of E that is due to the enclosures.
  double coordinate = 0;    ///< X.
};

/// Sets E, then X, for the last and lowest of `levels`.
void bound_lowest(std::vector<Level>& levels, double gamma) {
  const std::size_t j = levels.size() - 1;
  Level& level = levels[j];
  double size = std::abs(level.target.value);
  level.blur = level.target.error;
  for (std::size_t i = 0; i < j; ++i) {
    if (levels[i].coordinate == 0) continue;
    size += levels[i].coordinate * std::abs(level.mu[i].value);
    level.blur += levels[i].coordinate * level.mu[i].error;
  }
  level.centre_error = (level.blur + gamma * size) * kInflation;  // (1)

  std::vector<double> sums(j + 1);  // Minus the column of V, once it is complete.
  sums[j] = -1;
  double squares = 0;
  double offset = 0;
  for (std::size_t k = j + 1; k-- > 0;) {
    const Level& other = levels[k];
    const double v = -sums[k];
    for (std::size_t i = 0; i < k; ++i) sums[i] += other.mu[i].value * v;
    squares += v * v / other.norm;
    offset += (std::abs(other.target.value) + other.centre_error) * std::abs(v);
  }
  level.coordinate = std::floor((std::sqrt(squares) + offset) * kInflation);  // (2)
}

Tree tree_of(const std::vector<Level>& levels, bool symmetric) {
  const std::size_t last = levels.size() - 1;
  Tree tree(levels.size());
  tree.symmetric = symmetric;
  for (std::size_t j = 0; j <= last; ++j) {
    tree.norms[last - j] = levels[j].norm;
    tree.target[last - j] = levels[j].target.value;
    for (std::size_t i = 0; i < j; ++i) tree.mu(last - j, last - i) = levels[j].mu[i].value;
  }
  return tree;
}

}  // namespace

Window::Window(const Profile& profile, const Point& target, std::size_t bottom, std::size_t top,
               const Enclosure& radius)
    : unit_(std::max<Rational>(radius.upper, profile.least_norm(bottom, top) / 16)),
      begin_(top),
      gamma_(static_cast<double>(top - bottom + 16) * 0x1p-52) {
  // A radius that is wider by this share makes a few percent more nodes.
  const double tolerance = 0x1p-4 / static_cast<double>(top - bottom);
  const double radius_blur = lowered((radius.upper - radius.lower) / unit_);
  std::vector<Level> levels;  // From the top down.
  double error_squares = 0;
  double blur_squares = 0;
  double norm_blur = 0;
  for (; begin_ > bottom; --begin_) {
    const std::size_t j = begin_ - 1;
    Level& level = levels.emplace_back();
    for (std::size_t i = top - 1; i > j; --i) level.mu.push_back(rounded(profile.mu[i][j]));
    if (!target.empty()) level.target = rounded(target[j]);
    level.norm = lowered(profile.norms[j].lower / unit_);
    bound_lowest(levels, gamma_);
    error_squares += level.norm * level.centre_error * level.centre_error;

    // What follows only chooses where the window ends.
    blur_squares += level.norm * level.blur * level.blur;
    norm_blur = std::max(norm_blur, lowered(profile.norms[j].upper / profile.norms[j].lower) - 1);
    const double blur = 2 * std::sqrt(blur_squares) + norm_blur + radius_blur;
    const double rounding = 2 * (std::sqrt(error_squares) - std::sqrt(blur_squares)) + gamma_;
    const bool is_tight = blur + rounding <= tolerance * std::min(1.0, level.norm);
    if (!is_tight && !(blur <= 64 * rounding && std::isfinite(blur))) blurred_ = true;
    if (!(level.coordinate <= kLargestCoordinate) || (!is_tight && begin_ < top)) {
      levels.pop_back();
      break;
    }
    epsilon_ = std::sqrt(error_squares) * kInflation;  // (3)
  }
  if (!levels.empty()) tree_ = tree_of(levels, target.empty());
}

double Window::limit(const Rational& radius) const {
  if (radius < 0) return -1;
  const double length = std::sqrt(std::min(1.0, lowered(radius / unit_))) + epsilon_;
  return length * length * (1 + gamma_);  // (4)
}

}  // namespace certlat::core
