#include "client/fields/number_field.h"

#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>

#include <cstdlib>
#include <optional>

#include "client/formats/limits.h"

namespace certlat::fields {
namespace {

using flint::Polynomial;
using formats::Expression;
using formats::InputError;
using formats::Place;

constexpr slong kMaxDegree = 2048;
constexpr slong kMaxPolynomialBits = slong{1} << 28;

const Expression* first_name(const Expression& expression) {
  if (expression.kind == Expression::Kind::kName) return &expression;
  for (const Expression& operand : expression.operands) {
    if (const Expression* name = first_name(operand)) return name;
  }
  return nullptr;
}

slong height_in_bits(const Polynomial& a) {
  return std::labs(_fmpz_vec_max_bits(a->coeffs, a->length)) +
         static_cast<slong>(fmpz_bits(fmpq_poly_denref(a)));
}

// Evaluates in Q[x], or in the field if there is a modulus.
class PolynomialEvaluator {
 public:
  PolynomialEvaluator(const std::string& source, const std::string& variable,
                      const Polynomial* modulus)
      : source_(source), variable_(variable), modulus_(modulus) {}

  [[nodiscard]] Polynomial value(const Expression& e) const {
    using enum Expression::Kind;
    Polynomial result;
    if (e.kind == kNumber) {
      fmpq_poly_set_mpq(result, e.value.get_mpq_t());
    } else if (e.kind == kName && e.name == variable_) {
      fmpq_poly_set_coeff_si(result, 1, 1);
    } else if (e.kind == kName || e.kind == kCall) {
      throw InputError(source_, e.place, formats::excerpt(e.name) + " has no meaning here",
                       "use rational numbers and the one variable " + formats::excerpt(variable_));
    } else if (e.kind == kPower) {
      result = power(value(e.operands[0]), e.operands[1]);
    } else {
      result = value(e.operands.front());
      if (e.kind == kNegation) fmpq_poly_neg(result, result);
      if (e.kind == kInverse) result = inverse(result, e.place);
      for (std::size_t k = 1; k < e.operands.size(); ++k) {
        (e.kind == kSum ? fmpq_poly_add : fmpq_poly_mul)(result, result, value(e.operands[k]));
        reduce(result, e.operands[k].place);
      }
    }
    reduce(result, e.place);
    return result;
  }

 private:
  void reduce(Polynomial& a, Place place) const {
    if (modulus_ != nullptr) fmpq_poly_rem(a, a, *modulus_);
    if (fmpq_poly_degree(a) > kMaxDegree) {
      throw InputError(source_, place,
                       "the degree is above the limit of " + std::to_string(kMaxDegree),
                       "use a smaller one", Reason::kSizeLimit);
    }
    const slong height = height_in_bits(a);
    if (height > static_cast<slong>(formats::kMaxValueBits) ||
        height * a->length > kMaxPolynomialBits) {
      throw InputError(source_, place, "the coefficients are above the limit on size",
                       "use smaller ones", Reason::kSizeLimit);
    }
  }

  [[nodiscard]] Polynomial inverse(const Polynomial& a, Place place) const {
    if (fmpq_poly_is_zero(a))
      throw InputError(source_, place, "this divides by zero", "correct it");
    Polynomial result;
    if (fmpq_poly_degree(a) == 0) {
      fmpq_poly_inv(result, a);
    } else if (modulus_ == nullptr) {
      throw InputError(source_, place, "this divides by the variable", "give a polynomial");
    } else {
      Polynomial one;
      Polynomial cofactor;
      fmpq_poly_xgcd(one, result, cofactor, a, *modulus_);
    }
    return result;
  }

  [[nodiscard]] Polynomial power(Polynomial base, const Expression& exponent) const {
    const std::optional<Rational> n = exact_value(exponent, formats::Decimals::kExact, source_);
    if (!n || n->get_den() != 1 || !n->get_num().fits_sint_p()) {
      throw InputError(source_, exponent.place, "this exponent is not a whole number below 2^31",
                       "write one");
    }
    if (*n < 0) base = inverse(base, exponent.place);
    Polynomial result;
    fmpq_poly_one(result);
    for (long rest = std::labs(n->get_num().get_si()); rest > 0; rest /= 2) {
      if (rest % 2 == 1) fmpq_poly_mul(result, result, base);
      reduce(result, exponent.place);
      if (rest > 1) fmpq_poly_mul(base, base, base);
      reduce(base, exponent.place);
    }
    return result;
  }

  const std::string& source_;
  const std::string& variable_;
  const Polynomial* modulus_;
};

}  // namespace

NumberField::NumberField(const formats::Source& source) {
  const Expression expression = formats::read_expression(source);
  if (const Expression* name = first_name(expression)) variable_ = name->name;
  fmpq_poly_get_numerator(polynomial_,
                          PolynomialEvaluator(source.name, variable_, nullptr).value(expression));
  if (degree() < 1) {
    throw InputError(source.name, expression.place, "this polynomial is constant",
                     "give one such as x^2 + 1");
  }
  fmpz_poly_primitive_part(polynomial_, polynomial_);
  fmpq_poly_set_fmpz_poly(modulus_, polynomial_);
  refuse_reducible(source.name);
}

void NumberField::refuse_reducible(const std::string& source) const {
  fmpz_poly_factor_t factors;
  fmpz_poly_factor_init(factors);
  fmpz_poly_factor(factors, polynomial_);
  Polynomial least = modulus_;
  for (slong k = 0; k < factors->num; ++k) {
    if (factors->p[k].length < least->length) fmpq_poly_set_fmpz_poly(least, factors->p + k);
  }
  fmpz_poly_factor_clear(factors);
  if (fmpq_poly_degree(least) == degree()) return;
  constexpr std::size_t kLongest = 400;
  std::string factor = text(least);
  if (factor.size() > kLongest) factor = factor.substr(0, kLongest) + " ...";
  throw InputError(source, {}, "the polynomial is reducible: it has the factor " + factor,
                   "define the field by an irreducible factor");
}

Polynomial NumberField::element(const Expression& expression, const std::string& source) const {
  return PolynomialEvaluator(source, variable_, &modulus_).value(expression);
}

Polynomial NumberField::product(const Polynomial& a, const Polynomial& b) const {
  Polynomial result;
  fmpq_poly_mul(result, a, b);
  fmpq_poly_rem(result, result, modulus_);
  return result;
}

std::string NumberField::text(const Polynomial& a) const {
  std::string result;
  for (slong k = fmpq_poly_degree(a); k >= 0; --k) {
    Rational coefficient;
    fmpq_poly_get_coeff_mpq(coefficient.get_mpq_t(), a, k);
    if (coefficient == 0) continue;
    if (!result.empty()) {
      result += coefficient < 0 ? " - " : " + ";
    } else if (coefficient < 0) {
      result += '-';
    }
    coefficient = abs(coefficient);
    if (coefficient != 1 || k == 0) result += coefficient.get_str() + (k > 0 ? "*" : "");
    if (k > 0) result += variable_;
    if (k > 1) result += '^' + std::to_string(k);
  }
  return result.empty() ? "0" : result;
}

}  // namespace certlat::fields
