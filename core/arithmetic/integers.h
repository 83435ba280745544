// Small helpers on exact integers, and their passage to floating point.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

#include "certlat/matrix.h"

namespace certlat::core {

static_assert(GMP_LIMB_BITS == 64 && sizeof(long) == 8, "certlat needs a 64-bit platform");

using Int128 = __int128;
using Uint128 = unsigned __int128;

/// A count of bits, or a power of two. Entries outgrow the exponent range of a double.
using Bits = std::int64_t;

/// The least b with |value| < 2^b.
inline Bits bit_length(const Integer& value) {
  const auto limbs = static_cast<Bits>(mpz_size(value.get_mpz_t()));
  if (limbs == 0) return 0;
  return 64 * limbs - std::countl_zero(mpz_getlimbn(value.get_mpz_t(), limbs - 1));
}

inline Bits bit_length(std::span<const Integer> values) {
  Bits bits = 0;
  for (const Integer& value : values) bits = std::max(bits, bit_length(value));
  return bits;
}

/// value * 2^power, exact unless it overflows to infinity or underflows.
inline double times_power_of_two(double value, Bits power) {
  if (power > -1000 && power < 1000) return value * std::bit_cast<double>((power + 1023) << 52);
  return std::ldexp(value, static_cast<int>(std::clamp<Bits>(power, -4000, 4000)));
}

/// The floor of value * 2^power.
inline Integer shifted(const Integer& value, Bits power) {
  if (power >= 0) return value << static_cast<mp_bitcnt_t>(power);
  return value >> static_cast<mp_bitcnt_t>(-power);
}

/// floor(numerator / denominator + 1/2), for a positive denominator.
inline Integer rounded_quotient(const Integer& numerator, const Integer& denominator) {
  Integer quotient = numerator + (denominator >> 1);
  mpz_fdiv_q(quotient.get_mpz_t(), quotient.get_mpz_t(), denominator.get_mpz_t());
  return quotient;
}

inline void add_product(Integer& sum, const Integer& a, const Integer& b) {
  mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}

inline void subtract_product(Integer& sum, const Integer& a, const Integer& b) {
  mpz_submul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}

inline void divide_exactly(Integer& value, const Integer& divisor) {
  mpz_divexact(value.get_mpz_t(), value.get_mpz_t(), divisor.get_mpz_t());
}

/// An integer cut to its leading bits: mantissa * 2^exponent, within a factor 1 +- 2^-123.
struct Leading {
  Int128 mantissa = 0;  ///< Below 2^126 in absolute value.
  Bits exponent = 0;
};

inline Leading leading(const Integer& value) {
  const Bits exponent = std::max<Bits>(0, bit_length(value) - 125);
  const auto limb = [&](Bits i) -> Uint128 {
    return mpz_getlimbn(value.get_mpz_t(), exponent / 64 + i);  // Zero past the end.
  };
  const Bits offset = exponent % 64;
  const auto magnitude =
      static_cast<Int128>(limb(0) >> offset | (limb(2) << 64 | limb(1)) << (64 - offset));
  return {sgn(value) < 0 ? -magnitude : magnitude, exponent};
}

/// Rounds to nearest.
inline double to_double(Int128 value) {
  const auto word = static_cast<std::int64_t>(value);
  return word == value ? static_cast<double>(word) : static_cast<double>(value);
}

/// An estimate of log2 |value|; minus infinity for 0.
inline double log2_of(const Leading& value) {
  return std::log2(std::abs(to_double(value.mantissa))) + static_cast<double>(value.exponent);
}

inline double log2_of(const Integer& value) { return log2_of(leading(value)); }

/// Shows a machine integer to GMP without allocating.
class IntegerView {
 public:
  explicit IntegerView(Int128 value) {
    const auto magnitude = static_cast<Uint128>(value < 0 ? -value : value);
    limbs_[0] = static_cast<mp_limb_t>(magnitude);
    limbs_[1] = static_cast<mp_limb_t>(magnitude >> 64);
    const int size = limbs_[1] != 0 ? 2 : static_cast<int>(limbs_[0] != 0);
    view_ = {0, value < 0 ? -size : size, limbs_};
  }
  IntegerView(const IntegerView&) = delete;
  IntegerView& operator=(const IntegerView&) = delete;

  [[nodiscard]] mpz_srcptr get_mpz_t() const { return &view_; }

 private:
  mp_limb_t limbs_[2];
  __mpz_struct view_;
};

}  // namespace certlat::core
