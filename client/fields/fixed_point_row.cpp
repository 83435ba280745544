#include "client/fields/fixed_point_row.h"

#include <algorithm>

namespace certlat::fields {

// Three spare bits let two entries be added without a carry.
FixedPointRow::FixedPointRow(const flint::BallMatrix& matrix, slong row, slong precision)
    : length_(matrix.columns() + matrix.columns() % 2),
      width_((precision + 2) / FLINT_BITS + 1),
      bits_(width_ * FLINT_BITS - 3),
      limbs_(length_ * width_) {
  slong top = 0;
  for (slong k = 0; k < matrix.columns(); ++k) {
    top = std::max(top, arf_abs_bound_lt_2exp_si(arb_midref(matrix(row, k))));
    mag_max(radius_, radius_, arb_radref(matrix(row, k)));
  }
  exponent_ = top - bits_;
  mag_mul_2exp_si(radius_, radius_, -exponent_);
  mag_add_ui(radius_, radius_, 1);  // For the truncation.

  flint::Fmpz offset;
  fmpz_setbit(offset, bits_);
  std::vector<flint::Fmpz> x(length_);
  flint::Fmpz unsigned_entry;
  for (slong k = 0; k < length_; ++k) {
    if (k < matrix.columns()) arf_get_fmpz_fixed_si(x[k], arb_midref(matrix(row, k)), exponent_);
    fmpz_add(unsigned_entry, x[k], offset);
    fmpz_get_ui_array(limbs_.data() + k * width_, width_, unsigned_entry);
  }

  // With the offset c, dot() sums (x0 + y1 + 2c)(x1 + y0 + 2c) over the pairs of places. That is
  // x0 y0 + x1 y1 plus, for each of the two rows, x0 x1 + 2c (x0 + x1 + c).
  flint::Fmpz linear;
  for (slong k = 0; k < length_; k += 2) {
    fmpz_addmul(own_terms_, x[k], x[k + 1]);
    for (const flint::Fmpz* term : {&x[k], &x[k + 1], &offset}) fmpz_add(linear, linear, *term);
  }
  fmpz_mul_2exp(linear, linear, bits_ + 1);
  fmpz_add(own_terms_, own_terms_, linear);
}

// Winograd's inner product: one multiplication for two places.
flint::Ball FixedPointRow::dot(const FixedPointRow& other) const {
  std::vector<mp_limb_t> scratch(6 * width_ + 1);
  mp_limb_t* const left = scratch.data();
  mp_limb_t* const right = left + width_;
  mp_limb_t* const product = right + width_;
  mp_limb_t* const sum = product + 2 * width_;
  for (slong k = 0; k < length_; k += 2) {
    mpn_add_n(left, entry(k), other.entry(k + 1), width_);
    mpn_add_n(right, entry(k + 1), other.entry(k), width_);
    mpn_mul_n(product, left, right, width_);
    sum[2 * width_] += mpn_add_n(sum, sum, product, 2 * width_);
  }
  flint::Fmpz exact;
  fmpz_set_ui_array(exact, sum, 2 * width_ + 1);
  fmpz_sub(exact, exact, own_terms_);
  fmpz_sub(exact, exact, other.own_terms_);

  // Each product errs by at most 2^bits (r + s) + r s, for the radii r and s.
  flint::Ball result;
  arb_set_fmpz(result, exact);
  mag_struct* const error = arb_radref(result);
  mag_add(error, radius_, other.radius_);
  mag_mul_2exp_si(error, error, bits_);
  mag_addmul(error, radius_, other.radius_);
  mag_mul_ui(error, error, length_);
  arb_mul_2exp_si(result, result, exponent_ + other.exponent_);
  return result;
}

}  // namespace certlat::fields
