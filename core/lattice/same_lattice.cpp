// The determinant is checked modulo enough primes. Two bounds on it keep those few: Hadamard's on
// the transform, and the ratio of the covolumes after and before. See docs/error-bounds.md.
#include "core/lattice/same_lattice.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/arithmetic/determinant.h"
#include "core/arithmetic/product.h"

namespace certlat::core {
namespace {

/// An upper bound on log2 of the product of the rows' lengths.
Bits hadamard_bits(const IntegerMatrix& matrix) {
  Bits doubled = 0;
  Integer top;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    const Bits cut = std::max<Bits>(0, bit_length(matrix.row(i)) - 64);
    Integer norm;
    for (const Integer& entry : matrix.row(i)) {
      if (cut > 0) top = shifted(abs(entry), -cut) + 1;
      add_product(norm, cut > 0 ? top : entry, cut > 0 ? top : entry);
    }
    doubled += bit_length(norm) + 2 * cut;
  }
  return (doubled + 1) / 2;
}

/// A lower bound on log2 of the covolume, if some choice and order of columns makes the rows
/// triangular: the covolume is at least that minor. Most bases that people bring are of this kind.
std::optional<Bits> triangular_minor_bits(const IntegerMatrix& matrix) {
  // For each column, how many of the remaining rows are not zero there, and the sum of their
  // numbers.
  std::vector<std::size_t> count(matrix.columns());
  std::vector<std::size_t> row_sum(matrix.columns());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      if (matrix(i, j) == 0) continue;
      ++count[j];
      row_sum[j] += i;
    }
  }
  Bits total = 0;
  for (std::size_t remaining = matrix.rows(); remaining > 0; --remaining) {
    Bits best = 0;
    std::size_t row = 0;
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      if (count[j] != 1 || bit_length(matrix(row_sum[j], j)) <= best) continue;
      row = row_sum[j];
      best = bit_length(matrix(row, j));
    }
    if (best == 0) return std::nullopt;
    total += best - 1;
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      if (matrix(row, j) == 0) continue;
      --count[j];
      row_sum[j] -= row;
    }
  }
  return total;
}

}  // namespace

std::optional<Checkpoint> apply_if_unimodular(const IntegerMatrix& transform,
                                              const Checkpoint& state, Job& job) {
  const std::size_t count = state.generators.rows();
  if (transform.rows() != count || transform.columns() != count) return std::nullopt;
  IntegerMatrix generators = exact_product(transform, state.generators, job);
  Bits bound = hadamard_bits(transform);
  if (const std::optional<Bits> minor = triangular_minor_bits(state.generators)) {
    bound = std::min(bound, hadamard_bits(generators) - *minor);
  }
  if (!has_unit_determinant(transform, bound, job)) return std::nullopt;
  const bool has_transform = state.transform.rows() == count;
  return Checkpoint{
      std::move(generators),
      has_transform ? exact_product(transform, state.transform, job) : state.transform,
      state.relations};
}

}  // namespace certlat::core
