#include "core/lattice/sketch.h"

#include <gtest/gtest.h>

#include "core/reduce.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

// The accuracy rises through the point at which the oracle's radius first allows a sketch.
TEST(Sketch, IsWithinOneOfEveryFormThatTheOracleAllows) {
  samples::Random random(28);
  const Environment environment;
  Job job(environment);
  IntegerMatrix rows = IntegerMatrix::identity(4);
  for (Integer& entry : rows.entries()) entry *= 1023;
  Rational worst;
  for (unsigned long trial = 0; trial < 400; ++trial) {
    const RationalMatrix truth = random.real_form(4);
    const Form oracle = samples::worst_oracle(truth, trial);
    const int accuracy = 80 + static_cast<int>(trial % 25);
    AmbientForm form(oracle, 4, {.initial_accuracy = accuracy}, job);
    ASSERT_TRUE(form.refine());
    Generators generators({rows}, form, job);
    generators.reach(3);
    const std::optional<Bits> dropped = bits_to_drop(generators, 53);
    if (!dropped) continue;
    const IntegerMatrix centres = Sketch(generators, *dropped, job).generators().centres();
    const RationalMatrix products = exact::gram(rows, truth);
    for (std::size_t i = 0; i < centres.entries().size(); ++i) {
      const Rational scaled = products.entries()[i] * exact::power_of_two(accuracy - *dropped);
      worst = std::max<Rational>(worst, abs(scaled - centres.entries()[i]));
    }
  }
  EXPECT_LE(worst, 1);
  EXPECT_GT(worst, Rational(3, 4)) << "a narrowed bound would go unseen";
}

// Tiny entries make ties common. Scaled up and nudged, they are ties that only the last bits break.
TEST(Sketch, LeavesThePathThatOfTextbookLll) {
  samples::Random random(29);
  for (int trial = 0; trial < 60; ++trial) {
    IntegerMatrix basis = random.mixed(random.qary(random.between(2, 7), 1), 12, 1);
    for (Integer& entry : basis.entries()) {
      entry = (entry << (trial % 4 == 0 ? 900 : 80)) + trial % 2 * random.integer(1);
    }
    if (trial % 10 == 0) basis = random.knapsack(3, 2500);
    const Rational delta = trial % 3 == 0 ? Rational(1, 2) : Rational(3, 4);
    const IntegerMatrix expected = exact::textbook_lll(basis, delta);
    for (const int precision : {53, 106, 107}) {
      const ReduceOptions options{
          {delta, Rational(1, 2)}, {.initial_precision = precision}, Guarantee::kPath};
      ASSERT_EQ(samples::answer_of(reduce({basis}, options)).basis, expected) << trial;
    }
  }
}

TEST(Sketch, LeavesRelationsAndRefusalsToTheExactRows) {
  samples::Random random(30);
  const ReduceOptions options{.guarantee = Guarantee::kPath, .want_transform = true};
  for (int trial = 0; trial < 10; ++trial) {
    const IntegerMatrix rows = exact::times(random.matrix(5, 3, 40), random.matrix(3, 3, 300));
    EXPECT_EQ(exact::why_wrong(samples::answer_of(reduce({rows}, options)), rows,
                               exact::rationals(IntegerMatrix::identity(3))),
              "");

    // The rows are long and positive, and only a combination of them is not.
    const IntegerMatrix indefinite{{Integer(1) << 400, 0}, {0, -(Integer(1) << 340)}};
    const IntegerMatrix pair{{(1 << 20) + random.integer(19), 1}, {random.integer(19) | 1, 0}};
    const auto failure = std::get<Failure>(reduce({pair, ExactForm{indefinite}}, options));
    ASSERT_EQ(failure.reason, Reason::kNotPositive);
    IntegerMatrix witness(0, 2);
    witness.append_row(failure.witness);
    EXPECT_LE(exact::gram(witness, exact::rationals(indefinite))(0, 0), 0);
  }
}

}  // namespace
}  // namespace certlat::core
