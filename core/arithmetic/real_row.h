// Doubles and double-doubles behind one interface, alone and in rows.
#pragma once

#include <cmath>
#include <cstddef>
#include <type_traits>

#include "core/arithmetic/aligned.h"
#include "core/arithmetic/double_double.h"
#include "core/arithmetic/integers.h"
#include "core/arithmetic/kernels.h"

namespace certlat::core {

template <class Real>
constexpr bool kIsDouble = std::is_same_v<Real, double>;

/// The v of docs/error-bounds.md: it bounds the relative error of each operation.
template <class Real>
constexpr double kRoundoff = kIsDouble<Real> ? 0x1p-53 : 0x1p-102;

/// The nearest double.
inline double head(double value) { return value; }
inline double head(const DoubleDouble& value) { return value.hi; }

/// value * 2^power, with a relative error of at most 2 kRoundoff unless it leaves the range.
template <class Real>
Real to_real(const Leading& value, Bits power) {
  const double hi = to_double(value.mantissa);
  power += value.exponent;
  if constexpr (kIsDouble<Real>) {
    return times_power_of_two(hi, power);
  } else {
    const double lo = std::abs(hi) < 0x1p53 ? 0 : to_double(value.mantissa - Int128(hi));
    return {times_power_of_two(hi, power), times_power_of_two(lo, power)};
  }
}

/// An unverified 1 / sqrt(value).
template <class Real>
Real approximate_inverse_root(const Real& value) {
  const Real guess{1 / std::sqrt(head(value))};
  if constexpr (kIsDouble<Real>) {
    return guess;
  } else {
    const double miss = head(Real{1} - guess * guess * value);
    return guess + guess * (Real{miss / 2});
  }
}

template <class Real>
class RealRow {
 public:
  /// Makes room for `size` entries, and keeps those that there are.
  void reserve(std::size_t size) {
    if (size <= hi_.size()) return;
    hi_.resize(padded(size));
    if constexpr (!kIsDouble<Real>) lo_.resize(padded(size));
  }

  Real operator[](std::size_t i) const {
    if constexpr (kIsDouble<Real>) {
      return hi_[i];
    } else {
      return {hi_[i], lo_[i]};
    }
  }

  [[nodiscard]] double magnitude(std::size_t i) const { return std::abs(hi_[i]); }

  void set(std::size_t i, const Real& value) {
    hi_[i] = head(value);
    if constexpr (!kIsDouble<Real>) lo_[i] = value.lo;
  }

  /// The sum of the first `size` products.
  [[nodiscard]] Real dot(const RealRow& other, std::size_t size, const Kernels& kernels) const {
    if constexpr (kIsDouble<Real>) {
      return kernels.dot(hi_.data(), other.hi_.data(), size);
    } else {
      return kernels.dot_twofold(arrays(), other.arrays(), size);
    }
  }

  /// Subtracts factor * other from the first `size` entries.
  void subtract(const Real& factor, const RealRow& other, std::size_t size,
                const Kernels& kernels) {
    if constexpr (kIsDouble<Real>) {
      kernels.subtract(hi_.data(), factor, other.hi_.data(), size);
    } else {
      kernels.subtract_twofold({hi_.data(), lo_.data()}, factor, other.arrays(), size);
    }
  }

 private:
  [[nodiscard]] Twofold<const double*> arrays() const { return {hi_.data(), lo_.data()}; }

  AlignedVector<double> hi_;
  AlignedVector<double> lo_;
};

}  // namespace certlat::core
