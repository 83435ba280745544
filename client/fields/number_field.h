#pragma once

#include <string>

#include "client/formats/expression.h"
#include "client/oracles/flint.h"

namespace certlat::fields {

/// Q[x]/(f) for an irreducible f. Its elements are polynomials of lower degree.
class NumberField {
 public:
  /// Throws InputError unless `source` holds an irreducible polynomial in one variable.
  explicit NumberField(const formats::Source& source);

  [[nodiscard]] slong degree() const { return fmpz_poly_degree(polynomial_); }
  [[nodiscard]] const std::string& variable() const { return variable_; }
  /// f, primitive and with a positive leading coefficient.
  [[nodiscard]] const flint::IntegerPolynomial& polynomial() const { return polynomial_; }
  [[nodiscard]] const flint::Polynomial& modulus() const { return modulus_; }
  [[nodiscard]] const fmpz* leading_coefficient() const { return fmpz_poly_lead(polynomial_); }

  /// The value of a rational function of the variable. Throws InputError, naming `source`.
  [[nodiscard]] flint::Polynomial element(const formats::Expression& expression,
                                          const std::string& source) const;

  [[nodiscard]] flint::Polynomial product(const flint::Polynomial& a,
                                          const flint::Polynomial& b) const;

  /// Such as "1/2*x^2 - x + 3", which PARI, Sage and Magma all read.
  [[nodiscard]] std::string text(const flint::Polynomial& a) const;

 private:
  void refuse_reducible(const std::string& source) const;

  std::string variable_;
  flint::IntegerPolynomial polynomial_;
  flint::Polynomial modulus_;
};

}  // namespace certlat::fields
