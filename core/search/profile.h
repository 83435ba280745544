// The Gram-Schmidt data of a basis, enclosed for every form within the oracle's answer.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/certified/gram_schmidt.h"

namespace certlat::core {

Enclosure operator+(const Enclosure& a, const Enclosure& b);
Enclosure operator-(const Enclosure& a, const Enclosure& b);
Enclosure operator*(const Rational& factor, const Enclosure& a);

/// About log2 of a positive number of any size.
double log2_of(const Rational& value);

/// A vector by its coefficients on b_0*, b_1*, ...
using Point = std::vector<Enclosure>;

struct Profile {
  std::vector<Point> mu;         ///< Row i has the i coefficients of b_i.
  std::vector<Enclosure> norms;  ///< Of the b_i*, squared; all positive.
  Point target;                  ///< Empty if there is none.
  Enclosure off_span;            ///< The target's squared distance from the span.

  [[nodiscard]] std::size_t size() const { return norms.size(); }
  [[nodiscard]] std::vector<double> log_norms() const;
  /// The least of `norms` from `begin` up to `end`, rounded down.
  [[nodiscard]] Rational least_norm(std::size_t begin, std::size_t end) const;

  /// Takes `multiple` times b_row from `point`, which may have more coefficients than b_row.
  void subtract(Point& point, const Integer& multiple, std::size_t row) const;
  /// The squared length of the part of `point` along b_begin* ... b_(end - 1)*.
  [[nodiscard]] Enclosure norm(const Point& point, std::size_t begin, std::size_t end) const;
};

/// Encloses the first `rank` rows, which must be a basis. A further row is the target, and is first
/// moved by a lattice vector to near the origin. Gives nothing if the precision or the accuracy is
/// too low.
std::optional<Profile> enclose_profile(Generators& generators, std::size_t rank, int precision,
                                       Job& job);

}  // namespace certlat::core
