// The determinant is checked modulo enough primes. Three bounds on it keep those few; see
// docs/error-bounds.md.
#include "core/lattice/same_lattice.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/arithmetic/determinant.h"
#include "core/arithmetic/product.h"

namespace certlat::core {
namespace {

/// An upper bound on log2 of the squared length; 0 for a zero row alone.
Bits norm_bits(std::span<const Integer> row) {
  const Bits cut = std::max<Bits>(0, bit_length(row) - 64);
  Integer norm;
  Integer top;
  for (const Integer& entry : row) {
    if (cut > 0) top = shifted(abs(entry), -cut) + 1;
    add_product(norm, cut > 0 ? top : entry, cut > 0 ? top : entry);
  }
  return bit_length(norm) + 2 * cut;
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

/// An upper bound on log2 |det transform|, where after = transform * before.
Bits determinant_bits(const IntegerMatrix& transform, const IntegerMatrix& before,
                      const IntegerMatrix& after, Job& job) {
  Bits of_transform = 0;
  Bits of_image = 0;  // With the transform's row in place of each zero row.
  std::size_t nonzero_rows = 0;
  for (std::size_t i = 0; i < transform.rows(); ++i) {
    const Bits own = norm_bits(transform.row(i));
    const Bits image = norm_bits(after.row(i));
    of_transform += own;
    of_image += image > 0 ? image : own;
    nonzero_rows += image > 0 ? 1 : 0;
  }
  of_transform = (of_transform + 1) / 2;
  of_image = (of_image + 1) / 2;
  if (const std::optional<Bits> minor = triangular_minor_bits(before)) {
    return std::min(of_transform, of_image - *minor);
  }
  return of_image < of_transform && probable_rank(after, job) == nonzero_rows ? of_image
                                                                              : of_transform;
}

/// `head`, and then the rows of `whole` that it does not replace.
IntegerMatrix followed_by_rest(IntegerMatrix head, const IntegerMatrix& whole) {
  while (head.rows() < whole.rows()) head.append_row(whole.row(head.rows()));
  return head;
}

}  // namespace

std::optional<Checkpoint> apply_if_unimodular(const IntegerMatrix& transform,
                                              const Checkpoint& state, Job& job) {
  const std::size_t count = transform.rows();
  if (transform.columns() != count || count > state.generators.rows()) return std::nullopt;
  const IntegerMatrix before = first_rows(state.generators, count);
  IntegerMatrix after = exact_product(transform, before, job);
  const Bits bound = determinant_bits(transform, before, after, job);
  if (!has_unit_determinant(transform, bound, job)) return std::nullopt;

  Checkpoint result{followed_by_rest(std::move(after), state.generators), state.transform,
                    state.relations};
  if (state.transform.rows() > 0) {
    result.transform = followed_by_rest(
        exact_product(transform, first_rows(state.transform, count), job), state.transform);
  }
  return result;
}

}  // namespace certlat::core
