#include "client/fields/module.h"

#include <flint/fmpz_vec.h>

#include <utility>

namespace certlat::fields {
namespace {

void to_lowest_terms(Fractions& matrix) {
  if (fmpz_is_one(matrix.denominator)) return;
  flint::Fmpz common;
  fmpz_mat_content(common, matrix.numerators);
  fmpz_gcd(common, common, matrix.denominator);
  if (fmpz_sgn(matrix.denominator) < 0) fmpz_neg(common, common);
  fmpz_mat_scalar_divexact_fmpz(matrix.numerators, matrix.numerators, common);
  fmpz_divexact(matrix.denominator, matrix.denominator, common);
}

}  // namespace

Fractions product(const Fractions& left, const Fractions& right) {
  Fractions result{flint::product(left.numerators, right.numerators)};
  fmpz_mul(result.denominator, left.denominator, right.denominator);
  to_lowest_terms(result);
  return result;
}

Fractions coefficients_of(const Elements& elements, slong degree) {
  Fractions result{flint::FmpzMatrix(std::ssize(elements), degree)};
  fmpz_one(result.denominator);
  for (const flint::Polynomial& a : elements) {
    fmpz_lcm(result.denominator, result.denominator, a->den);
  }
  flint::Fmpz factor;
  for (slong i = 0; i < std::ssize(elements); ++i) {
    const flint::Polynomial& a = elements[i];
    fmpz_divexact(factor, result.denominator, a->den);
    _fmpz_vec_scalar_mul_fmpz(result.numerators(i, 0), a->coeffs, a->length, factor);
  }
  return result;
}

Elements elements_of(const Fractions& coefficients) {
  Elements elements(coefficients.numerators.rows());
  for (slong i = 0; i < std::ssize(elements); ++i) {
    for (slong k = coefficients.numerators.columns() - 1; k >= 0; --k) {
      fmpq_poly_set_coeff_fmpz(elements[i], k, coefficients.numerators(i, k));
    }
    fmpq_poly_scalar_div_fmpz(elements[i], elements[i], coefficients.denominator);
  }
  return elements;
}

std::optional<Module> Module::with_basis(Elements basis, slong degree) {
  if (std::ssize(basis) != degree) return std::nullopt;
  Module module;
  module.basis_ = std::move(basis);
  module.coefficients_ = coefficients_of(module.basis_, degree);
  const auto& [numerators, denominator] = module.coefficients_;
  module.is_power_basis_ = fmpz_mat_is_one(numerators) && fmpz_is_one(denominator);
  if (module.is_power_basis_) return module;

  Fractions& inverse = module.inverse_;
  inverse.numerators = flint::FmpzMatrix(degree, degree);
  if (!fmpz_mat_inv(inverse.numerators, inverse.denominator, numerators)) return std::nullopt;
  fmpz_mat_scalar_mul_fmpz(inverse.numerators, inverse.numerators, denominator);
  to_lowest_terms(inverse);
  return module;
}

Fractions Module::coordinates_of(const Elements& elements) const {
  Fractions coefficients = coefficients_of(elements, std::ssize(basis_));
  if (is_power_basis_) return coefficients;
  return product(coefficients, inverse_);
}

Elements Module::elements_at(const Fractions& coordinates) const {
  return is_power_basis_ ? elements_of(coordinates)
                         : elements_of(product(coordinates, coefficients_));
}

std::optional<std::size_t> Module::first_outside(const Elements& elements) const {
  const auto [numerators, denominator] = coordinates_of(elements);
  for (slong i = 0; i < numerators.rows(); ++i) {
    for (slong j = 0; j < numerators.columns(); ++j) {
      if (!fmpz_divisible(numerators(i, j), denominator)) return i;
    }
  }
  return std::nullopt;
}

Elements Module::times(const flint::Polynomial& factor, const NumberField& field) const {
  Elements products;
  for (const flint::Polynomial& a : basis_) {
    // In the power basis each product is x times the last, which needs one step of division.
    const bool by_shift = is_power_basis_ && !products.empty();
    products.push_back(by_shift ? field.product(products.back(), basis_[1])
                                : field.product(factor, a));
  }
  return products;
}

}  // namespace certlat::fields
