#include "tests/service_support/lattices.h"

#include <tuple>
#include <utility>

namespace certlat::testing {
namespace {

IntegerMatrix times(const IntegerMatrix& a, const IntegerMatrix& b) {
  IntegerMatrix c(a.rows(), b.columns());
  for (std::size_t i = 0; i < c.rows(); ++i) {
    for (std::size_t j = 0; j < c.columns(); ++j) {
      for (std::size_t k = 0; k < b.rows(); ++k) c(i, j) += a(i, k) * b(k, j);
    }
  }
  return c;
}

/// Bareiss's elimination. Afterwards a(k, k) is the leading minor d_k, and a(i, k) = mu_ik d_k
/// below it, if `a` was a Gram matrix. Returns false if a leading minor is not positive.
bool eliminate(IntegerMatrix& a) {
  for (std::size_t k = 0; k < a.rows(); ++k) {
    if (a(k, k) <= 0) return false;
    const Integer previous = k == 0 ? 1 : a(k - 1, k - 1);
    for (std::size_t i = k + 1; i < a.rows(); ++i) {
      for (std::size_t j = k + 1; j <= i; ++j) {
        a(i, j) = (a(i, j) * a(k, k) - a(i, k) * a(j, k)) / previous;
      }
    }
  }
  return true;
}

bool is_reduced(IntegerMatrix a, const Conditions& conditions) {
  if (!eliminate(a)) return false;
  for (std::size_t i = 1; i < a.rows(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (abs(a(i, j)) > conditions.eta * a(j, j)) return false;
    }
    const Integer kept = a(i, i) * (i == 1 ? 1 : a(i - 2, i - 2)) + a(i, i - 1) * a(i, i - 1);
    if (kept < conditions.delta * a(i - 1, i - 1) * a(i - 1, i - 1)) return false;
  }
  return true;
}

bool is_unimodular(const IntegerMatrix& square) {
  IntegerMatrix gram = times(square, square.transposed());
  return eliminate(gram) && (gram.rows() == 0 || gram.entries().back() == 1);
}

}  // namespace

IntegerMatrix knapsack(std::size_t size, int bits, unsigned seed, std::size_t dependent) {
  gmp_randclass random(gmp_randinit_lc_2exp_size, 128);
  random.seed(seed);
  IntegerMatrix rows(size + dependent, size + 1);
  for (std::size_t i = 0; i < size; ++i) {
    rows(i, 0) = random.get_z_bits(bits);
    rows(i, i + 1) = 1;
  }
  for (std::size_t i = size; i < rows.rows(); ++i) {
    for (std::size_t k = 0; k < size; ++k) {
      rows(i, k + 1) = random.get_z_bits(4);
      rows(i, 0) += rows(i, k + 1) * rows(k, 0);
    }
  }
  return rows;
}

IntegerMatrix diagonal_gram(std::size_t size) {
  IntegerMatrix gram(size, size);
  for (std::size_t i = 0; i < size; ++i) gram(i, i) = 2 + i;
  return gram;
}

Oracle oracle_for(IntegerMatrix gram) {
  return [gram = std::move(gram)](int accuracy) {
    IntegerMatrix answer = gram;
    for (Integer& entry : answer.entries()) entry = (entry << accuracy) + 1;
    return answer;
  };
}

std::string find_fault(const IntegerMatrix& input, const IntegerMatrix& gram,
                       const Reduction& reduction) {
  const auto& [basis, transform, relations] =
      std::tie(reduction.basis, reduction.transform, reduction.relations);
  if (transform.columns() != input.rows() || relations.columns() != input.rows() ||
      transform.rows() + relations.rows() != input.rows()) {
    return "the transform or the relations have the wrong shape";
  }
  if (times(transform, input) != basis) return "the transform does not give the basis";
  if (times(relations, input) != IntegerMatrix(relations.rows(), input.columns())) {
    return "a relation does not vanish";
  }
  IntegerMatrix both = transform;
  for (std::size_t i = 0; i < relations.rows(); ++i) both.append_row(relations.row(i));
  if (!is_unimodular(both)) return "the lattice has changed";
  if (!is_reduced(times(times(basis, gram), basis.transposed()), reduction.conditions)) {
    return "the basis is not reduced";
  }
  return "";
}

}  // namespace certlat::testing
