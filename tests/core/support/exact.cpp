#include "tests/core/support/exact.h"

#include <algorithm>

namespace certlat {

std::ostream& operator<<(std::ostream& out, const IntegerMatrix& matrix) {
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    out << "\n[";
    for (const Integer& entry : matrix.row(i)) out << ' ' << entry;
    out << " ]";
  }
  return out;
}

namespace exact {

Rational power_of_two(long exponent) {
  return exponent >= 0 ? Rational(Rational(1) << exponent) : Rational(Rational(1) >> -exponent);
}

RationalMatrix rationals(const IntegerMatrix& matrix, const Rational& scale) {
  RationalMatrix result(matrix.rows(), matrix.columns());
  std::ranges::transform(matrix.entries(), result.entries().begin(),
                         [&](const Integer& entry) { return Rational(entry * scale); });
  return result;
}

IntegerMatrix times(const IntegerMatrix& left, const IntegerMatrix& right) {
  IntegerMatrix result(left.rows(), right.columns());
  for (std::size_t i = 0; i < left.rows(); ++i) {
    for (std::size_t k = 0; k < right.rows(); ++k) {
      if (left(i, k) == 0) continue;
      for (std::size_t j = 0; j < right.columns(); ++j) {
        mpz_addmul(result(i, j).get_mpz_t(), left(i, k).get_mpz_t(), right(k, j).get_mpz_t());
      }
    }
  }
  return result;
}

IntegerMatrix stacked(IntegerMatrix top, const IntegerMatrix& bottom) {
  for (std::size_t i = 0; i < bottom.rows(); ++i) top.append_row(bottom.row(i));
  return top;
}

Integer determinant(IntegerMatrix matrix) {
  const std::size_t size = matrix.rows();
  Integer last = 1;
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t i = k + 1; i < size && matrix(k, k) == 0; ++i) {
      for (std::size_t j = k; j < size; ++j) matrix(k, j) += matrix(i, j);
    }
    if (matrix(k, k) == 0) return 0;
    for (std::size_t i = k + 1; i < size; ++i) {
      for (std::size_t j = k + 1; j < size; ++j) {
        matrix(i, j) = (matrix(i, j) * matrix(k, k) - matrix(i, k) * matrix(k, j)) / last;
      }
    }
    last = matrix(k, k);
  }
  return last;
}

namespace {

/// Returns the common denominator.
Integer clear_denominators(const RationalMatrix& matrix, IntegerMatrix& scaled) {
  Integer common = 1;
  for (const Rational& entry : matrix.entries()) common = lcm(common, entry.get_den());
  scaled = IntegerMatrix(matrix.rows(), matrix.columns());
  std::ranges::transform(matrix.entries(), scaled.entries().begin(),
                         [&](const Rational& entry) { return Integer(entry * common); });
  return common;
}

}  // namespace

RationalMatrix gram(const IntegerMatrix& rows, const RationalMatrix& form) {
  IntegerMatrix scaled;
  const Integer common = clear_denominators(form, scaled);
  return rationals(times(times(rows, scaled), rows.transposed()), Rational(1) / common);
}

RationalMatrix gram(const IntegerMatrix& rows) { return rationals(times(rows, rows.transposed())); }

// Fraction-free elimination leaves minors in the matrix, and mu and the norms are their quotients.
Orthogonalised::Orthogonalised(const RationalMatrix& gram) : mu(gram.rows(), gram.rows()) {
  IntegerMatrix minors;
  const Integer common = clear_denominators(gram, minors);
  Integer last = 1;
  for (std::size_t k = 0; k < gram.rows(); ++k) {
    norms.emplace_back(Rational(minors(k, k)) / (last * common));
    if (norms.back() <= 0) return;
    for (std::size_t i = k + 1; i < gram.rows(); ++i) {
      mu(i, k) = Rational(minors(i, k)) / minors(k, k);
      for (std::size_t j = k + 1; j <= i; ++j) {
        minors(i, j) = (minors(i, j) * minors(k, k) - minors(i, k) * minors(j, k)) / last;
      }
    }
    last = minors(k, k);
  }
}

Rational Orthogonalised::projected(std::size_t k, std::size_t j) const {
  Rational sum = norms[k];
  for (std::size_t i = j; i < k; ++i) sum += mu(k, i) * mu(k, i) * norms[i];
  return sum;
}

std::string why_not_reduced(const RationalMatrix& gram, const Conditions& conditions) {
  const Orthogonalised data(gram);
  for (std::size_t k = 0; k < data.norms.size(); ++k) {
    const std::string row = " in row " + std::to_string(k);
    if (data.norms[k] <= 0) return "no positive norm" + row;
    for (std::size_t j = 0; j < k; ++j) {
      if (abs(data.mu(k, j)) > conditions.eta) return "a large mu" + row;
    }
    if (k > 0 && data.projected(k, k - 1) < conditions.delta * data.norms[k - 1]) {
      return "no Lovász condition" + row;
    }
  }
  return {};
}

std::string why_wrong(const Reduction& answer, const IntegerMatrix& generators,
                      const RationalMatrix& form) {
  const IntegerMatrix whole = stacked(answer.transform, answer.relations);
  if (whole.rows() != generators.rows() || abs(determinant(whole)) != 1) return "not unimodular";
  if (times(answer.transform, generators) != answer.basis)
    return "the transform is another basis's";
  IntegerMatrix scaled;
  clear_denominators(form, scaled);
  const IntegerMatrix images = times(times(answer.relations, generators), scaled);
  if (images != IntegerMatrix(images.rows(), images.columns())) return "a relation does not hold";
  return why_not_reduced(gram(answer.basis, form), answer.conditions);
}

void replay(const Step& step, IntegerMatrix& rows) {
  if (step.kind == Step::Kind::kSubtract) {
    for (std::size_t c = 0; c < rows.columns(); ++c)
      rows(step.row, c) -= step.multiple * rows(step.other, c);
    return;
  }
  for (std::size_t j = step.row; j > step.other; --j)
    std::ranges::swap_ranges(rows.row(j - 1), rows.row(j));
}

IntegerMatrix textbook_lll(IntegerMatrix basis, const Rational& delta) {
  for (std::size_t k = 1; k < basis.rows();) {
    IntegerMatrix prefix(0, basis.columns());
    for (std::size_t i = 0; i <= k; ++i) prefix.append_row(basis.row(i));
    Orthogonalised data(gram(prefix));
    for (std::size_t j = k; j-- > 0;) {
      const Rational raised = data.mu(k, j) + Rational(1, 2);
      Integer multiple;
      mpz_fdiv_q(multiple.get_mpz_t(), raised.get_num_mpz_t(), raised.get_den_mpz_t());
      for (std::size_t c = 0; c < basis.columns(); ++c) basis(k, c) -= multiple * basis(j, c);
      for (std::size_t i = 0; i < j; ++i) data.mu(k, i) -= multiple * data.mu(j, i);
      data.mu(k, j) -= multiple;
    }
    if (data.projected(k, k - 1) >= delta * data.norms[k - 1]) {
      ++k;
    } else {
      std::ranges::swap_ranges(basis.row(k), basis.row(k - 1));
      k = std::max<std::size_t>(k - 1, 1);
    }
  }
  return basis;
}

}  // namespace exact
}  // namespace certlat
