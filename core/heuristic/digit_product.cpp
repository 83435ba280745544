// The product of two digit matrices, by the cheapest of three methods.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/arithmetic/product.h"
#include "core/heuristic/digit_matrix.h"

namespace certlat::core::heuristic {
namespace {

/// The products of two digits that add up exactly, with room for a carry.
constexpr std::size_t kExactTerms = 30'000;
/// Past this many products in one digit of the result, the Fourier transform loses it.
constexpr std::size_t kFourierTerms = 1 << 20;
/// The digits that a sum of products may carry into.
constexpr std::size_t kCarryDigits = 2;
constexpr double kNanosecondsPerProduct = 0.03;

/// One digit of the columns from `first` on of the left factor, transposed.
struct Plane {
  std::size_t digit;
  std::size_t first;
  Dense values;
};

/// A real product of 2n digits is a complex one modulo x^n - i.
std::size_t fourier_length(std::size_t left_digits, std::size_t right_digits) {
  return std::bit_ceil((left_digits + right_digits) / 2);
}

/// Node 1 of the splitting tree is x^n - i. A node x^2h - r^2 has the children x^h - r and
/// x^h + r; this lists each r as a cosine and a sine.
std::vector<double> splitting_roots(std::size_t length) {
  std::vector<double> turns(2 * length, 0.25);
  std::vector<double> roots(2 * length);
  for (std::size_t node = 1; node < length; ++node) {
    turns[2 * node] = turns[node] / 2;
    turns[2 * node + 1] = turns[node] / 2 - 0.5;
    roots[2 * node] = std::cos(std::numbers::pi * turns[node]);
    roots[2 * node + 1] = std::sin(std::numbers::pi * turns[node]);
  }
  return roots;
}

}  // namespace

void DigitMatrix::multiply_by_planes(const DigitMatrix& left, const DigitMatrix& right,
                                     const Machine& machine) {
  const std::size_t left_digits = left.most_digits();
  std::vector<Plane> planes;
  for (std::size_t digit = 0; digit < left_digits; ++digit) {
    const auto has_digit = [&](std::size_t j) {
      const Column& column = left.columns_[j];
      return column.count > digit &&
             machine.run.largest(left.digits_of({column.first + digit, 1})) > 0;
    };
    std::size_t first = 0;
    std::size_t end = left.columns();
    while (first < end && !has_digit(first)) ++first;
    while (first < end && !has_digit(end - 1)) --end;
    if (first == end) continue;
    Dense& values = planes.emplace_back(Plane{digit, first, {end - first, rows()}}).values;
    for (std::size_t j = first; j < end; ++j) {
      const Column& column = left.columns_[j];
      if (column.count > digit)
        std::copy_n(left.digits_[column.first + digit], rows(), values[j - first]);
    }
  }

  // A task takes whole columns, with enough digits among them to fill the kernel's tiles.
  constexpr std::size_t kTaskDigits = 48;
  std::vector<std::size_t> task_starts;
  std::size_t filled = kTaskDigits;
  for (std::size_t j = 0; j < columns(); ++j) {
    if (filled >= kTaskDigits) {
      task_starts.push_back(j);
      filled = 0;
    }
    const std::size_t count = right.columns_[j].count;
    filled += count;
    columns_[j].count = count == 0 ? 0 : count + left_digits - 1 + kCarryDigits;
  }
  task_starts.push_back(columns());
  allocate();

  const double products = left.all_digits() * right.all_digits() * static_cast<double>(rows());
  machine.job.team().for_each(
      task_starts.size() - 1, products * kNanosecondsPerProduct, [&](std::size_t task) {
        std::vector<double*> targets;
        std::vector<const double*> factors;
        std::size_t terms = 0;
        for (Plane& plane : planes) {
          machine.job.poll();
          terms += plane.values.rows();
          targets.clear();
          factors.clear();
          for (std::size_t j = task_starts[task]; j < task_starts[task + 1]; ++j) {
            if (terms > kExactTerms) machine.run.carry(digits_of(columns_[j]));
            for (std::size_t q = 0; q < right.columns_[j].count; ++q) {
              targets.push_back(digits_[columns_[j].first + q + plane.digit]);
              factors.push_back(right.digits_[right.columns_[j].first + q] + plane.first);
            }
          }
          if (terms > kExactTerms) terms = plane.values.rows();
          machine.run.add_product(targets.data(), 1, factors.data(), targets.size(),
                                  plane.values.view());
        }
        for (std::size_t j = task_starts[task]; j < task_starts[task + 1]; ++j)
          tidy(columns_[j], machine);
      });
}

bool DigitMatrix::multiply_by_fourier(const DigitMatrix& left, const DigitMatrix& right,
                                      const Machine& machine) {
  constexpr double kAlwaysParallel = 1e9;
  constexpr std::size_t kGroup = 6;
  const std::size_t inner = left.columns();
  const std::size_t length = fourier_length(left.most_digits(), right.most_digits());
  const std::vector<double> roots = splitting_roots(length);
  const auto spectrum_of = [&](const DigitMatrix& matrix, std::size_t j) {
    machine.job.poll();
    Dense spectrum(2 * length, matrix.rows());
    const View digits = matrix.digits_of(matrix.columns_[j]);
    std::copy_n(digits.data, digits.rows * digits.stride, spectrum[0]);
    machine.run.fourier(spectrum.view(), roots.data());
    return spectrum;
  };

  Dense left_spectra(2 * length * inner, rows());  // A whole matrix for each frequency and part.
  machine.job.team().for_each(inner, kAlwaysParallel, [&](std::size_t j) {
    const Dense spectrum = spectrum_of(left, j);
    for (std::size_t f = 0; f < 2 * length; ++f)
      std::copy_n(spectrum[f], rows(), left_spectra[f * inner + j]);
  });

  for (Column& column : columns_) column.count = 2 * length + kCarryDigits;
  allocate();
  std::vector<double> errors(columns());
  machine.job.team().for_each(
      (columns() + kGroup - 1) / kGroup, kAlwaysParallel, [&](std::size_t group) {
        const std::size_t start = group * kGroup;
        const std::size_t count = std::min(kGroup, columns() - start);
        std::vector<Dense> spectra;
        for (std::size_t c = 0; c < count; ++c) spectra.push_back(spectrum_of(right, start + c));
        const auto add = [&](std::size_t target, double sign, std::size_t of_right,
                             std::size_t of_left) {
          std::array<double*, kGroup> targets{};
          std::array<const double*, kGroup> factors{};
          for (std::size_t c = 0; c < count; ++c) {
            targets[c] = digits_[columns_[start + c].first + target];
            factors[c] = spectra[c][of_right];
          }
          machine.run.add_product(targets.data(), sign, factors.data(), count,
                                  left_spectra.block(of_left * inner, 0, inner, rows()));
        };
        for (std::size_t real = 0, imaginary = length; real < length; ++real, ++imaginary) {
          machine.job.poll();
          add(real, 1, real, real);
          add(imaginary, 1, imaginary, real);
          add(real, -1, imaginary, imaginary);
          add(imaginary, 1, real, imaginary);
        }
        for (std::size_t j = start; j < start + count; ++j) {
          errors[j] =
              machine.run.inverse_fourier(digits_of({columns_[j].first, 2 * length}), roots.data());
          tidy(columns_[j], machine);
        }
      });
  return std::ranges::max(errors) < 0.375;
}

void DigitMatrix::multiply_by_gmp(const DigitMatrix& left, const DigitMatrix& right,
                                  const Machine& machine) {
  const auto digits_alone = [&](const DigitMatrix& matrix) {
    return matrix.lifted(std::vector<Bits>(matrix.columns()), machine).integers(machine);
  };
  DigitMatrix result(exact_product(digits_alone(left), digits_alone(right), machine.job), machine);
  digits_ = std::move(result.digits_);
  columns_ = std::move(result.columns_);
}

void DigitMatrix::set_product(const DigitMatrix& left, const DigitMatrix& right,
                              const Machine& machine) {
  // The powers of two on the inner index go into the left factor's digits, but for a common one.
  std::vector<Bits> lifts(left.columns());
  for (std::size_t j = 0; j < lifts.size(); ++j)
    lifts[j] = left.columns_[j].power + right.row_powers_[j];
  const auto [common, highest] = std::ranges::minmax(lifts);
  for (Bits& lift : lifts) lift -= common;
  const DigitMatrix lifted = highest == common ? DigitMatrix() : left.lifted(lifts, machine);
  const DigitMatrix& factor = highest == common ? left : lifted;

  const std::size_t length = fourier_length(factor.most_digits(), right.most_digits());
  const auto inner = static_cast<double>(left.columns());
  const auto outer = static_cast<double>(right.columns());
  const double plane_cost = left.all_digits() * right.all_digits();
  const double fourier_cost =
      static_cast<double>(length) *
      (6 * inner * outer + 30 * (inner + 2 * outer) * std::log2(2.0 * static_cast<double>(length)));

  row_powers_ = left.row_powers_;
  columns_.assign(right.columns(), {});
  if (plane_cost <= fourier_cost && left.columns() <= kExactTerms) {
    multiply_by_planes(factor, right, machine);
  } else if (length * left.columns() > kFourierTerms ||
             !multiply_by_fourier(factor, right, machine)) {
    multiply_by_gmp(factor, right, machine);
  }
  for (std::size_t j = 0; j < columns(); ++j) columns_[j].power += right.columns_[j].power + common;
}

DigitMatrix product(const DigitMatrix& left, const DigitMatrix& right, const Machine& machine) {
  DigitMatrix result;
  result.set_product(left, right, machine);
  return result;
}

}  // namespace certlat::core::heuristic
