#include <gtest/gtest.h>

#include "core/heuristic/digit_matrix.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

using heuristic::DigitMatrix;

void expect_exact_product(const IntegerMatrix& left, const IntegerMatrix& right,
                          InstructionSet set) {
  const Environment environment{.threads = 2, .instruction_set = set};
  Job job(environment);
  const heuristic::Machine machine(job);
  const DigitMatrix result =
      product(DigitMatrix(left, machine), DigitMatrix(right, machine), machine);
  EXPECT_TRUE(result.integers(machine) == exact::times(left, right));
}

TEST(DigitMatrix, ProductsAreExactAtEverySize) {
  samples::Random random(17);
  for (const InstructionSet set : samples::instruction_sets()) {
    for (const std::size_t bits : {0, 1, 19, 20, 21, 64, 400, 40'000}) {
      const std::size_t most = bits > 1000 ? 8 : 35;
      const std::size_t inner = random.between(1, most);
      IntegerMatrix left = random.matrix(random.between(1, most), inner, bits);
      IntegerMatrix right = random.matrix(inner, random.between(1, most), bits + 30);
      for (std::size_t i = 0; i < left.rows(); ++i) left(i, 0) <<= 77;
      for (std::size_t i = 0; i < right.rows(); ++i) right(i, 0) <<= 130;
      expect_exact_product(left, right, set);
    }
  }
}

// Digits that are all large and of one sign are the worst case for both methods in doubles.
TEST(DigitMatrix, ProductsAreExactWhenNothingCancels) {
  for (const auto& [inner, digits] : {std::pair{900UL, 40}, {12UL, 4000}}) {
    Integer worst;
    for (int q = 0; q < digits; ++q)
      worst = (worst << heuristic::kDigitBits) + (1 << (heuristic::kDigitBits - 1)) - 1;
    IntegerMatrix left(2, inner);
    std::ranges::fill(left.entries(), worst);
    expect_exact_product(left, left.transposed(), best_instruction_set());
  }
}

}  // namespace
}  // namespace certlat::core
