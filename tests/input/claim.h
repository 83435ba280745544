// Judges a certificate's claim by other means than the product: Hermite forms and rational
// Gram-Schmidt.
#pragma once

#include "client/certificates/record.h"
#include "client/oracles/flint.h"

namespace certlat::certificates {

inline IntegerMatrix times(const IntegerMatrix& left, const IntegerMatrix& right) {
  return flint::from_flint(flint::product(flint::to_flint(left), flint::to_flint(right)));
}

/// Without its zero rows.
inline IntegerMatrix hermite_form(const IntegerMatrix& rows) {
  flint::FmpzMatrix form = flint::to_flint(rows);
  if (!rows.entries().empty()) fmpz_mat_hnf(form, flint::to_flint(rows));
  const IntegerMatrix all = flint::from_flint(form);
  IntegerMatrix result(0, rows.columns());
  for (slong i = 0; i < form.rows(); ++i) {
    if (!fmpz_mat_is_zero_row(form, i)) result.append_row(all.row(i));
  }
  return result;
}

inline bool is_reduced(const IntegerMatrix& basis, const IntegerMatrix& form,
                       const Conditions& conditions) {
  const IntegerMatrix gram = times(times(basis, form), basis.transposed());
  RationalMatrix r(gram.rows(), gram.rows());
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      r(i, j) = gram(i, j);
      for (std::size_t k = 0; k < j; ++k) r(i, j) -= r(i, k) * r(j, k) / r(k, k);
      if (j < i && abs(r(i, j)) > conditions.eta * r(j, j)) return false;
    }
    if (r(i, i) <= 0) return false;
    if (i == 0) continue;
    const Rational& above = r(i - 1, i - 1);
    if (conditions.delta * above > r(i, i) + r(i, i - 1) * r(i, i - 1) / above) return false;
  }
  return true;
}

/// For an oracle's answer it tries the centre and the first 64 corners of the box.
inline bool claim_is_refuted(const Record& record) {
  const std::size_t size = record.generators.columns();
  if (record.generators.rows() == 0) return record.basis.rows() != 0;
  const auto* exact = std::get_if<ExactForm>(&record.form);
  const IntegerMatrix form = exact != nullptr ? exact->gram : IntegerMatrix::identity(size);
  if (hermite_form(times(record.generators, form)) != hermite_form(times(record.basis, form))) {
    return true;
  }
  if (std::holds_alternative<UnaskedOracle>(record.form)) return record.basis.rows() != 0;
  const auto* answer = std::get_if<OracleAnswer>(&record.form);
  if (answer == nullptr) return !is_reduced(record.basis, form, record.conditions);

  for (unsigned corner = 0; corner < 64; ++corner) {
    IntegerMatrix moved = answer->gram;
    unsigned signs = corner;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j <= i; ++j, signs /= 2) {
        moved(j, i) = moved(i, j) += signs % 2 == 0 ? 1 : -1;
      }
    }
    if (!is_reduced(record.basis, moved, record.conditions)) return true;
  }
  return !is_reduced(record.basis, answer->gram, record.conditions);
}

}  // namespace certlat::certificates
