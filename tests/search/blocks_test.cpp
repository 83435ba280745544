#include <algorithm>
#include <chrono>

#include "core/reduce.h"
#include "core/search/search.h"
#include "core/verify.h"
#include "tests/search/reference.h"

namespace certlat::test {
namespace {

bool is_block_reduced(const IntegerMatrix& basis, const IntegerMatrix& gram, std::size_t size,
                      const Rational& delta) {
  const Reference reference(basis, gram);
  for (std::size_t k = 0; k < basis.rows(); ++k) {
    if (reference.block_beats(k, std::min(k + size, basis.rows()), delta)) return false;
  }
  return true;
}

void expect_reduced_basis_of(const Reduction& reduction, const Lattice& lattice) {
  EXPECT_EQ(product(reduction.transform, lattice.generators), reduction.basis);
  // Integer rows generate all integer vectors just if their reduced basis is of unit vectors.
  IntegerMatrix square = reduction.transform;
  for (const IntegerVector& row : rows_of(reduction.relations)) square.append_row(row);
  const IntegerMatrix units = answer(core::reduce({square}, {})).basis;
  EXPECT_EQ(product(units, units.transposed()), IntegerMatrix::identity(lattice.generators.rows()));
  EXPECT_FALSE(
      answer(core::verify({reduction.basis, lattice.form}, {reduction.conditions})).violation);
}

TEST(Blocks, MeetTheConditionInExactArithmetic) {
  int beyond_lll = 0;
  for (unsigned seed = 0; seed < 26; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t rank = seed < 2 ? 1 + seed : random.size(8, 16);
    const IntegerMatrix root = random.basis(rank, rank, 3);
    const IntegerMatrix gram = seed % 3 == 0 ? IntegerMatrix() : product(root, root.transposed());
    Lattice lattice{random.disguise(random.hard_basis(rank), seed % 2)};
    if (seed % 3 == 1) lattice.form = ExactForm{gram};
    if (seed % 3 == 2) lattice.form = noisy_oracle(gram, 5);
    ReduceOptions options{.want_transform = true, .block_size = random.size(2, 20)};
    if (seed % 4 == 0) options.conditions.delta = seed % 8 == 0 ? 1 - 0x1p-40 : 0.75;
    const Rational& delta = options.conditions.delta;

    const Reduction reduction = answer(core::reduce_blocks(lattice, options));
    EXPECT_EQ(reduction.block_size, options.block_size);
    EXPECT_TRUE(is_block_reduced(reduction.basis, gram, options.block_size, delta));
    if (seed % 3 == 2) lattice.form = ExactForm{gram};
    expect_reduced_basis_of(reduction, lattice);
    const IntegerMatrix lll = answer(core::reduce(lattice, {options.conditions})).basis;
    if (!is_block_reduced(lll, gram, options.block_size, delta)) ++beyond_lll;
  }
  EXPECT_GT(beyond_lll, 5);
}

// b_0 + b_1 + b_2 is the shortest vector, by a margin that only the proof can see.
TEST(Blocks, RepairWhatTheToursMiss) {
  const Integer unit = Integer(1) << 200;
  for (const int side : {-1, 0, 1}) {
    const Rational delta = 1 - Rational(3) / (Integer(1) << 100);
    const Integer off = -unit / 3 - (Integer(1) << 99) * (side + 1) * 2 + (side < 0 ? 9 : 0);
    const IntegerMatrix gram = {{unit, off, off}, {off, unit, off}, {off, off, unit}};
    const Reduction reduction = answer(core::reduce_blocks(
        {IntegerMatrix::identity(3), ExactForm{gram}}, {.conditions = {delta}, .block_size = 3}));
    EXPECT_EQ(is_block_reduced(IntegerMatrix::identity(3), gram, 3, delta), side < 0);
    EXPECT_TRUE(is_block_reduced(reduction.basis, gram, 3, delta));
  }
}

TEST(Blocks, CrossGapsBeyondTheRangeOfDoubles) {
  Random random(5);
  IntegerMatrix basis(24, 24);
  for (const std::size_t corner : {0, 12}) {
    const IntegerMatrix part = random.hard_basis(12);
    for (std::size_t i = 0; i < 144; ++i) {
      basis(corner + i / 12, corner + i % 12) = part.entries()[i] << (200 * corner);
    }
  }
  const Lattice lattice{random.disguise(basis)};
  const Reduction reduction =
      answer(core::reduce_blocks(lattice, {.want_transform = true, .block_size = 10}));
  expect_reduced_basis_of(reduction, lattice);
  EXPECT_TRUE(is_block_reduced(reduction.basis, {}, 10, reduction.conditions.delta));
}

TEST(Blocks, AreTheSameOnAnyThreads) {
  const Lattice lattice{Random(2).hard_basis(40)};
  EXPECT_EQ(answer(core::reduce_blocks(lattice, {.block_size = 30})).basis,
            answer(core::reduce_blocks(lattice, {.block_size = 30}, {.threads = 3})).basis);
}

TEST(Blocks, LeaveAReducedBasisAtTheTimeLimit) {
  const Lattice lattice{Random(3).basis(70, 70, 8)};
  const ReduceOptions options{.want_transform = true, .block_size = 70};
  // Doubling the limit until LLL fits keeps the test independent of the machine's speed.
  for (std::chrono::milliseconds limit{1};; limit *= 2) {
    const auto outcome = core::reduce_blocks(lattice, options,
                                             {.deadline = core::Environment::Clock::now() + limit});
    if (const auto* failure = std::get_if<Failure>(&outcome)) {
      ASSERT_EQ(failure->reason, Reason::kTimeLimit);
      continue;
    }
    EXPECT_EQ(answer(outcome).block_size, 0);
    expect_reduced_basis_of(answer(outcome), lattice);
    break;
  }
}

TEST(Blocks, RefuseWhatTheyCannotProve) {
  const Lattice plane{IntegerMatrix::identity(2)};
  EXPECT_EQ(reason(core::reduce_blocks(plane, {.block_size = 1})), Reason::kInvalidInput);
  EXPECT_EQ(reason(core::reduce_blocks(plane, {.guarantee = Guarantee::kPath, .block_size = 2})),
            Reason::kInvalidInput);
  EXPECT_EQ(answer(core::reduce_blocks({{{0, 0}}}, {.block_size = 5})).basis.rows(), 0);
}

}  // namespace
}  // namespace certlat::test
