#include "core/heuristic/triangular.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <variant>

#include "core/arithmetic/integers.h"

namespace certlat::core::heuristic {
namespace {

/// Where a Cholesky factorisation ran out of bits, or met a negative pivot.
struct BadPivot {
  std::size_t row = 0;
  double negative_size = 0;  ///< log2 of minus the pivot, unscaled; not a number if it is positive.
};

/// The bits to spare in a factor. Rounding it moves Gram entries by about the longest diagonal
/// entry, which must be small beside the square of the shortest.
Bits spare_bits(const IntegerMatrix& factor, std::size_t rows) {
  Bits shortest = std::numeric_limits<Bits>::max() / 2;
  Bits longest = 0;
  for (std::size_t i = 0; i < rows; ++i) {
    shortest = std::min(shortest, bit_length(factor(i, i)));
    longest = std::max(longest, bit_length(factor(i, i)));
  }
  return 2 * shortest - longest - 48 - static_cast<Bits>(factor.rows() / 4);
}

/// The Cholesky factor of 4^scale * gram, rounded to integers.
std::variant<IntegerMatrix, BadPivot> cholesky(const IntegerMatrix& gram, Bits scale, Job& job) {
  const std::size_t size = gram.rows();
  IntegerMatrix factor(size, size);
  const auto remainder = [&](std::size_t i, std::size_t j) {
    job.poll();
    Integer sum = shifted(gram(i, j), 2 * scale);
    for (std::size_t k = 0; k < j; ++k) subtract_product(sum, factor(i, k), factor(j, k));
    return sum;
  };
  for (std::size_t j = 0; j < size; ++j) {
    job.poll();
    const Integer pivot = remainder(j, j);
    if (pivot < 0) return BadPivot{j, log2_of(pivot) - 2 * static_cast<double>(scale)};
    factor(j, j) = sqrt(pivot);
    if (spare_bits(factor, j + 1) < 0) return BadPivot{j, std::nan("")};
    const double limbs = static_cast<double>(bit_length(factor(j, j))) / 64 + 4;
    const double cost = static_cast<double>((size - j) * (j + 2)) * limbs * limbs / 2;
    job.team().for_each(size - j - 1, cost, [&](std::size_t below) {
      factor(j + 1 + below, j) = remainder(j + 1 + below, j) / factor(j, j);
    });
  }
  return factor;
}

}  // namespace

bool is_triangular(const IntegerMatrix& matrix) {
  if (matrix.rows() != matrix.columns()) return false;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    if (matrix(i, i) == 0 || bit_length(matrix.row(i).subspan(i + 1)) > 0) return false;
  }
  return true;
}

Triangle size_reduce_triangle(IntegerMatrix basis, Job& job) {
  const std::size_t size = basis.rows();
  IntegerMatrix transform = IntegerMatrix::identity(size);
  // Column by column from the right, so that the rows below a pivot are independent tasks.
  for (std::size_t j = size; j-- > 0;) {
    job.poll();
    const Integer length = abs(basis(j, j));
    const double limbs = static_cast<double>(bit_length(basis.row(j))) / 64 + 4;
    const double cost = static_cast<double>((size - j) * (j + 2)) * limbs * 2;
    job.team().for_each(size - j - 1, cost, [&](std::size_t below) {
      job.poll();
      const std::size_t i = j + 1 + below;
      const Integer multiple = sgn(basis(j, j)) * rounded_quotient(basis(i, j), length);
      if (multiple == 0) return;
      for (std::size_t c = 0; c <= j; ++c) subtract_product(basis(i, c), multiple, basis(j, c));
      transform(i, j) = -multiple;
    });
  }
  return {std::move(basis), std::move(transform)};
}

std::optional<Triangle> cholesky_triangle(const IntegerMatrix& gram, Job& job) {
  const Bits gram_bits = bit_length(gram.entries());
  BadPivot last{0, std::nan("")};
  for (Bits bits = 128 + static_cast<Bits>(gram.rows());;) {
    auto factor = cholesky(gram, bits - gram_bits / 2, job);
    if (auto* basis = std::get_if<IntegerMatrix>(&factor)) {
      Triangle triangle = size_reduce_triangle(std::move(*basis), job);
      // Size reduction amplifies the rounding errors on both sides of the Gram matrix.
      const Bits missing =
          2 * bit_length(triangle.transform.entries()) - spare_bits(triangle.basis, gram.rows());
      if (missing <= 0) return triangle;
      bits += missing + bits / 4;
    } else {
      const BadPivot bad = std::get<BadPivot>(factor);
      if (bad.row == last.row && std::abs(bad.negative_size - last.negative_size) < 0.01) break;
      last = bad;
      bits += bad.row < gram.rows() / 4 ? bits / 4 : bits;  // An early failure costs little.
      // The pivots of a positive definite integer matrix are quotients of its minors.
      if (bits > 8 * static_cast<Bits>(bad.row + 1) * (gram_bits + 16) +
                     4 * static_cast<Bits>(gram.rows()) + 1024)
        break;
    }
  }
  return std::nullopt;
}

}  // namespace certlat::core::heuristic
