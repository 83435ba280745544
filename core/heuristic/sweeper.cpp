#include "core/heuristic/sweeper.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace certlat::core::heuristic {
namespace {

/// Integers below this, and sums of two, are exact in doubles.
constexpr double kExactLimit = 0x1p52;

}  // namespace

std::optional<Sweep> Sweeper::sweep(const Shape& shape, double delta) {
  const std::size_t size = shape.size();
  const Division division = divide(shape.profile(), sweeps_++);
  const std::vector<Segment>& segments = division.segments;
  const bool is_whole = segments.size() == 1;
  shape.coefficients(division.shifts, mu_);

  double limit = kExactLimit;
  if (!is_whole) {
    seysen_.reduce(mu_, triangular_);
    const double largest = machine_.run.largest(triangular_.view());
    if (!(largest < kExactLimit)) return std::nullopt;
    limit /= largest * kLargestBlock;
  }

  Profile profile = shape.profile();
  std::vector<Piece> pieces(segments.size());
  machine_.job.team().for_each(segments.size(), static_cast<double>(size * size) * 10,
                               [&](std::size_t s) {
                                 machine_.job.poll();
                                 pieces[s] = reduce_segment(segments[s], delta, limit, profile);
                               });

  Sweep result{.is_complete = division.is_natural, .is_size_reduced = is_whole};
  double growth = 1;
  if (!is_whole) transform_.reset(size, size);
  for (std::size_t s = 0; s < segments.size(); ++s) {
    Piece& piece = pieces[s];
    result.exchanges += piece.exchanges;
    result.overflowed = result.overflowed || !piece.finished;
    if (is_whole) {
      transform_ = std::move(piece.transform);
      break;
    }
    const auto [start, count] = segments[s];
    const View target = transform_.block(start, 0, count, std::min(size, padded(start + count)));
    const View source = triangular_.block(start, 0, count, target.columns);
    if (piece.exchanges == 0) {
      std::copy_n(source.data, count * source.stride, target.data);
      continue;
    }
    multiply(target, 1, piece.transform.view(), source, machine_);
    if (start > 0) growth = std::max(growth, machine_.run.largest(piece.transform.view()));
  }
  result.loss = descent(profile) + std::log2(growth);
  result.transform = to_digits(division);
  return result;
}

Sweeper::Piece Sweeper::reduce_segment(Segment segment, double delta, double limit,
                                       Profile& profile) {
  const auto [start, size] = segment;
  Dense mu(size, size);
  Dense transform(size, size);
  std::vector<double> norms(size);
  std::vector<std::size_t> order(size);
  const double base = profile[start];
  for (std::size_t i = 0; i < size; ++i) {
    std::copy_n(mu_[start + i] + start, i + 1, mu[i]);
    transform[i][i] = 1;
    norms[i] = std::exp2(2 * (profile[start + i] - base));
  }
  Block block{mu.view(), norms.data(), transform.view(), order.data(), delta, limit};
  machine_.run.reduce_block(block);
  for (std::size_t i = 0; i < size; ++i) {
    std::copy_n(transform[order[i]], padded(size), mu[i]);
    profile[start + i] = base + std::log2(norms[i]) / 2;
  }
  return {std::move(mu), block.exchanges, block.finished};
}

// Each row is reduced against the unchanged rows above it. The result is the same as against the
// reduced ones, but the multiples stay small.
std::optional<DigitMatrix> Sweeper::size_reduce(const Shape& shape) {
  const std::size_t size = shape.size();
  const Division division = divide(shape.profile(), 0);
  const Kernels& plain = kernels(machine_.job.environment().instruction_set);
  shape.coefficients(division.shifts, mu_);
  transform_.reset(size, size);
  for (std::size_t i = size; i-- > 0;) {
    machine_.job.poll();
    transform_[i][i] = 1;
    for (std::size_t j = i; j-- > 0;) {
      const double multiple = std::rint(mu_[i][j]);
      transform_[i][j] = -multiple;
      if (multiple != 0) plain.subtract(mu_[i], multiple, mu_[j], j);
    }
  }
  if (!(machine_.run.largest(transform_.view()) < kExactLimit)) return std::nullopt;
  return to_digits(division);
}

DigitMatrix Sweeper::to_digits(const Division& division) {
  transposed_.set_transposed(transform_);
  return {transposed_, division.shifts, machine_};
}

}  // namespace certlat::core::heuristic
