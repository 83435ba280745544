#include "client/formats/expression_parser.h"

#include <charconv>
#include <cstdlib>
#include <string>
#include <utility>

#include "client/formats/limits.h"
#include "client/formats/scan.h"

namespace certlat::formats {

using Kind = Expression::Kind;

std::optional<Integer> parse_integer(std::string_view text) {
  const bool negative = take(text, "-");
  if (!negative) take(text, "+");
  const std::string_view digits = take_digits(text);
  if (digits.empty() || digits.size() > kMaxDigits || !text.empty()) return std::nullopt;
  Integer value;
  long word = 0;
  if (std::from_chars(digits.data(), text.data(), word).ec != std::errc{}) {
    value.set_str(std::string(digits), 10);
    if (negative) value = -value;
  } else if (word != 0) {  // A zero needs no memory.
    value = negative ? -word : word;
  }
  return value;
}

Expression ExpressionParser::parse(std::string_view part) {
  rest_ = part;
  Expression expression = sum();
  skip_spaces(rest_);
  if (!rest_.empty()) unexpected();
  return expression;
}

Expression ExpressionParser::sum() {
  Expression result = product();
  for (bool first = true;; first = false) {
    const bool minus = take_token(rest_, "-");
    if (!minus && !take_token(rest_, "+")) return result;
    if (first) result = wrapped(Kind::kSum, std::move(result));
    result.operands.push_back(minus ? wrapped(Kind::kNegation, product()) : product());
  }
}

Expression ExpressionParser::product() {
  Expression result = signed_power();
  bool divided = false;
  for (bool first = true;; first = false) {
    // "3x" and "2 Pi" are products. "1/2x" could be either of two, and "1e" is a broken number.
    const bool after_number = is_digit(*(rest_.data() - 1));
    std::string_view ahead = rest_;
    take_while(ahead, is_blank);
    const bool implied = after_number && !divided && !is_among(take_name(ahead), {"", "e", "E"});
    divided = take_token(rest_, "/");
    if (!divided && !take_token(rest_, "*") && !implied) return result;
    if (first) result = wrapped(Kind::kProduct, std::move(result));
    result.operands.push_back(divided ? wrapped(Kind::kInverse, signed_power()) : signed_power());
  }
}

Expression ExpressionParser::signed_power() {
  skip_spaces(rest_);
  const std::string_view start = rest_;
  if (++depth_ > kMaxNesting) text_.fail_limit(start, "the depth of nesting", kMaxNesting);
  Expression result;
  if (take(rest_, "-")) {
    result = signed_power();
    if (result.kind == Kind::kNumber) {
      result.value = -result.value;
    } else {
      result = wrapped(Kind::kNegation, std::move(result));
    }
    result.place = text_.place(start);
  } else if (take(rest_, "+")) {
    result = signed_power();
  } else {
    result = primary();
    if (take_token(rest_, "^") || take_token(rest_, "**")) {
      result = wrapped(Kind::kPower, std::move(result));
      result.operands.push_back(signed_power());
    }
  }
  --depth_;
  return result;
}

Expression ExpressionParser::primary() {
  if (take(rest_, "(")) {
    Expression inner = sum();
    expect(')');
    return inner;
  }
  if (is_digit(peek(rest_)) || (rest_.starts_with(point_) && is_digit(peek(rest_, 1)))) {
    return number();
  }
  const std::string_view name = take_name(rest_);
  if (name.empty()) unexpected();
  if (is_in(peek(rest_), "([")) return call(name);
  Expression result = node(Kind::kName, name);
  result.name = name;
  return result;
}

Expression ExpressionParser::call(std::string_view name) {
  const char closer = closer_of(take_prefix(rest_, 1).front());
  Expression result;
  if (is_among(name, {"Fraction", "Rational", "mpq"})) {
    result = wrapped(Kind::kProduct, sum());
    if (take_token(rest_, ",")) result.operands.push_back(wrapped(Kind::kInverse, sum()));
  } else if (is_among(name, {"Integer", "mpz", "np.int64", "np.float64"})) {
    result = sum();
  } else if (const auto function = function_named(name)) {
    result = node(Kind::kCall, name);
    result.name = *function;
    result.operands.push_back(sum());
  } else {
    text_.fail(name, excerpt(name) + " is no function that certlat knows",
               "use sqrt, exp, log, zeta, gamma or a trigonometric function, and * for a product");
  }
  expect(closer);
  return result;
}

Expression ExpressionParser::number() {
  const std::string_view start = rest_;
  const std::string_view whole = take_digits(rest_);
  const bool has_point = take(rest_, point_);
  const std::string_view fraction = take_digits(rest_);
  if (whole.size() + fraction.size() > kMaxDigits) {
    text_.fail_limit(start, "the number of digits", kMaxDigits);
  }
  if (take(rest_, "`")) {  // Mathematica's mark of precision.
    take_while(rest_, [](char c) { return is_digit(c) || c == '.' || c == '`'; });
  }
  const std::optional<long> exponent = take_exponent(has_point);

  Expression result = node(Kind::kNumber, start);
  result.value.get_num().set_str(std::string(whole).append(fraction), 10);
  if (!has_point && !exponent) return result;
  const long last_digit = exponent.value_or(0) - static_cast<long>(fraction.size());
  Integer unit;
  mpz_ui_pow_ui(unit.get_mpz_t(), 10, std::labs(last_digit));
  (last_digit < 0 ? result.value.get_den() : result.value.get_num()) *= unit;
  result.value.canonicalize();
  result.last_digit = last_digit;
  return result;
}

std::optional<long> ExpressionParser::take_exponent(bool after_point) {
  std::string_view rest = rest_;
  // PARI writes "1.5 E-10", Fortran "1.5D-10" and Mathematica "1.5*^-10".
  if (!take(rest, "e") && !take(rest, "E") && !take(rest, "*^") &&
      !(after_point && (take(rest, " E") || take(rest, "D")))) {
    return std::nullopt;
  }
  const bool negative = take(rest, "-");
  if (!negative) take(rest, "+");
  const std::string_view digits = take_digits(rest);
  if (digits.empty()) return std::nullopt;
  long exponent = 0;
  if (std::from_chars(digits.data(), rest.data(), exponent).ec != std::errc{} ||
      exponent > kMaxExponent) {
    text_.fail_limit(digits, "this exponent", kMaxExponent);
  }
  exponent_sum_ += exponent;
  if (exponent_sum_ > kMaxExponentSum) {
    text_.fail_limit(digits, "the sum of the exponents", kMaxExponentSum);
  }
  rest_ = rest;
  return negative ? -exponent : exponent;
}

Expression ExpressionParser::node(Kind kind, std::string_view start) {
  if (++terms_ > kMaxTerms) text_.fail_limit(start, "the number of terms", kMaxTerms);
  return {.kind = kind, .place = text_.place(start)};
}

Expression ExpressionParser::wrapped(Kind kind, Expression operand) {
  Expression result = node(kind, rest_);
  result.place = operand.place;
  result.operands.push_back(std::move(operand));
  return result;
}

void ExpressionParser::expect(char closer) {
  skip_spaces(rest_);
  if (rest_.empty()) text_.fail(rest_, "a bracket is still open", std::string("add ") + closer);
  if (!take(rest_, {&closer, 1})) unexpected();
}

void ExpressionParser::unexpected() const {
  if (rest_.empty()) text_.fail(rest_, "a number is missing", "write one here");
  if (rest_.starts_with("...") || rest_.starts_with("\u2026")) {
    text_.fail(rest_, "the dots stand for entries or digits that were left out",
               "print the matrix in full, in NumPy with savetxt or tolist()");
  }
  std::string_view remedy = "write a number, or an expression with + - * / ^";
  if (is_digit(rest_[0]) || is_in(rest_[0], ",.")) {
    remedy = "use one separator between entries, a point for decimals, and none in a number";
  }
  text_.fail(rest_, "unexpected " + excerpt(rest_), remedy);
}

}  // namespace certlat::formats
