#include "core/heuristic/seysen.h"

#include <cmath>

namespace certlat::core::heuristic {

void Seysen::reduce(Dense& mu, Dense& transform) {
  const std::size_t size = mu.rows();
  transform.reset(size, size);
  inverse_.reset(size, size);
  reduce(mu, transform, 0, size);
}

// With both diagonal blocks reduced, write the block below them in the basis of the upper one, and
// keep the fractional part.
void Seysen::reduce(Dense& mu, Dense& transform, std::size_t start, std::size_t size) {
  if (size <= kPadding) return reduce_corner(mu, transform, start, size);
  const std::size_t top = padded(size / 2);
  const std::size_t bottom = size - top;
  reduce(mu, transform, start, top);
  reduce(mu, transform, start + top, bottom);

  const auto upper = [&](Dense& matrix) { return matrix.block(start, start, top, top); };
  const auto below = [&](Dense& matrix) { return matrix.block(start + top, start, bottom, top); };
  const auto lower = [&](Dense& matrix) {
    return matrix.block(start + top, start + top, bottom, bottom);
  };
  fractions_.reset(bottom, top);
  multiples_.reset(bottom, top);
  multiply(multiples_.view(), 1, lower(transform), below(mu), machine_);
  multiply(fractions_.view(), 1, multiples_.view(), upper(inverse_), machine_);
  machine_.run.split_fractions(fractions_.view(), multiples_.view());
  multiply(below(transform), -1, multiples_.view(), upper(transform), machine_);
  multiply(below(mu), 1, fractions_.view(), upper(mu), machine_);
  if (size == mu.rows()) return;  // Nothing reads the whole inverse.
  multiply(below(inverse_), -1, lower(inverse_), fractions_.view(), machine_);
}

// So few rows are simply size-reduced.
void Seysen::reduce_corner(Dense& mu, Dense& transform, std::size_t start, std::size_t size) {
  const auto subtract = [&](Dense& matrix, std::size_t i, double factor, std::size_t j) {
    for (std::size_t c = start; c <= j; ++c) matrix[i][c] -= factor * matrix[j][c];
  };
  for (std::size_t i = start; i < start + size; ++i) {
    transform[i][i] = inverse_[i][i] = 1;
    for (std::size_t j = i; j-- > start;) {
      const double multiple = std::rint(mu[i][j]);
      subtract(mu, i, multiple, j);
      subtract(transform, i, multiple, j);
      subtract(inverse_, i, mu[i][j], j);
    }
  }
}

}  // namespace certlat::core::heuristic
