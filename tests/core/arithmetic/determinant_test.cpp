#include <gtest/gtest.h>

#include "core/arithmetic/determinant.h"
#include "core/arithmetic/product.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

TEST(Determinant, TellsUnitsFromEverythingElse) {
  samples::Random random(6);
  for (const InstructionSet set : samples::instruction_sets()) {
    const Environment environment{.threads = 2, .instruction_set = set};
    Job job(environment);
    for (std::size_t trial = 0; trial < 80; ++trial) {
      const std::size_t size = random.between(1, 14);
      const int determinant = static_cast<int>(trial % 5) - 2;
      IntegerMatrix matrix = IntegerMatrix::identity(size);
      matrix(0, 0) = determinant;
      matrix = random.mixed(matrix, trial % 2 * 8 * size, random.between(1, 30));
      EXPECT_EQ(has_unit_determinant(matrix, static_cast<Bits>(random.between(1, 300)), job),
                std::abs(determinant) == 1)
          << matrix;
      EXPECT_EQ(probable_rank(matrix, job), determinant == 0 ? size - 1 : size) << matrix;
    }
  }
}

// The determinant is 1 modulo each of the first primes, so one prime too few would pass it.
TEST(Determinant, UsesEnoughPrimesForItsBound) {
  const Environment environment;
  Job job(environment);
  Integer product = 1;
  for (Integer prime = 1 << 21; bit_length(product) < 700;) {
    do {
      --prime;
    } while (mpz_probab_prime_p(prime.get_mpz_t(), 20) == 0);
    product *= prime;
    IntegerMatrix matrix = IntegerMatrix::identity(6);
    matrix(2, 2) = product + 1;
    EXPECT_FALSE(has_unit_determinant(matrix, bit_length(product), job));
  }
}

TEST(Determinant, SignsMustAgreeAcrossPrimes) {
  const Environment environment;
  Job job(environment);
  const Integer p = 2097143;
  const Integer q = 2097133;
  Integer inverse;
  mpz_invert(inverse.get_mpz_t(), p.get_mpz_t(), q.get_mpz_t());
  IntegerMatrix matrix = IntegerMatrix::identity(6);
  matrix(0, 0) = 1 - 2 * p * inverse;  // 1 modulo p, and -1 modulo q.
  EXPECT_FALSE(has_unit_determinant(matrix, 0, job));
}

TEST(ExactProduct, AgreesWithTheTextbook) {
  samples::Random random(7);
  const Environment environment{.threads = 2};
  Job job(environment);
  for (int trial = 0; trial < 200; ++trial) {
    const std::size_t inner = random.between(0, 9);
    const IntegerMatrix left = random.matrix(random.between(0, 9), inner, random.between(48, 66));
    const IntegerMatrix right =
        random.matrix(inner, random.between(0, 9), random.between(1, 3) * 25 + 1);
    EXPECT_EQ(exact_product(left, right, job), exact::times(left, right));
  }
}

}  // namespace
}  // namespace certlat::core
