#include "client/fields/roots.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

// After the standard headers.
#include <arb_fmpz_poly.h>

namespace certlat::fields {
namespace {

using flint::ComplexBall;
using Complex = std::complex<double>;

Complex reciprocal(Complex z) { return std::conj(z) / std::norm(z); }

// f(z) / f'(z). Outside the unit circle it works with 1/z, so that nothing overflows.
Complex newton_quotient(const std::vector<double>& f, Complex z) {
  const bool outside = std::norm(z) > 1;
  const Complex w = outside ? reciprocal(z) : z;
  const std::size_t degree = f.size() - 1;
  Complex value = 0;
  Complex slope = 0;
  for (std::size_t k = 0; k <= degree; ++k) {
    slope = slope * w + value;
    value = value * w + f[outside ? k : degree - k];
  }
  return outside ? z * value / (static_cast<double>(degree) * value - w * slope) : value / slope;
}

// Aberth's iteration. The result is only a guess, and empty if it does not settle.
std::vector<Complex> approximate_roots(const std::vector<double>& f) {
  const std::size_t degree = f.size() - 1;
  const auto count = static_cast<double>(degree);
  const double radius = std::pow(std::abs(f.front() / f.back()), 1 / count);
  if (!std::isnormal(radius)) return {};
  std::vector<Complex> roots;
  for (std::size_t k = 0; k < degree; ++k) {
    roots.push_back(
        std::polar(1.01 * radius, (2 * std::numbers::pi * static_cast<double>(k) + 0.7) / count));
  }
  std::vector<bool> settled(degree);
  for (int sweep = 0; sweep < 200; ++sweep) {
    for (std::size_t i = 0; i < degree; ++i) {
      if (settled[i]) continue;
      Complex repulsion = 0;
      for (std::size_t j = 0; j < degree; ++j) {
        if (j != i) repulsion += reciprocal(roots[i] - roots[j]);
      }
      const Complex quotient = newton_quotient(f, roots[i]);
      const Complex step = quotient / (1.0 - quotient * repulsion);
      roots[i] -= step;
      if (!std::isfinite(std::norm(roots[i]))) return {};
      settled[i] = std::norm(step) <= 1e-22 * std::norm(roots[i]);
    }
    if (std::find(settled.begin(), settled.end(), false) == settled.end()) return roots;
  }
  return {};
}

ComplexBall value_at(const flint::IntegerPolynomial& f, const ComplexBall& z, slong precision) {
  ComplexBall value;
  arb_fmpz_poly_evaluate_acb(value, f, z, precision);
  return value;
}

}  // namespace

Roots::Roots(flint::IntegerPolynomial polynomial) : polynomial_(std::move(polynomial)) {
  fmpz_poly_derivative(derivative_, polynomial_);
  guess_in_doubles();
  refine(128);
}

void Roots::refine(slong precision) {
  if (precision <= precision_) return;
  std::vector<slong> steps;  // Each of Newton's steps nearly doubles the correct bits.
  for (slong bits = precision; bits > precision_ && bits > 40; bits = bits / 2 + 16) {
    steps.push_back(bits);
  }
  for (auto bits = steps.rbegin(); bits != steps.rend(); ++bits) newton_step(*bits);
  if (!prove_isolation(precision)) isolate_afresh(precision);
  precision_ = precision;
}

std::vector<ComplexBall> Roots::all() const {
  std::vector<ComplexBall> roots = places_;
  for (slong k = real_count_; k < std::ssize(places_); ++k)
    acb_conj(roots.emplace_back(), places_[k]);
  return roots;
}

void Roots::guess_in_doubles() {
  if (std::labs(fmpz_poly_max_bits(polynomial_)) > 400) return;
  std::vector<double> coefficients(polynomial_->length);
  for (slong k = 0; k < polynomial_->length; ++k)
    coefficients[k] = fmpz_get_d(polynomial_->coeffs + k);
  const std::vector<Complex> guesses = approximate_roots(coefficients);
  const auto is_real = [](Complex z) { return std::abs(z.imag()) <= 1e-10 * std::abs(z.real()); };
  for (const Complex z : guesses) {
    if (is_real(z)) acb_set_d(places_.emplace_back(), z.real());
  }
  real_count_ = std::ssize(places_);
  for (const Complex z : guesses) {
    if (!is_real(z) && z.imag() > 0) acb_set_d_d(places_.emplace_back(), z.real(), z.imag());
  }
}

// Moves the midpoints and drops the radii; prove_isolation() makes them enclosures again.
void Roots::newton_step(slong precision) {
  for (ComplexBall& z : places_) {
    acb_get_mid(z, z);
    ComplexBall step = value_at(polynomial_, z, precision + guard_bits());
    ComplexBall slope = value_at(derivative_, z, precision / 2 + guard_bits());
    acb_get_mid(slope, slope);
    acb_div(step, step, slope, precision / 2 + guard_bits());
    acb_sub(z, z, step, precision + 16);
    acb_get_mid(z, z);
  }
}

// As f'(z)/f(z) is the sum of 1/(z - r) over the d roots r, some root lies within d |f(z)/f'(z)| of
// any z. If d such discs are disjoint, each holds exactly one root. The root in a disc centred on
// the real axis is then its own conjugate, and a disc apart from its mirror image holds no real
// one.
bool Roots::prove_isolation(slong precision) {
  const slong degree = fmpz_poly_degree(polynomial_);
  if (2 * std::ssize(places_) - real_count_ != degree) return false;
  for (slong k = 0; k < std::ssize(places_); ++k) {
    ComplexBall& z = places_[k];
    if (k < real_count_) arb_zero(acb_imagref(z));
    flint::Magnitude radius;
    flint::Magnitude slope;
    acb_get_mag(radius, value_at(polynomial_, z, precision + guard_bits()));
    acb_get_mag_lower(slope, value_at(derivative_, z, guard_bits()));
    mag_div(radius, radius, slope);
    mag_mul_ui(radius, radius, degree);
    acb_add_error_mag(z, radius);
    if (!acb_is_finite(z) || acb_rel_accuracy_bits(z) < precision - 32) return false;
  }
  const std::vector<ComplexBall> roots = all();
  for (slong i = 0; i < degree; ++i) {
    for (slong j = 0; j < i; ++j) {
      if (acb_overlaps(roots[i], roots[j])) return false;
    }
  }
  for (slong k = 0; k < real_count_; ++k) arb_zero(acb_imagref(places_[k]));
  return true;
}

// Arb's own isolation copes with any clusters and sizes, but is many times slower.
void Roots::isolate_afresh(slong precision) {
  std::vector<ComplexBall> roots(fmpz_poly_degree(polynomial_));
  arb_fmpz_poly_complex_roots(roots.front(), polynomial_, 0, precision);
  places_.clear();
  for (const ComplexBall& z : roots) {
    if (acb_is_real(z)) places_.push_back(z);
  }
  real_count_ = std::ssize(places_);
  for (const ComplexBall& z : roots) {
    if (arb_is_positive(acb_imagref(z))) places_.push_back(z);
  }
}

}  // namespace certlat::fields
