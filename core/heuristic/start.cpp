#include "core/heuristic/start.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/arithmetic/determinant.h"
#include "core/heuristic/shape.h"
#include "core/heuristic/triangular.h"

namespace certlat::core::heuristic {
namespace {

/// The most that sweeps are asked to take on at once, in bits.
constexpr double kWorstLoss = 30;
constexpr double kWorstCondition = 46;

bool is_visible(const Shape& shape) {
  return shape.loss() <= kWorstLoss && shape.condition() <= kWorstCondition;
}

/// By how many bits each column is longer than the shortest that is not zero.
std::vector<Bits> column_excess(const IntegerMatrix& basis) {
  std::vector<Bits> bits(basis.columns());
  for (std::size_t i = 0; i < basis.rows(); ++i) {
    for (std::size_t j = 0; j < bits.size(); ++j)
      bits[j] = std::max(bits[j], bit_length(basis(i, j)));
  }
  Bits least = std::ranges::max(bits);
  for (const Bits count : bits) least = count == 0 ? least : std::min(least, count);
  for (Bits& count : bits) count = std::max<Bits>(0, count - least);
  return bits;
}

DigitMatrix sorting_transform(std::span<const double> sizes, const Machine& machine) {
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return sizes[i]; });
  Dense transposed(order.size(), order.size());
  for (std::size_t i = 0; i < order.size(); ++i) transposed[order[i]][i] = 1;
  return {transposed, std::vector<Bits>(order.size()), machine};
}

/// Starts from the rows themselves if they are well conditioned, as they are or with their columns
/// brought to one size. Sorts them by length where that is nearer to reduced.
std::optional<Start> direct_start(const IntegerMatrix& basis, const Machine& machine) {
  if (basis.rows() > basis.columns()) return std::nullopt;
  Start start{DigitMatrix(basis, machine), std::vector<Bits>(basis.columns())};
  std::vector<Bits> scales = start.excess;
  Shape shape(machine);
  shape.compute(start.basis, scales);
  if (!is_visible(shape)) {
    start.excess = column_excess(basis);
    std::ranges::transform(start.excess, scales.begin(), std::negate());
    shape.compute(start.basis, scales);
    if (!is_visible(shape)) return std::nullopt;
  }
  if (std::ranges::is_sorted(shape.sizes())) return start;

  const double unsorted = potential(shape.profile());
  const bool has_cliff = descent(shape.profile()) > kWorstLoss;
  DigitMatrix sorting = sorting_transform(shape.sizes(), machine);
  DigitMatrix sorted = product(sorting, start.basis, machine);
  shape.compute(sorted, scales);
  if (!has_cliff && potential(shape.profile()) >= unsorted) return start;
  return Start{std::move(sorted), std::move(start.excess), std::move(sorting)};
}

Start triangle_start(const Triangle& triangle, const Machine& machine) {
  return {DigitMatrix(triangle.basis, machine), column_excess(triangle.basis),
          DigitMatrix(triangle.transform, machine)};
}

IntegerMatrix gram_of(const IntegerMatrix& generators, const IntegerMatrix* ambient,
                      const Machine& machine) {
  DigitMatrix right(generators.transposed(), machine);
  if (ambient != nullptr) right = product(DigitMatrix(*ambient, machine), right, machine);
  return product(DigitMatrix(generators, machine), right, machine).integers(machine);
}

/// Dependent generators B become the independent rows (2^weight B | I). With this weight the
/// relations come out first, and the rest is a reduced basis beside which I is negligible.
Bits weight_for_relations(const IntegerMatrix& gram, std::size_t rank) {
  std::vector<Bits> lengths;
  for (std::size_t i = 0; i < gram.rows(); ++i) lengths.push_back(bit_length(gram(i, i)) / 2 + 1);
  std::ranges::sort(lengths, std::greater());
  lengths.resize(rank);
  const Bits volume = std::accumulate(lengths.begin(), lengths.end(), Bits{0});
  const auto count = static_cast<Bits>(gram.rows());
  return volume / (count - static_cast<Bits>(rank)) + count / 4 + 32;
}

IntegerMatrix beside_identity(const IntegerMatrix& generators, Bits weight) {
  IntegerMatrix result(generators.rows(), generators.columns() + generators.rows());
  for (std::size_t i = 0; i < result.rows(); ++i) {
    for (std::size_t j = 0; j < generators.columns(); ++j)
      result(i, j) = shifted(generators(i, j), weight);
    result(i, generators.columns() + i) = 1;
  }
  return result;
}

}  // namespace

std::optional<Start> find_start(const IntegerMatrix& generators, const IntegerMatrix* gram,
                                const Machine& machine) {
  if (gram == nullptr) {
    if (auto start = direct_start(generators, machine)) return start;
    if (is_triangular(generators)) {
      return triangle_start(size_reduce_triangle(generators, machine.job), machine);
    }
  }
  IntegerMatrix products = gram_of(generators, gram, machine);
  if (const std::size_t rank = probable_rank(products, machine.job); rank < products.rows()) {
    const Bits weight = weight_for_relations(products, rank);
    if (gram == nullptr) return direct_start(beside_identity(generators, weight), machine);
    for (Integer& entry : products.entries()) entry = shifted(entry, 2 * weight);
    for (std::size_t i = 0; i < products.rows(); ++i) products(i, i) += 1;
  }
  const std::optional<Triangle> triangle = cholesky_triangle(products, machine.job);
  if (!triangle) return std::nullopt;
  return triangle_start(*triangle, machine);
}

}  // namespace certlat::core::heuristic
