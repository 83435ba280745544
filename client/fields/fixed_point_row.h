#pragma once

#include <vector>

#include "client/oracles/flint.h"

namespace certlat::fields {

/// A row of balls, prepared to take part in many inner products. These are several times faster
/// than Arb's. docs/number-fields.md derives their error bound.
class FixedPointRow {
 public:
  /// Keeps at least `precision` bits of the row's largest entry. The balls must be finite.
  FixedPointRow(const flint::BallMatrix& matrix, slong row, slong precision);

  /// Encloses the inner product with a row of the same length and precision.
  [[nodiscard]] flint::Ball dot(const FixedPointRow& other) const;

 private:
  [[nodiscard]] const mp_limb_t* entry(slong k) const { return limbs_.data() + k * width_; }

  // Entry k lies within radius_ of an integer x_k, with |x_k| <= 2^bits_, in units of 2^exponent_.
  slong length_;  ///< Made even with a zero.
  slong width_;
  slong bits_;
  slong exponent_ = 0;
  flint::Magnitude radius_;
  std::vector<mp_limb_t> limbs_;  ///< Each x_k + 2^bits_, which has no sign, in width_ limbs.
  flint::Fmpz own_terms_;         ///< This row's share of what dot() sums beside the products.
};

}  // namespace certlat::fields
