#pragma once

#include <gmpxx.h>
// MPFI's declarations for GMP types need GMP's first.
#include <mpfi.h>

namespace certlat::core {

/// Owns an MPFI interval, and converts to the pointers that MPFI's functions take.
class Interval {
 public:
  explicit Interval(int precision) { mpfi_init2(value_, precision); }
  Interval(Interval&& other) noexcept : Interval(MPFR_PREC_MIN) { mpfi_swap(value_, other.value_); }
  Interval& operator=(Interval&& other) noexcept {
    mpfi_swap(value_, other.value_);
    return *this;
  }
  ~Interval() { mpfi_clear(value_); }

  operator mpfi_ptr() { return value_; }
  operator mpfi_srcptr() const { return value_; }

  [[nodiscard]] mpfr_srcptr lower() const { return &value_->left; }
  [[nodiscard]] mpfr_srcptr upper() const { return &value_->right; }
  /// For its use as one plain floating-point number, which spoils the interval.
  mpfr_ptr first() { return &value_->left; }

 private:
  mpfi_t value_;
};

}  // namespace certlat::core
