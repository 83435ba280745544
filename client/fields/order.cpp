#include "client/fields/order.h"

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "client/fields/maximal_order.h"
#include "client/formats/limits.h"
#include "client/formats/reader.h"
#include "client/formats/scan.h"
#include "client/formats/text.h"
#include "client/oracles/entries.h"

namespace certlat::fields {
namespace {

using flint::Polynomial;
using formats::InputError;
using formats::Source;

Fractions to_fractions(const RationalMatrix& matrix, const std::string& source) {
  const oracles::ScaledMatrix scaled = oracles::over_common_denominator(matrix, source);
  return {flint::to_flint(scaled.numerators), flint::to_flint(scaled.denominator)};
}

Module basis_of_field(Elements elements, const NumberField& field, const std::string& source) {
  const std::string degree = std::to_string(field.degree());
  const std::string cause = std::ssize(elements) == field.degree()
                                ? "these elements are linearly dependent"
                                : "the number of elements is " + std::to_string(elements.size());
  std::optional<Module> module = Module::with_basis(std::move(elements), field.degree());
  if (!module) throw InputError(source, {}, cause, "give " + degree + " independent ones");
  return std::move(*module);
}

Elements read_elements(const Source& source, const NumberField& field) {
  Elements elements;
  for (const formats::Expression& expression : formats::read_expression_list(source)) {
    elements.push_back(field.element(expression, source.name));
  }
  return elements;
}

// A matrix holds no name but those of its format, so one that holds the variable is a list.
bool mentions(const Source& source, const std::string& variable) {
  const formats::Text text(source);
  for (std::string_view rest = text.chars(); !rest.empty();) {
    const std::string_view name = formats::take_name(rest);
    if (name == variable) return true;
    if (name.empty()) rest.remove_prefix(1);
  }
  return false;
}

// Reads a list of elements, or a matrix of coordinates in `ambient`.
Module read_module(const Source& source, bool columns, const NumberField& field,
                   const Module& ambient) {
  if (mentions(source, field.variable())) {
    return basis_of_field(read_elements(source, field), field, source.name);
  }
  RationalMatrix matrix;
  try {
    matrix = formats::read_rational_matrix(source);
  } catch (const InputError& error) {
    throw InputError("", {}, error.what(), "or list elements in the variable " + field.variable(),
                     error.reason());
  }
  if (columns) matrix = matrix.transposed();
  if (static_cast<slong>(matrix.columns()) != field.degree()) {
    throw InputError(source.name, {},
                     "an element has " + std::to_string(matrix.columns()) + " coordinates here",
                     "give " + std::to_string(field.degree()) + ", the degree of the field");
  }
  return basis_of_field(ambient.elements_at(to_fractions(matrix, source.name)), field, source.name);
}

Module powers(const NumberField& field) {
  Elements basis(field.degree());
  for (slong k = 0; k < field.degree(); ++k) fmpq_poly_set_coeff_si(basis[k], k, 1);
  return basis_of_field(std::move(basis), field, "");
}

// For f = a x^d + b x^(d-1) + ..., the elements 1, a x, a x^2 + b x, ... span an order.
Module power_order(const NumberField& field) {
  if (fmpz_is_one(field.leading_coefficient())) return powers(field);
  Elements basis(field.degree());
  for (slong k = 0; k < field.degree(); ++k) {
    fmpq_poly_shift_right(basis[k], field.modulus(), field.degree() - k);
    fmpq_poly_set_coeff_si(basis[k], 0, k == 0 ? 1 : 0);
  }
  return basis_of_field(std::move(basis), field, "");
}

// PARI gets the monic polynomial of a x, for the leading coefficient a.
Module maximal_order(const NumberField& field, const MaximalOrder& choice,
                     const std::stop_token& stop) {
  const Integer leading = flint::from_flint(field.leading_coefficient());
  IntegerVector monic(field.degree() + 1, 1);
  Integer scale = 1;
  for (slong k = field.degree() - 1; k >= 0; --k, scale *= leading) {
    monic[k] = flint::from_flint(field.polynomial()->coeffs + k) * scale;
  }
  RationalMatrix basis = maximal_order_basis(monic, choice.patience, stop);
  scale = 1;
  for (std::size_t k = 0; k < basis.columns(); ++k, scale *= leading) {
    for (std::size_t i = 0; i < basis.rows(); ++i) basis(i, k) *= scale;
  }
  const std::string source = "PARI's integral basis";
  return basis_of_field(elements_of(to_fractions(basis, source)), field, source);
}

void require_closed(const Module& module, const Elements& factors, const NumberField& field,
                    const std::string& source, const std::string& kind,
                    const std::stop_token& stop) {
  for (const Polynomial& factor : factors) {
    if (stop.stop_requested()) {
      throw InputError(source, {}, "stopped while this basis was checked", "allow more time",
                       Reason::kCancelled);
    }
    if (const auto index = module.first_outside(module.times(factor, field))) {
      throw InputError(source, {},
                       "this is no basis of " + kind + ": element " + std::to_string(*index + 1) +
                           " times " + formats::excerpt(field.text(factor)) +
                           " lies outside its span",
                       "check the elements, the choice of order, and rows against columns");
    }
  }
}

Module given_order(const IdealText& text, const Source& source, const NumberField& field) {
  Module order = read_module(source, text.columns, field, powers(field));
  Polynomial one;
  fmpq_poly_one(one);
  if (order.first_outside({one})) {
    throw InputError(source.name, {}, "this is no basis of a ring: 1 lies outside its span",
                     "check the elements");
  }
  require_closed(order, order.basis(), field, source.name, "a ring", text.stop);
  return order;
}

}  // namespace

Module read_order(const IdealText& text, const NumberField& field) {
  if (const auto* maximal = std::get_if<MaximalOrder>(&text.order)) {
    return maximal_order(field, *maximal, text.stop);
  }
  if (const auto* given = std::get_if<GivenOrder>(&text.order)) {
    return given_order(text, given->basis, field);
  }
  return power_order(field);
}

Elements read_ideal_generators(const IdealText& text, const NumberField& field,
                               const Module& order) {
  if (text.z_basis) {
    const Module ideal = read_module(*text.z_basis, text.columns, field, order);
    const bool x_generates = order.is_power_basis() && field.degree() > 1;
    require_closed(ideal, x_generates ? Elements{order.basis()[1]} : order.basis(), field,
                   text.z_basis->name, "an ideal of the order", text.stop);
    return ideal.basis();
  }
  if (text.generators.empty()) return order.basis();
  Elements rows;
  for (const Source& source : text.generators) {
    for (const Polynomial& generator : read_elements(source, field)) {
      const std::size_t count = rows.size() + field.degree();
      if (count > formats::kMaxDimension || count * field.degree() > formats::kMaxEntries) {
        throw InputError(source.name, {}, "so many generators pass the limit on a matrix's size",
                         "give fewer; two always suffice in a maximal order", Reason::kSizeLimit);
      }
      std::ranges::move(order.times(generator, field), std::back_inserter(rows));
    }
  }
  return rows;
}

}  // namespace certlat::fields
