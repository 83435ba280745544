#include "client/oracles/flint.h"

namespace certlat::flint {

Fmpz to_flint(const Integer& x) {
  Fmpz result;
  fmpz_set_mpz(result, x.get_mpz_t());
  return result;
}

FmpzMatrix to_flint(const IntegerMatrix& matrix) {
  FmpzMatrix result(static_cast<slong>(matrix.rows()), static_cast<slong>(matrix.columns()));
  for (slong i = 0; i < result.rows(); ++i) {
    for (slong j = 0; j < result.columns(); ++j) {
      fmpz_set_mpz(result(i, j), matrix(i, j).get_mpz_t());
    }
  }
  return result;
}

Integer from_flint(const fmpz* x) {
  Integer result;
  if (!fmpz_is_zero(x)) fmpz_get_mpz(result.get_mpz_t(), x);
  return result;
}

IntegerMatrix from_flint(const FmpzMatrix& matrix) {
  IntegerMatrix result(matrix.rows(), matrix.columns());
  for (slong i = 0; i < matrix.rows(); ++i) {
    for (slong j = 0; j < matrix.columns(); ++j) result(i, j) = from_flint(matrix(i, j));
  }
  return result;
}

BallMatrix to_balls(const FmpzMatrix& matrix) {
  BallMatrix result(matrix.rows(), matrix.columns());
  arb_mat_set_fmpz_mat(result, matrix);
  return result;
}

FmpzMatrix product(const FmpzMatrix& left, const FmpzMatrix& right) {
  FmpzMatrix result(left.rows(), right.columns());
  if (!fmpz_mat_is_empty(result) && left.columns() > 0) fmpz_mat_mul(result, left, right);
  return result;
}

FmpzMatrix transposed(const FmpzMatrix& matrix) {
  FmpzMatrix result(matrix.columns(), matrix.rows());
  fmpz_mat_transpose(result, matrix);
  return result;
}

BallMatrix product(const BallMatrix& left, const BallMatrix& right, slong precision) {
  BallMatrix result(left.rows(), right.columns());
  arb_mat_mul(result, left, right, precision);
  return result;
}

BallMatrix transposed(const BallMatrix& matrix) {
  BallMatrix result(matrix.columns(), matrix.rows());
  arb_mat_transpose(result, matrix);
  return result;
}

BallMatrix stacked(const BallMatrix& top, const BallMatrix& bottom) {
  BallMatrix result(top.rows() + bottom.rows(), top.columns());
  for (slong i = 0; i < result.rows(); ++i) {
    for (slong j = 0; j < result.columns(); ++j) {
      arb_set(result(i, j), i < top.rows() ? top(i, j) : bottom(i - top.rows(), j));
    }
  }
  return result;
}

}  // namespace certlat::flint
