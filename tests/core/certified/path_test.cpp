#include <gtest/gtest.h>

#include <array>

#include "core/reduce.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

TEST(Path, EqualsTextbookLllEntryForEntryFromAnyPrecision) {
  samples::Random random(13);
  std::uint64_t ties = 0;
  for (int trial = 0; trial < 60; ++trial) {
    // Tiny entries make exact ties common.
    const IntegerMatrix basis = trial % 2 == 0
                                    ? random.any_basis(5)
                                    : random.mixed(random.qary(random.between(2, 8), 1), 12, 1);
    const Rational delta = std::array{Rational(3, 4), Rational(99, 100), Rational(1, 2)}[trial % 3];
    const IntegerMatrix expected = exact::textbook_lll(basis, delta);
    for (const InstructionSet set : samples::instruction_sets()) {
      for (const int precision : {2, 53, 106, 107, 300}) {
        const ReduceOptions options{
            {delta, Rational(1, 2)}, {.initial_precision = precision}, Guarantee::kPath};
        const Reduction answer =
            samples::answer_of(reduce({basis}, options, {.instruction_set = set}));
        ASSERT_EQ(answer.basis, expected) << "precision " << precision << basis;
        ties += answer.trace.back().ties;
      }
    }
  }
  EXPECT_GT(ties, 100);
}

// Replays the steps, and checks in exact arithmetic that each move is one that LLL would make.
TEST(Path, EveryMoveIsOneOfExactLll) {
  samples::Random random(14);
  const Rational delta = Conditions{}.delta;
  const Rational eta = Conditions{}.eta;
  for (int trial = 0; trial < 25; ++trial) {
    IntegerMatrix rows = trial % 6 == 0 ? random.knapsack(3, 1600) : random.any_basis(5);
    RationalMatrix form = exact::rationals(IntegerMatrix::identity(rows.columns()));
    Lattice lattice{rows};
    if (trial % 4 == 0) {
      form = random.real_form(rows.columns());
      lattice.form = samples::worst_oracle(form, 0);
    }
    Environment environment;
    environment.observer.on_step = [&](const Step& step) {
      ASSERT_NE(step.kind, Step::Kind::kDrop);
      if (step.kind == Step::Kind::kMove) {
        const exact::Orthogonalised data(exact::gram(rows, form));
        for (std::size_t j = 0; j < step.row; ++j) EXPECT_LE(abs(data.mu(step.row, j)), eta);
        for (std::size_t j = step.other; j < step.row; ++j)
          EXPECT_LT(data.projected(step.row, j), delta * data.norms[j]);
      }
      exact::replay(step, rows);
    };
    const Reduction answer =
        samples::answer_of(reduce(lattice, {.guarantee = Guarantee::kPath}, environment));
    EXPECT_EQ(answer.basis, rows);
  }
}

// vol(b_1 ... b_k) <= (delta - 1/4)^(-(d - k) k / 4) vol(L)^(k / d), raised to the power 4 d.
TEST(Path, ThePapersProposition1Holds) {
  const auto power = [](const Rational& base, std::size_t exponent) {
    Rational result = 1;
    for (std::size_t i = 0; i < exponent; ++i) result *= base;
    return result;
  };
  samples::Random random(15);
  for (int trial = 0; trial < 30; ++trial) {
    const Conditions conditions{trial % 2 == 0 ? Rational(99, 100) : Rational(3, 10),
                                Rational(1, 2)};
    const Reduction answer =
        samples::answer_of(reduce({random.knapsack(7, 60)}, {conditions, {}, Guarantee::kPath}));
    const std::vector<Rational> norms = exact::Orthogonalised(exact::gram(answer.basis)).norms;
    const std::size_t d = norms.size();
    Rational whole = 1;
    for (const Rational& norm : norms) whole *= norm;
    Rational part = 1;
    for (std::size_t k = 1; k <= d; ++k) {
      part *= norms[k - 1];
      EXPECT_LE(power(part, 2 * d) * power(conditions.delta - Rational(1, 4), (d - k) * k * d),
                power(whole, 2 * k));
    }
  }
}

TEST(Path, ClimbsTheWholeLadderWithoutLosingWork) {
  samples::Random random(16);
  IntegerMatrix basis = random.steep(36);
  std::ranges::swap_ranges(basis.row(0), basis.row(1));
  for (std::size_t c = 0; c < 36; ++c) basis(0, c) += 3 * basis(1, c);
  ReduceOptions options{.conditions = {.delta = Rational(3, 10)}, .guarantee = Guarantee::kPath};
  const Trace trace = samples::answer_of(reduce({basis}, options)).trace;
  ASSERT_EQ(trace.size(), 3);
  EXPECT_EQ(trace[1].arithmetic, Arithmetic::kDoubleDouble);
  EXPECT_EQ(trace[2].arithmetic, Arithmetic::kMpfrInterval);
  EXPECT_GT(trace[0].exchanges, 0);
  EXPECT_EQ(trace[1].exchanges + trace[2].exchanges, 0);

  options.ladder.max_precision = 106;
  EXPECT_EQ(std::get<Failure>(reduce({basis}, options)).reason, Reason::kPrecisionLimit);
}

TEST(Path, DoublesSpanGapsBeyondTheirRange) {
  samples::Random random(27);
  for (const long slope : {250, 599, 901, 1080, 3000}) {
    const IntegerMatrix basis = exact::times(random.ramp(6, 900), random.ramp(6, slope));
    const Reduction answer = samples::answer_of(reduce({basis}, {.guarantee = Guarantee::kPath}));
    EXPECT_EQ(exact::why_not_reduced(exact::gram(answer.basis), {}), "") << slope;
    EXPECT_EQ(answer.trace.size(), 1) << slope;
  }
}

// Only a negative mu is too large, and not the one next to the diagonal.
TEST(Path, AdvancesOnlyWhenEveryCoefficientIsSmall) {
  const IntegerMatrix basis{{100, 0, 0}, {0, 100, 0}, {-52, 0, 100}};
  const Reduction answer = samples::answer_of(reduce({basis}, {.guarantee = Guarantee::kPath}));
  EXPECT_EQ(answer.basis, (IntegerMatrix{{100, 0, 0}, {0, 100, 0}, {48, 0, 100}}));
}

}  // namespace
}  // namespace certlat::core
