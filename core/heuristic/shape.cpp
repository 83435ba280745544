#include "core/heuristic/shape.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace certlat::core::heuristic {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();

}  // namespace

double descent(std::span<const double> profile) {
  double highest = -kUnbounded;
  double deepest = 0;
  for (const double length : profile) {
    highest = std::max(highest, length);
    deepest = std::max(deepest, highest - length);
  }
  return deepest;
}

double potential(const Profile& profile) {
  double volume = 0;
  double sum = 0;
  for (const double length : profile) sum += volume += length - profile.back();
  const auto size = static_cast<double>(profile.size());
  return sum - volume * (size + 1) / 2;  // So that scaling the lattice does not change it.
}

void Shape::compute(const DigitMatrix& basis, std::span<const Bits> scales) {
  sizes_ = basis.sizes(scales, machine_);
  profile_.assign(basis.rows(), 0);
  loss_ = kUnbounded;
  if (std::ranges::min(sizes()) == -kUnbounded) return;
  basis.approximate(scales, sizes_, triangle_, machine_);
  triangularise(triangle_, machine_);
  loss_ = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const double relative = std::log2(std::abs(triangle_[i][i]));
    profile_[i] = sizes_[i] + relative;
    loss_ = std::max(loss_, std::fmin(-relative, kUnbounded));  // A NaN counts as unbounded.
  }
}

double Shape::condition() const {
  if (loss_ > std::numeric_limits<double>::digits) return loss_;
  const Kernels& plain = kernels(machine_.job.environment().instruction_set);
  Dense inverse(size(), size());  // Of the transposed triangle.
  for (std::size_t i = 0; i < size(); ++i) {
    machine_.job.poll();
    const double scale = 1 / triangle_[i][i];
    for (std::size_t j = 0; j < i; ++j)
      plain.subtract(inverse[i], triangle_[j][i] * scale, inverse[j], j + 1);
    inverse[i][i] = scale;
  }
  return std::log2(machine_.run.largest(inverse.view()));
}

void Shape::coefficients(std::span<const Bits> shifts, Dense& mu) const {
  mu.reset(size(), size());
  std::vector<double> scale(size());
  std::vector<double> inverse(size());
  const Bits base = static_cast<Bits>(sizes_[0]) - shifts[0];
  for (std::size_t i = 0; i < size(); ++i) {
    scale[i] = times_power_of_two(1, static_cast<Bits>(sizes_[i]) - shifts[i] - base);
    inverse[i] = 1 / (scale[i] * triangle_[i][i]);
    for (std::size_t j = 0; j < i; ++j) mu[i][j] = triangle_[j][i] * scale[i] * inverse[j];
    mu[i][i] = 1;
  }
}

}  // namespace certlat::core::heuristic
