#include "client/oracles/evaluator.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>
#include <string_view>

#include "client/formats/limits.h"

namespace certlat::oracles {
namespace {

using flint::Ball;
using formats::Expression;
using formats::InputError;

// Thrown where a ball is not finite, which may only be for lack of precision.
struct NotFinite {
  formats::Place place;
};

using Function = void (*)(arb_ptr, arb_srcptr, slong);

template <Function function>
void of_reciprocal(arb_ptr y, arb_srcptr x, slong precision) {
  arb_inv(y, x, precision);
  function(y, y, precision);
}

template <ulong base>
void logarithm(arb_ptr y, arb_srcptr x, slong precision) {
  arb_log_base_ui(y, x, base, precision);
}

Function function_for(std::string_view name) {
  static const std::map<std::string_view, Function> kFunctions = {
      {"abs", [](arb_ptr y, arb_srcptr x, slong) { arb_abs(y, x); }},
      {"sqrt", arb_sqrt},
      {"exp", arb_exp},
      {"log", arb_log},
      {"log2", logarithm<2>},
      {"log10", logarithm<10>},
      {"zeta", arb_zeta},
      {"gamma", arb_gamma},
      {"sin", arb_sin},
      {"cos", arb_cos},
      {"tan", arb_tan},
      {"cot", arb_cot},
      {"sec", arb_sec},
      {"csc", arb_csc},
      {"asin", arb_asin},
      {"acos", arb_acos},
      {"atan", arb_atan},
      {"acot", of_reciprocal<arb_atan>},
      {"asec", of_reciprocal<arb_acos>},
      {"acsc", of_reciprocal<arb_asin>},
      {"sinh", arb_sinh},
      {"cosh", arb_cosh},
      {"tanh", arb_tanh},
      {"asinh", arb_asinh},
      {"acosh", arb_acosh},
      {"atanh", arb_atanh}};
  return kFunctions.at(name);
}

Ball ball_around(const Rational& x, slong precision) {
  Ball ball;
  arb_set_fmpz(ball, flint::to_flint(x.get_num()));
  if (x.get_den() != 1) arb_div_fmpz(ball, ball, flint::to_flint(x.get_den()), precision);
  return ball;
}

// Whether every value in the ball is at least 2^exponent in size.
bool beyond(const Ball& ball, slong exponent) {
  flint::Magnitude least;
  arb_get_mag_lower(least, ball);
  return mag_cmp_2exp_si(least, exponent) >= 0;
}

}  // namespace

Ball Evaluator::enclose(const Expression& expression, slong precision) {
  constexpr slong kExtraPrecision = 8192;
  for (slong extra = 0;; extra = 4 * extra + 128) {
    try {
      return operand(expression, precision + extra);
    } catch (const NotFinite& where) {
      if (extra < kExtraPrecision) continue;
      throw InputError(source_, where.place, "this cannot be shown to have a finite real value",
                       decimals_ == formats::Decimals::kUncertain
                           ? "keep the whole range of each decimal inside the function's domain"
                           : "check its domain, and simplify an argument that lies on the edge");
    }
  }
}

// Rational parts are computed exactly, so that sqrt(1/3 - 1/3) and acos(3 * 1/3) have values.
Ball Evaluator::operand(const Expression& expression, slong precision) {
  const std::optional<Rational> exact = formats::exact_value(expression, decimals_, source_);
  Ball ball = exact ? ball_around(*exact, precision) : value(expression, precision);
  if (!arb_is_finite(ball)) throw NotFinite{expression.place};
  flint::Magnitude most;
  arb_get_mag(most, ball);
  if (mag_cmp_2exp_si(most, formats::kMaxValueBits) > 0) {
    if (beyond(ball, formats::kMaxValueBits - 1)) too_large(expression.place);
    throw NotFinite{expression.place};
  }
  // Tiny values get a ball around zero, so that every exponent fits a machine word.
  constexpr auto kLeast = -16 * static_cast<slong>(formats::kMaxValueBits);
  if (!arb_is_zero(ball) && mag_cmp_2exp_si(most, kLeast) < 0) {
    arb_zero(ball);
    arb_add_error_2exp_si(ball, kLeast);
  }
  return ball;
}

Ball Evaluator::value(const Expression& expression, slong precision) {
  using enum Expression::Kind;
  if (expression.kind == kNumber) return number(expression, precision);
  if (expression.kind == kName) return constant(expression, precision);
  if (expression.kind == kCall) return call(expression, precision);
  if (expression.kind == kPower) return power(expression, precision);
  Ball result = operand(expression.operands.front(), precision);
  if (expression.kind == kNegation) arb_neg(result, result);
  if (expression.kind == kInverse) arb_inv(result, result, precision);
  for (std::size_t k = 1; k < expression.operands.size(); ++k) {
    const Ball next = operand(expression.operands[k], precision);
    (expression.kind == kSum ? arb_add : arb_mul)(result, result, next, precision);
  }
  return result;
}

// Only uncertain decimals come here. One unit of the last digit covers rounding and truncation.
Ball Evaluator::number(const Expression& expression, slong precision) {
  const long last_digit = expression.last_digit.value_or(0);
  Ball unit;
  arb_ui_pow_ui(unit, 10, std::labs(last_digit), precision);
  if (last_digit < 0) arb_inv(unit, unit, precision);
  Ball ball = ball_around(expression.value, precision);
  arb_add_error(ball, unit);
  limited_ = true;
  return ball;
}

Ball Evaluator::constant(const Expression& expression, slong precision) {
  const std::optional<std::string> name = formats::constant_named(expression.name);
  if (!name) {
    throw InputError(source_, expression.place,
                     formats::excerpt(expression.name) + " is not a real number",
                     "write a number, pi, e or a call such as sqrt(2), and a # before a comment");
  }
  Ball ball;
  (*name == "pi" ? arb_const_pi : arb_const_e)(ball, precision);
  return ball;
}

Ball Evaluator::call(const Expression& expression, slong precision) {
  const Ball x = operand(expression.operands.front(), precision);
  const std::string& name = expression.name;
  const bool special = name == "zeta" || name == "gamma";
  const bool grows = name == "sinh" || name == "cosh" || (name == "exp" && arb_is_positive(x));
  if ((special && beyond(x, 16)) || (grows && beyond(x, 21))) too_large(expression.place);
  // Arb cannot be interrupted, and past these precisions one value takes minutes.
  const slong most = name == "zeta" && !arb_is_int(x) ? 1 << 13 : 1 << 17;
  if (special && precision > most) {
    precision = most;
    limited_ = true;
  }
  Ball y;
  function_for(name)(y, x, precision);
  return y;
}

Ball Evaluator::power(const Expression& expression, slong precision) {
  const Ball base = operand(expression.operands[0], precision);
  const Ball exponent = operand(expression.operands[1], precision);
  if (beyond(exponent, 62)) too_large(expression.place);
  Ball result;
  arb_pow(result, base, exponent, precision);
  return result;
}

void Evaluator::too_large(formats::Place place) const {
  throw InputError(source_, place, "this value or its argument is above the limit on size",
                   "use a smaller one", Reason::kSizeLimit);
}

}  // namespace certlat::oracles
