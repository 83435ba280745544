#include "client/fields/t2_form.h"

#include <utility>
#include <vector>

#include "client/fields/fixed_point_row.h"

// After the standard headers.
#include <arb_fmpz_poly.h>

namespace certlat::fields {
namespace {

using flint::BallMatrix;
using flint::ComplexBall;
using flint::FmpzMatrix;
using flint::Polynomial;

flint::Ball squared_modulus(const ComplexBall& z, slong precision) {
  flint::Ball square;
  arb_sqr(square, acb_realref(z), precision);
  arb_addmul(square, acb_imagref(z), acb_imagref(z), precision);
  return square;
}

ComplexBall image(const Polynomial& a, const ComplexBall& root, slong precision) {
  ComplexBall value;
  _arb_fmpz_poly_evaluate_acb(value, a->coeffs, a->length, root, precision);
  acb_div_fmpz(value, value, a->den, precision);
  return value;
}

// For i >= j, a real root z adds z^(i+j) to T2(x^i, x^j), and a conjugate pair adds
// 2 |z|^(2j) Re z^(i-j). That is one real product a place.
BallMatrix t2_of_powers(const Roots& roots, slong degree, slong precision) {
  const slong count = std::ssize(roots.places());
  BallMatrix moduli(degree, count);
  BallMatrix real_parts(degree, count);
  for (slong k = 0; k < count; ++k) {
    const ComplexBall& z = roots.places()[k];
    const flint::Ball square = squared_modulus(z, precision);
    arb_set_ui(moduli(0, k), k < roots.real_count() ? 1 : 2);
    arb_one(real_parts(0, k));
    ComplexBall power = z;
    for (slong m = 1; m < degree; ++m) {
      arb_mul(moduli(m, k), moduli(m - 1, k), square, precision);
      arb_set(real_parts(m, k), acb_realref(power));
      acb_mul(power, power, z, precision);
    }
  }
  std::vector<FixedPointRow> left;
  std::vector<FixedPointRow> right;
  for (slong m = 0; m < degree; ++m) {
    left.emplace_back(moduli, m, precision);
    right.emplace_back(real_parts, m, precision);
  }
  BallMatrix gram(degree, degree);
  for (slong i = 0; i < degree; ++i) {
    for (slong j = 0; j <= i; ++j) {
      arb_set_round(gram(i, j), left[j].dot(right[i - j]), precision);
      arb_set(gram(j, i), gram(i, j));
    }
  }
  return gram;
}

// The matrix of Tr(x^(i+j)).
Fractions trace_form(const NumberField& field) {
  const slong degree = field.degree();
  Polynomial sums;
  fmpq_poly_power_sums(sums, field.modulus(), 2 * degree - 1);
  Fractions form{FmpzMatrix(degree, degree)};
  fmpz_set(form.denominator, sums->den);
  for (slong i = 0; i < degree; ++i) {
    for (slong j = 0; j < degree && i + j < sums->length; ++j) {
      fmpz_set(form.numerators(i, j), sums->coeffs + i + j);
    }
  }
  return form;
}

// Tr(x^k conj(x)) for each k, if conjugation can be an automorphism. With the leading coefficient
// a, the number a x is then an algebraic integer, so a^(k+1) Tr(x^k conj(x)) is an integer.
std::optional<Polynomial> traces_against_conjugate(const NumberField& field, Roots& roots) {
  Polynomial traces;
  slong k = 0;
  for (slong precision = 128 + field.degree(); k < field.degree(); precision *= 2) {
    roots.refine(precision);
    std::vector<ComplexBall> terms = roots.places();
    for (ComplexBall& term : terms) acb_conj(term, term);
    for (k = 0; k < field.degree(); ++k) {
      flint::Ball sum;
      for (std::size_t place = 0; place < terms.size(); ++place) {
        arb_addmul_ui(sum, acb_realref(terms[place]), 2, precision);
        acb_mul(terms[place], terms[place], roots.places()[place], precision);
      }
      flint::Fmpz scale;
      fmpz_pow_ui(scale, field.leading_coefficient(), k + 1);
      arb_mul_fmpz(sum, sum, scale, precision);
      if (!arb_contains_int(sum)) return std::nullopt;
      flint::Fmpz integer;
      if (!arb_get_unique_fmpz(integer, sum)) break;
      const Rational trace = Rational(flint::from_flint(integer)) / flint::from_flint(scale);
      fmpq_poly_set_coeff_mpq(traces, k, trace.get_mpq_t());
    }
  }
  return traces;
}

// The element c with Tr(x^k c) = `traces`[k] for each k.
Polynomial with_traces(const Fractions& form, const Polynomial& traces) {
  const slong degree = form.numerators.rows();
  const Fractions wanted = coefficients_of({traces}, degree);
  FmpzMatrix solution(degree, 1);
  flint::Fmpz denominator;
  fmpz_mat_solve(solution, denominator, form.numerators, flint::transposed(wanted.numerators));
  fmpz_mat_scalar_mul_fmpz(solution, solution, form.denominator);
  fmpz_mul(denominator, denominator, wanted.denominator);
  return elements_of({flint::transposed(solution), denominator}).front();
}

// Given f(c) = 0 in the field, c(z) is a root for each root z. It is conj(z) if its ball meets no
// other root's.
bool acts_as_conjugation(const Polynomial& c, Roots& roots) {
  for (slong precision = 128 + c->length;; precision *= 2) {
    roots.refine(precision);
    const std::vector<ComplexBall> all = roots.all();
    const std::size_t pairs = roots.places().size();
    std::size_t meetings = 0;
    for (std::size_t k = 0; k < pairs; ++k) {
      const ComplexBall value = image(c, all[k], precision);
      if (!acb_overlaps(value, all[pairs + k])) return false;
      for (const ComplexBall& root : all) meetings += acb_overlaps(value, root) != 0 ? 1 : 0;
    }
    if (meetings == pairs) return true;
  }
}

// The conjugates of 1, x, x^2, ... in a totally complex field, if it is CM.
std::optional<Elements> conjugate_powers(const NumberField& field, Roots& roots) {
  const std::optional<Polynomial> traces = traces_against_conjugate(field, roots);
  if (!traces) return std::nullopt;
  const Polynomial conjugate = with_traces(trace_form(field), *traces);

  Elements powers(1);
  fmpq_poly_one(powers.front());
  Polynomial value;
  for (slong k = 0; k <= field.degree(); ++k) {
    if (k > 0) powers.push_back(field.product(powers.back(), conjugate));
    Polynomial term;
    fmpq_poly_scalar_mul_fmpz(term, powers.back(), field.polynomial()->coeffs + k);
    fmpq_poly_add(value, value, term);
  }
  if (!fmpq_poly_is_zero(value) || !acts_as_conjugation(conjugate, roots)) return std::nullopt;
  powers.pop_back();
  return powers;
}

}  // namespace

BallMatrix enclose_t2(Roots& roots, const Module& order, slong precision) {
  roots.refine(precision);
  BallMatrix gram = t2_of_powers(roots, std::ssize(order.basis()), precision);
  if (order.is_power_basis()) return gram;
  const BallMatrix basis = flint::to_balls(order.coefficients().numerators);
  gram =
      flint::product(flint::product(basis, gram, precision), flint::transposed(basis), precision);
  flint::Fmpz square;
  fmpz_pow_ui(square, order.coefficients().denominator, 2);
  arb_mat_scalar_div_fmpz(gram, gram, square, precision);
  return gram;
}

// The largest entry is about |z|^(2d), and each complex product may widen a ball by half a bit.
slong t2_loss(const Roots& roots, slong degree) {
  flint::Magnitude largest;
  mag_one(largest);
  for (const ComplexBall& z : roots.places()) {
    flint::Magnitude size;
    acb_get_mag(size, z);
    mag_max(largest, largest, size);
  }
  mag_pow_ui(largest, largest, 2 * degree);
  return fmpz_get_si(MAG_EXPREF(largest)) + degree / 4;
}

BallMatrix enclose_t2_norms(Roots& roots, const Elements& elements, slong precision) {
  roots.refine(precision);
  BallMatrix norms(std::ssize(elements), 1);
  for (slong i = 0; i < norms.rows(); ++i) {
    for (slong k = 0; k < std::ssize(roots.places()); ++k) {
      flint::Ball square =
          squared_modulus(image(elements[i], roots.places()[k], precision), precision);
      arb_addmul_ui(norms(i, 0), square, k < roots.real_count() ? 1 : 2, precision);
    }
  }
  return norms;
}

std::optional<FmpzMatrix> exact_t2(const NumberField& field, Roots& roots, const Module& order) {
  std::optional<Elements> conjugates;
  if (roots.real_count() == 0) conjugates = conjugate_powers(field, roots);
  if (!conjugates && roots.real_count() != field.degree()) return std::nullopt;

  // T2(a, b) = Tr(a conj(b)).
  Fractions gram = trace_form(field);
  if (conjugates) gram = product(coefficients_of(*conjugates, field.degree()), gram);
  if (!order.is_power_basis()) {
    const Fractions& basis = order.coefficients();
    gram = product(product(basis, gram), {flint::transposed(basis.numerators), basis.denominator});
  }
  // These are traces of algebraic integers, so the denominator is 1.
  if (!fmpz_is_one(gram.denominator)) return std::nullopt;
  return std::move(gram.numerators);
}

}  // namespace certlat::fields
