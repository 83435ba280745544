#include "client/formats/expression.h"

#include "client/formats/cells.h"
#include "client/formats/expression_parser.h"
#include "client/formats/limits.h"
#include "client/formats/scan.h"
#include "client/formats/text.h"

namespace certlat::formats {
namespace {

std::string_view without_module(std::string_view name) {
  for (const std::string_view module : {"np.", "numpy.", "math.", "mp.", "mpmath.", "sympy."}) {
    if (take(name, module)) break;
  }
  return name;
}

// Drops "f =" or "f :=" in front, and a semicolon behind.
std::string_view statement_value(std::string_view statement) {
  statement = trimmed(statement);
  std::string_view rest = statement;
  const bool named = take(rest, "%") ? !take_digits(rest).empty() : !take_name(rest).empty();
  // "x = 0" is an equation, not an assignment.
  if (named && (take_token(rest, ":=") || take_token(rest, "=")) && trimmed(rest) != "0") {
    statement = trimmed(rest);
  }
  if (statement.ends_with(';')) statement.remove_suffix(1);
  return statement;
}

std::size_t size_in_bits(const Rational& value) {
  return mpz_sizeinbase(value.get_num_mpz_t(), 2) + mpz_sizeinbase(value.get_den_mpz_t(), 2);
}

class ExactEvaluator {
 public:
  ExactEvaluator(Decimals decimals, const std::string& source)
      : decimals_(decimals), source_(source) {}

  [[nodiscard]] std::optional<Rational> value(const Expression& e) const {
    using enum Expression::Kind;
    if (e.kind == kName || e.kind == kCall) return std::nullopt;
    if (e.kind == kNumber) {
      if (e.last_digit && decimals_ == Decimals::kUncertain) return std::nullopt;
      return e.value;
    }
    std::optional<Rational> result = value(e.operands.front());
    for (std::size_t k = 1; result && k < e.operands.size(); ++k) {
      const std::optional<Rational> next = value(e.operands[k]);
      if (!next) return std::nullopt;
      if (e.kind == kPower) return power(*result, *next, e.place);
      if (e.kind == kSum) {
        *result += *next;
      } else {
        *result *= *next;
      }
      if (size_in_bits(*result) > kMaxValueBits) too_large(e.place);
    }
    if (result && e.kind == kNegation) return -*result;
    if (result && e.kind == kInverse) return inverse(*result, e.place);
    return result;
  }

 private:
  [[nodiscard]] Rational inverse(const Rational& x, Place place) const {
    if (x == 0) throw InputError(source_, place, "this divides by zero", "correct the number");
    return 1 / x;
  }

  [[nodiscard]] std::optional<Rational> power(const Rational& base, const Rational& exponent,
                                              Place place) const {
    if (exponent.get_den() != 1) return std::nullopt;
    const Integer count = abs(exponent.get_num());
    // A power has at least this size, and at most twice as much.
    const std::size_t bits = std::max<std::size_t>(size_in_bits(base), 3) - 2;
    if (count * bits > kMaxValueBits) too_large(place);
    Rational result;
    mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), count.get_ui());
    mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), count.get_ui());
    return exponent < 0 ? inverse(result, place) : result;
  }

  [[noreturn]] void too_large(Place place) const {
    throw InputError(source_, place,
                     "this value is above the limit of " + std::to_string(kMaxValueBits) + " bits",
                     "use a smaller one", Reason::kSizeLimit);
  }

  Decimals decimals_;
  const std::string& source_;
};

}  // namespace

std::optional<std::string> function_named(std::string_view name) {
  std::string lower(without_module(name));
  for (char& c : lower) c = is_letter(c) ? static_cast<char>(c | 0x20) : c;
  if (lower == "ln") return "log";
  if (is_among(lower, {"sqrt", "exp", "log", "log2", "log10", "zeta", "gamma", "abs"}))
    return lower;
  std::string_view direct = lower;
  const bool inverse = take(direct, "arc") || take(direct, "a");
  if (!is_among(direct, {"sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh"})) {
    return std::nullopt;
  }
  return std::string(inverse ? "a" : "").append(direct);
}

std::optional<std::string> constant_named(std::string_view name) {
  name = without_module(name);
  if (is_among(name, {"pi", "Pi", "PI", "\u03C0"})) return "pi";
  if (is_among(name, {"e", "E"})) return "e";
  return std::nullopt;
}

Expression read_expression(const Source& source) {
  const Text text(source);
  return ExpressionParser(text).parse(statement_value(text.chars()));
}

std::vector<Expression> read_expression_list(const Source& source) {
  const Text text(source);
  std::string_view list = statement_value(text.chars());
  if (std::string_view rest = list; is_opener(peek(rest))) {
    const std::string_view inside = take_group(text, rest);
    if (is_among(trimmed(rest), {"", "~"})) list = inside;
  }
  ExpressionParser parser(text);
  std::vector<Expression> expressions;
  for (const std::string_view item : split(list, ',')) {
    for (const std::string_view line : split_at_spaces(item, Spaces::kLineEnds)) {
      expressions.push_back(parser.parse(unquoted(line)));
    }
  }
  if (expressions.empty()) text.fail(list, "there is nothing here", "give at least one element");
  return expressions;
}

std::optional<Rational> exact_value(const Expression& expression, Decimals decimals,
                                    const std::string& source) {
  return ExactEvaluator(decimals, source).value(expression);
}

}  // namespace certlat::formats
