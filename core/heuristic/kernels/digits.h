// Columns of big integers, one digit to a row and one integer to a lane.
#pragma once

#include "core/heuristic/kernels/elementwise.h"

namespace certlat::core::heuristic::CERTLAT_ISA {

constexpr double kRadix = 1 << kDigitBits;

inline std::size_t carry(View digits) {
  for (std::size_t q = 0; q + 1 < digits.rows; ++q) {
    double* row = digits.data + q * digits.stride;
    for (std::size_t i = 0; i < digits.columns; i += kWidth) {
      const Lanes high = nearest(load(row + i) * (1 / kRadix));
      store(row + i, load(row + i) - high * kRadix);
      store(row + digits.stride + i, load(row + digits.stride + i) + high);
    }
  }
  std::size_t used = digits.rows;
  while (used > 0 && largest_of(digits.data + (used - 1) * digits.stride, digits.columns) == 0)
    --used;
  return used;
}

inline void measure(View digits, double power, double* sizes) {
  for (std::size_t q = 0; q < digits.rows; ++q, power += kDigitBits) {
    for (std::size_t i = 0; i < digits.columns; i += kWidth) {
      const Lanes digit = load(digits.data + q * digits.stride + i);
      const Lanes size = load(sizes + i);
      store(sizes + i, digit != 0 ? greater(size, binades(digit) + power) : size);
    }
  }
}

inline void approximate(View digits, double power, const double* sizes, double* values) {
  for (std::size_t i = 0; i < digits.columns; i += kWidth) {
    Lanes sum{};
    Lanes powers = power - load(sizes + i);
    for (std::size_t q = 0; q < digits.rows; ++q, powers += kDigitBits) {
      sum += load(digits.data + q * digits.stride + i) * power_of_two(powers);
    }
    store(values + i, sum);
  }
}

}  // namespace certlat::core::heuristic::CERTLAT_ISA
