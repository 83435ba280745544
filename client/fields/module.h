// Lists of field elements as matrices, and the free Z-modules that they span.
#pragma once

#include <optional>
#include <vector>

#include "client/fields/number_field.h"
#include "client/oracles/flint.h"

namespace certlat::fields {

using Elements = std::vector<flint::Polynomial>;

/// A rational matrix as integers over their least common denominator, which is positive.
struct Fractions {
  flint::FmpzMatrix numerators;
  flint::Fmpz denominator;
};

Fractions product(const Fractions& left, const Fractions& right);

/// One element a row, as its `degree` coefficients of 1, x, x^2, ...
Fractions coefficients_of(const Elements& elements, slong degree);

/// The inverse of coefficients_of.
Elements elements_of(const Fractions& coefficients);

/// A basis of a field over Q, and so of a Z-module of full rank.
class Module {
 public:
  /// Nothing unless the elements are a basis.
  static std::optional<Module> with_basis(Elements basis, slong degree);

  [[nodiscard]] const Elements& basis() const { return basis_; }
  [[nodiscard]] const Fractions& coefficients() const { return coefficients_; }
  /// Whether the basis is 1, x, x^2, ...
  [[nodiscard]] bool is_power_basis() const { return is_power_basis_; }

  /// One element a row, in this basis.
  [[nodiscard]] Fractions coordinates_of(const Elements& elements) const;
  /// The inverse of coordinates_of.
  [[nodiscard]] Elements elements_at(const Fractions& coordinates) const;

  /// The index of the first element outside the module, if there is one.
  [[nodiscard]] std::optional<std::size_t> first_outside(const Elements& elements) const;

  /// `factor` times each element of the basis.
  [[nodiscard]] Elements times(const flint::Polynomial& factor, const NumberField& field) const;

 private:
  Module() = default;

  Elements basis_;
  Fractions coefficients_;
  Fractions inverse_;
  bool is_power_basis_ = false;
};

}  // namespace certlat::fields
