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

/// Sets out from the rows of `basis` as they are. `shape` becomes theirs.
Start start_at(const IntegerMatrix& basis, std::vector<Bits> excess, Shape& shape,
               const Machine& machine) {
  std::vector<Bits> scales(excess.size());
  std::ranges::transform(excess, scales.begin(), std::negate());
  const Bits kept = guard_bits(basis.rows()) + kDigitBits;
  Start start{DigitMatrix::leading(basis, scales, kept, machine), std::move(excess)};
  shape.compute(start.basis, scales);
  return start;
}

/// Starts from the rows themselves if they are well conditioned, as they are or with their columns
/// brought to one size. Sorts them by length where that is nearer to reduced.
std::optional<Start> direct_start(const IntegerMatrix& basis, const Machine& machine) {
  if (basis.rows() > basis.columns()) return std::nullopt;
  Shape shape(machine);
  const auto is_visible = [&] {
    return shape.loss() <= kWorstLoss && shape.condition() <= kWorstCondition;
  };
  Start start = start_at(basis, std::vector<Bits>(basis.columns()), shape, machine);
  if (!is_visible()) {
    start = start_at(basis, column_excess(basis), shape, machine);
    if (!is_visible()) return std::nullopt;
  }
  if (std::ranges::is_sorted(shape.sizes())) return start;

  const double unsorted = potential(shape.profile());
  const bool has_cliff = descent(shape.profile()) > kWorstLoss;
  std::vector<std::size_t> order(basis.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return shape.sizes()[i]; });
  IntegerMatrix rows(0, basis.columns());
  for (const std::size_t i : order) rows.append_row(basis.row(i));
  Start sorted = start_at(rows, start.excess, shape, machine);
  sorted.order = std::move(order);
  return has_cliff || potential(shape.profile()) < unsorted ? std::move(sorted) : std::move(start);
}

Start triangle_start(const Triangle& triangle, const Machine& machine) {
  return {DigitMatrix(triangle.basis, machine), column_excess(triangle.basis),
          DigitMatrix(triangle.transform, machine)};
}

/// Dependent generators B become the independent rows (2^weight B | I). With enough weight the
/// relations come out first, and the rest is a reduced basis beside which I is negligible.
struct Weights {
  Bits likely;  ///< Enough for relations no longer than the generators.
  Bits ample;   ///< Enough for generic relations, which can be far longer.
};

Weights weights_for(const IntegerMatrix& gram, std::size_t rank) {
  std::vector<Bits> lengths;
  for (std::size_t i = 0; i < gram.rows(); ++i) lengths.push_back(bit_length(gram(i, i)) / 2 + 1);
  std::ranges::sort(lengths, std::greater());
  const auto count = static_cast<Bits>(gram.rows());
  const auto independent = static_cast<Bits>(rank);
  const Bits volume = std::accumulate(lengths.begin(), lengths.begin() + independent, Bits{0});
  const Bits margin = count / 4 + 32;
  return {lengths[0] + margin, volume / (count - independent) + margin};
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

std::optional<Start> cholesky_start(const IntegerMatrix& gram, const Machine& machine) {
  const std::optional<Triangle> triangle = cholesky_triangle(gram, machine.job);
  if (!triangle) return std::nullopt;
  return triangle_start(*triangle, machine);
}

/// The Gram matrix of `beside_identity`.
IntegerMatrix regularised(IntegerMatrix gram, Bits weight) {
  for (Integer& entry : gram.entries()) entry = shifted(entry, 2 * weight);
  for (std::size_t i = 0; i < gram.rows(); ++i) gram(i, i) += 1;
  return gram;
}

}  // namespace

IntegerMatrix gram_of(const IntegerMatrix& generators, const IntegerMatrix* gram,
                      const Machine& machine) {
  DigitMatrix right(generators.transposed(), machine);
  if (gram != nullptr) right = product(DigitMatrix(*gram, machine), right, machine);
  return product(DigitMatrix(generators, machine), right, machine).integers(machine);
}

std::optional<Start> find_start(const IntegerMatrix& generators, const IntegerMatrix* gram,
                                int attempt, const Machine& machine) {
  if (gram == nullptr) {
    if (auto start = direct_start(generators, machine)) return start;
    if (is_triangular(generators)) {
      return triangle_start(size_reduce_triangle(generators, machine.job), machine);
    }
  }
  const IntegerMatrix products = gram_of(generators, gram, machine);
  const std::size_t rank = probable_rank(products, machine.job);
  if (rank == products.rows()) return cholesky_start(products, machine);

  const auto [likely, ample] = weights_for(products, rank);
  const Bits weight = std::min(likely << (2 * attempt), ample);
  std::optional<Start> start = gram == nullptr
                                   ? direct_start(beside_identity(generators, weight), machine)
                                   : cholesky_start(regularised(products, weight), machine);
  if (start && weight < ample) start->doubtful_relations = products.rows() - rank;
  return start;
}

}  // namespace certlat::core::heuristic
