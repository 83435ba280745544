// Owners for the types of FLINT and Arb, whose headers define macros: keep this out of interfaces.
#pragma once

#include <cstddef>
#include <utility>

#include "certlat/matrix.h"

// After the standard headers, which the macros would disturb.
#include <acb.h>
#include <arb.h>
#include <arb_mat.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>

namespace certlat::flint {

template <class Struct>
struct Lifetime;

#define CERTLAT_FLINT_LIFETIME(Struct, prefix)                      \
  template <>                                                       \
  struct Lifetime<Struct> {                                         \
    using Type = Struct;                                            \
    static void init(Type* x) { prefix##_init(x); }                 \
    static void set(Type* x, const Type* y) { prefix##_set(x, y); } \
    static void clear(Type* x) { prefix##_clear(x); }               \
  }
CERTLAT_FLINT_LIFETIME(fmpz, fmpz);
CERTLAT_FLINT_LIFETIME(mag_struct, mag);
CERTLAT_FLINT_LIFETIME(arb_struct, arb);
CERTLAT_FLINT_LIFETIME(acb_struct, acb);
CERTLAT_FLINT_LIFETIME(fmpz_poly_struct, fmpz_poly);
CERTLAT_FLINT_LIFETIME(fmpq_poly_struct, fmpq_poly);
#undef CERTLAT_FLINT_LIFETIME

/// A value that starts as zero and converts to the pointer that the C functions take. It has the
/// layout of its struct, so a std::vector of them is one of FLINT's vectors.
template <class Struct>
class Value {
 public:
  Value() { Lifetime<Struct>::init(&value_); }
  Value(const Value& other) : Value() { Lifetime<Struct>::set(&value_, other); }
  Value(Value&& other) noexcept : Value() { std::swap(value_, other.value_); }
  Value& operator=(Value other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Value() { Lifetime<Struct>::clear(&value_); }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_;
};

using Fmpz = Value<fmpz>;
using Magnitude = Value<mag_struct>;
using Ball = Value<arb_struct>;
using ComplexBall = Value<acb_struct>;
using IntegerPolynomial = Value<fmpz_poly_struct>;
using Polynomial = Value<fmpq_poly_struct>;

/// A matrix that starts as zeros, with the same conversions as Value.
template <class Struct, auto init, auto clear>
class MatrixValue {
 public:
  MatrixValue() : MatrixValue(0, 0) {}
  MatrixValue(slong rows, slong columns) { init(&value_, rows, columns); }
  MatrixValue(MatrixValue&& other) noexcept : MatrixValue() { std::swap(value_, other.value_); }
  MatrixValue& operator=(MatrixValue&& other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~MatrixValue() { clear(&value_); }

  [[nodiscard]] slong rows() const { return value_.r; }
  [[nodiscard]] slong columns() const { return value_.c; }
  auto* operator()(slong i, slong j) { return value_.rows[i] + j; }
  const auto* operator()(slong i, slong j) const { return value_.rows[i] + j; }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }

 private:
  Struct value_;
};

using FmpzMatrix = MatrixValue<fmpz_mat_struct, fmpz_mat_init, fmpz_mat_clear>;
using BallMatrix = MatrixValue<arb_mat_struct, arb_mat_init, arb_mat_clear>;

Fmpz to_flint(const Integer& x);
FmpzMatrix to_flint(const IntegerMatrix& matrix);
Integer from_flint(const fmpz* x);
IntegerMatrix from_flint(const FmpzMatrix& matrix);
BallMatrix to_balls(const FmpzMatrix& matrix);

FmpzMatrix product(const FmpzMatrix& left, const FmpzMatrix& right);
FmpzMatrix transposed(const FmpzMatrix& matrix);
BallMatrix product(const BallMatrix& left, const BallMatrix& right, slong precision);
BallMatrix transposed(const BallMatrix& matrix);
BallMatrix stacked(const BallMatrix& top, const BallMatrix& bottom);

}  // namespace certlat::flint
