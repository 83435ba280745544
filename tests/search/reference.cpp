#include "tests/search/reference.h"

#include <algorithm>
#include <utility>

namespace certlat::test {

Reference::Reference(IntegerMatrix basis, IntegerMatrix gram)
    : basis_(std::move(basis)), gram_(std::move(gram)), mu_(basis_.rows(), basis_.rows()) {
  for (std::size_t i = 0; i < basis_.rows(); ++i) {
    RationalVector star(basis_.row(i).begin(), basis_.row(i).end());
    for (std::size_t j = 0; j < i; ++j) {
      mu_(i, j) = product(star, stars_[j]) / norms_[j];
      for (std::size_t c = 0; c < star.size(); ++c) star[c] -= mu_(i, j) * stars_[j][c];
    }
    norms_.push_back(product(star, star));
    stars_.push_back(star);
  }
}

Rational Reference::product(const RationalVector& a, const RationalVector& b) const {
  Rational sum;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (gram_.rows() == 0) sum += a[i] * b[i];
    for (std::size_t j = 0; j < gram_.rows(); ++j) sum += a[i] * gram_(i, j) * b[j];
  }
  return sum;
}

Rational Reference::distance(std::span<const Integer> vector, RationalVector target) const {
  target.resize(vector.size());
  for (std::size_t i = 0; i < vector.size(); ++i) target[i] -= vector[i];
  return product(target, target);
}

void Reference::walk(RationalVector centres, std::size_t begin, std::size_t end,
                     const Rational& slack, IntegerVector& x, const Visit& visit) const {
  if (end == begin) return visit(x, slack);
  const std::size_t k = end - 1;
  Integer below;
  mpz_fdiv_q(below.get_mpz_t(), centres[k].get_num_mpz_t(), centres[k].get_den_mpz_t());
  for (const int step : {-1, 1}) {
    for (x[k] = step < 0 ? below : below + 1;; x[k] += step) {
      const Rational rest = slack - norms_[k] * (centres[k] - x[k]) * (centres[k] - x[k]);
      if (rest < 0) break;
      RationalVector next = centres;
      for (std::size_t j = begin; j < k; ++j) next[j] -= x[k] * mu_(k, j);
      walk(std::move(next), begin, k, rest, x, visit);
    }
  }
}

Distances Reference::around(const RationalVector& target, const Rational& radius) const {
  RationalVector centres;
  Rational slack = radius - product(target, target);
  for (std::size_t j = 0; j < norms_.size(); ++j) {
    centres.emplace_back(product(target, stars_[j]) / norms_[j]);
    slack += centres[j] * centres[j] * norms_[j];
  }
  Distances found;
  IntegerVector coefficients(norms_.size());
  walk(centres, 0, norms_.size(), slack, coefficients,
       [&](const IntegerVector& x, const Rational& rest) {
         IntegerMatrix row(0, x.size());
         row.append_row(x);
         found[rows_of(test::product(row, basis_))[0]] = radius - rest;
       });
  return found;
}

Distances Reference::up_to(const Rational& radius) const {
  Distances found = around(RationalVector(basis_.columns()), radius);
  found.erase(found.find(IntegerVector(basis_.columns())), found.end());
  return found;
}

bool Reference::block_beats(std::size_t begin, std::size_t end, const Rational& factor) const {
  const Rational radius = factor * norms_[begin];
  bool beats = false;
  IntegerVector x(end);
  walk(RationalVector(end), begin, end, radius, x,
       [&](const IntegerVector& /*x*/, const Rational& rest) {
         beats |= rest > 0 && rest < radius;
       });
  return beats;
}

Distances least(const Distances& distances) {
  Distances best;
  for (const auto& [vector, distance] : distances) {
    if (!best.empty() && distance < best.begin()->second) best.clear();
    if (best.empty() || distance == best.begin()->second) best[vector] = distance;
  }
  return best;
}

IntegerMatrix product(const IntegerMatrix& a, const IntegerMatrix& b) {
  IntegerMatrix result(a.rows(), b.columns());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = 0; k < b.rows(); ++k) {
      for (std::size_t j = 0; j < b.columns(); ++j) result(i, j) += a(i, k) * b(k, j);
    }
  }
  return result;
}

std::vector<IntegerVector> rows_of(const IntegerMatrix& matrix) {
  std::vector<IntegerVector> rows;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    rows.emplace_back(matrix.row(i).begin(), matrix.row(i).end());
  }
  return rows;
}

OracleForm noisy_oracle(const IntegerMatrix& gram, int scale, int best_accuracy) {
  return {[=](int accuracy) -> OracleReply {
    if (accuracy > best_accuracy) return Refusal{best_accuracy};
    Random random(accuracy);
    IntegerMatrix reply = gram;
    for (std::size_t i = 0; i < gram.rows(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const Integer scaled = gram(i, j) << accuracy;
        const Integer floor = scaled >> scale;
        reply(i, j) = reply(j, i) = floor + random.between((floor << scale) == scaled ? -1 : 0, 1);
      }
    }
    return reply;
  }};
}

Integer Random::integer(long bits) {
  Integer value;
  for (long have = 0; have < bits; have += 32) value = (value << 32) + between(0, 0xffffffff);
  return (value >> (-bits & 31)) * (2 * between(0, 1) - 1);
}

IntegerMatrix Random::basis(std::size_t rows, std::size_t columns, long bits) {
  IntegerMatrix matrix(rows, columns);
  for (Integer& entry : matrix.entries()) entry = integer(bits);
  // Modulo 2 it is a unit triangle.
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = i; j < rows; ++j) matrix(i, j) = 2 * (matrix(i, j) / 2) + (i == j ? 1 : 0);
  }
  return matrix;
}

IntegerMatrix Random::hard_basis(std::size_t size) {
  const auto bits = static_cast<long>(6 * size);
  IntegerMatrix matrix = IntegerMatrix::identity(size);
  matrix(0, 0) = (Integer(1) << bits) + abs(integer(bits));
  for (std::size_t i = 1; i < size; ++i) matrix(i, 0) = integer(bits);
  return matrix;
}

IntegerMatrix Random::disguise(IntegerMatrix basis, std::size_t extra) {
  for (; extra > 0; --extra) basis.append_row(IntegerVector(basis.columns()));
  const auto last = static_cast<long>(basis.rows()) - 1;
  for (long step = 0; step < 8 * last; ++step) {
    const std::size_t to = size(0, last);
    const std::size_t from = size(0, last);
    const Integer multiple = to == from ? 0 : integer(4);
    for (std::size_t j = 0; j < basis.columns(); ++j) basis(to, j) += multiple * basis(from, j);
  }
  return basis;
}

}  // namespace certlat::test
