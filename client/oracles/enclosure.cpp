#include "client/oracles/enclosure.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include "client/formats/limits.h"

namespace certlat::oracles {
namespace {

constexpr slong kExact = slong{1} << 40;  // The accuracy of a ball without a radius.
constexpr slong kGuardBits = 32;
constexpr double kDigitsPerBit = std::numbers::ln2 / std::numbers::ln10;

template <class Measure>
slong least_over(const flint::BallMatrix& balls, Measure measure) {
  slong least = kExact;
  for (slong i = 0; i < balls.rows(); ++i) {
    for (slong j = 0; j < balls.columns(); ++j) least = std::min(least, measure(balls(i, j)));
  }
  return least;
}

slong accuracy_of(arb_srcptr ball) {
  const mag_struct* radius = arb_radref(ball);
  if (!arb_is_finite(ball) || mag_cmp_2exp_si(radius, kExact) > 0) return -kExact;
  if (mag_cmp_2exp_si(radius, -kExact) < 0) return kExact;
  return -fmpz_get_si(MAG_EXPREF(radius)) - 1;  // A magnitude is below 2^exponent.
}

// Rounding the midpoint errs by at most 1/2.
Integer nearest_to_scaled(arb_srcptr ball, slong exponent) {
  flint::Ball scaled;
  arb_mul_2exp_si(scaled, ball, exponent);
  flint::Fmpz nearest;
  arf_get_fmpz(nearest, arb_midref(scaled), ARF_RND_NEAR);
  return flint::from_flint(nearest);
}

Integer in_units(arb_srcptr ball, long power_of_ten, slong precision) {
  flint::Ball scaled;
  arb_ui_pow_ui(scaled, 10, std::labs(power_of_ten), precision);
  (power_of_ten < 0 ? arb_mul : arb_div)(scaled, ball, scaled, precision);
  return nearest_to_scaled(scaled, 0);
}

long digits_in(slong bits) {
  return std::lround(std::floor(static_cast<double>(bits) * kDigitsPerBit));
}

std::string ball_text(arb_srcptr ball, int digits, bool exhausted) {
  const slong precision = 4 * slong{digits} + 64;
  if (arb_is_int(ball) && arf_cmpabs_2exp_si(arb_midref(ball), precision) < 0) {
    return nearest_to_scaled(ball, 0).get_str();
  }
  // The radius is at most a quarter of this unit, which leaves room for the rounding.
  const long known_unit = digits_in(1 - accuracy_of(ball)) + 1;
  if (arb_contains_zero(ball)) return formats::decimal_text(0, exhausted ? known_unit : 0);
  Integer bound;
  mpz_ui_pow_ui(bound.get_mpz_t(), 10, digits);
  long unit = digits_in(arf_abs_bound_lt_2exp_si(arb_midref(ball)) - 1) - digits + 1;
  for (unit = std::max(unit, known_unit);; ++unit) {
    const Integer count = in_units(ball, unit, precision);
    if (abs(count) < bound) return formats::decimal_text(count, unit);
  }
}

}  // namespace

bool Enclosure::reach(slong accuracy) {
  slong stride = kGuardBits;
  while (precision_ == 0 || (accuracy_ < accuracy && !exhausted_)) {
    const bool first = precision_ == 0;
    const slong needed = accuracy + (first ? loss_.value_or(0) : precision_ - accuracy_);
    // Where the entries are huge, a small share of spare bits serves the next requests too.
    const slong next = first && !loss_ ? 128 : needed + std::max(stride, needed / 16);
    if (!first && next > accuracy + 8 * static_cast<slong>(formats::kMaxValueBits)) {
      exhausted_ = true;
      break;
    }
    Balls result = compute_(next);
    const slong reached = least_over(result.matrix, accuracy_of);
    precision_ = next;
    stride *= 4;
    if (first || reached > accuracy_) {
      balls_ = std::move(result.matrix);
      accuracy_ = reached;
    } else {
      exhausted_ = result.limited;
    }
  }
  return accuracy_ >= accuracy;
}

OracleReply Enclosure::reply(int accuracy, slong shift) {
  if (!reach(accuracy - shift)) {
    return Refusal{static_cast<int>(std::max<slong>(accuracy_ + shift, -1))};
  }
  // The radius adds at most another 1/2.
  IntegerMatrix answer(balls_.rows(), balls_.rows());
  for (slong i = 0; i < balls_.rows(); ++i) {
    for (slong j = 0; j <= i; ++j) {
      answer(j, i) = answer(i, j) = nearest_to_scaled(balls_(i, j), accuracy - shift);
    }
  }
  return answer;
}

formats::TextMatrix Enclosure::write(int digits) {
  digits = std::max(digits, 1);
  const slong bits = 4 * slong{digits} + 8;
  const auto relative = [](arb_srcptr ball) { return arb_rel_accuracy_bits(ball); };
  // An exact cancellation has no relative accuracy, ever, so the search for it is bounded.
  constexpr slong kDeepest = 4096;
  for (slong depth = 0; reach(bits + depth) && depth < kDeepest; depth = 4 * depth + 64) {
    if (least_over(balls_, relative) >= bits) break;
  }
  formats::TextMatrix text(balls_.rows(), balls_.columns());
  for (slong i = 0; i < balls_.rows(); ++i) {
    for (slong j = 0; j < balls_.columns(); ++j) {
      text(i, j) = ball_text(balls_(i, j), digits, exhausted_);
    }
  }
  return text;
}

}  // namespace certlat::oracles
