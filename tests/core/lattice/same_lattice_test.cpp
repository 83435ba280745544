#include <gtest/gtest.h>

#include "core/lattice/generators.h"
#include "core/lattice/hermite.h"
#include "core/lattice/same_lattice.h"
#include "core/reduce.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

/// 1 modulo each of the `count` largest primes below 2^21, so it passes if the bound is too low.
Integer false_unit(int count) {
  Integer product = 1;
  for (Integer candidate = 1 << 21; count > 0; --candidate) {
    if (mpz_probab_prime_p(candidate.get_mpz_t(), 20) == 0) continue;
    product *= candidate;
    --count;
  }
  return product + 1;
}

TEST(SameLattice, AcceptsExactlyTheUnimodularTransforms) {
  samples::Random random(18);
  const Environment environment;
  Job job(environment);
  for (int trial = 0; trial < 150; ++trial) {
    // Triangular, dense and dependent generators each get another bound on the determinant.
    IntegerMatrix rows = random.any_basis(7);
    if (trial % 3 == 0)
      rows = exact::stacked(rows, exact::times(random.matrix(2, rows.rows(), 30), rows));
    const Reduction answer =
        samples::answer_of(reduce({rows}, {.guarantee = Guarantee::kPath, .want_transform = true}));
    IntegerMatrix transform = exact::stacked(answer.transform, answer.relations);
    const Checkpoint start = starting_point(rows, true);
    const std::optional<Checkpoint> next = apply_if_unimodular(transform, start, job);
    ASSERT_TRUE(next) << rows;
    EXPECT_EQ(next->generators, exact::times(transform, rows));
    EXPECT_EQ(next->transform, transform);

    const Integer index = trial % 10 == 0 ? 2 : false_unit(trial % 10);
    for (Integer& entry : transform.row(random.between(0, rows.rows() - 1))) entry *= index;
    EXPECT_FALSE(apply_if_unimodular(transform, start, job)) << rows;
  }
}

// The image is tiny, but only because its rows are dependent.
TEST(SameLattice, ASmallImageOfDependentRowsProvesNothing) {
  const Environment environment;
  Job job(environment);
  const Integer unit = false_unit(4);
  IntegerMatrix transform = IntegerMatrix::identity(4);
  transform(1, 1) = unit;
  transform(1, 0) = 1 - unit;
  EXPECT_FALSE(apply_if_unimodular(transform, starting_point({{1}, {1}, {1}, {1}}, false), job));
}

TEST(Hermite, GivesOneBasisWithOrWithoutATransform) {
  samples::Random random(19);
  const Environment environment;
  Job job(environment);
  for (int trial = 0; trial < 100; ++trial) {
    const std::size_t size = random.between(1, 6);
    IntegerMatrix moduli(size, size);
    const Integer common = 12 * (abs(random.integer(40)) + 1);
    for (std::size_t c = 0; c < size; ++c)
      moduli(c, c) = trial % 2 == 0 ? common : 2 * random.integer(5) + 1;
    IntegerMatrix others = random.matrix(random.between(1, 8), size, 50);
    for (Integer& entry : others.entries()) entry *= trial % 4 + 1;
    const IntegerMatrix rows = exact::stacked(others, moduli);

    const Checkpoint full = modular_hermite_basis(starting_point(rows, true), job).value();
    EXPECT_EQ(modular_hermite_basis(starting_point(rows, false), job).value().generators,
              full.generators);
    EXPECT_EQ(full.generators.rows(), size);
    EXPECT_EQ(exact::times(full.transform, rows), full.generators);
    EXPECT_EQ(exact::times(full.relations, rows), IntegerMatrix(others.rows(), size));
    EXPECT_EQ(abs(exact::determinant(exact::stacked(full.transform, full.relations))), 1);
  }
}

}  // namespace
}  // namespace certlat::core
