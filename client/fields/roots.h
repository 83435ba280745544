#pragma once

#include <vector>

#include "client/oracles/flint.h"

namespace certlat::fields {

/// Disjoint balls around the complex roots of a squarefree polynomial, narrowed on demand.
class Roots {
 public:
  explicit Roots(flint::IntegerPolynomial polynomial);

  /// Narrows each ball to about `precision` bits. The order of the balls may change.
  void refine(slong precision);

  /// The real roots, whose imaginary parts are exactly zero, and then one of each conjugate pair.
  [[nodiscard]] const std::vector<flint::ComplexBall>& places() const { return places_; }
  [[nodiscard]] slong real_count() const { return real_count_; }
  /// All roots: places(), and then the conjugates of its complex ones.
  [[nodiscard]] std::vector<flint::ComplexBall> all() const;

 private:
  /// What evaluating the polynomial may lose, but for clusters of roots.
  [[nodiscard]] slong guard_bits() const { return 64 + 2 * polynomial_->length; }
  void guess_in_doubles();
  void newton_step(slong precision);
  bool prove_isolation(slong precision);
  void isolate_afresh(slong precision);

  flint::IntegerPolynomial polynomial_;
  flint::IntegerPolynomial derivative_;
  std::vector<flint::ComplexBall> places_;
  slong real_count_ = 0;
  slong precision_ = 0;
};

}  // namespace certlat::fields
