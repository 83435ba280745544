#include <gtest/gtest.h>

#include <cmath>

#include "core/reduce.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

RationalMatrix standard_form(const IntegerMatrix& rows) {
  return exact::rationals(IntegerMatrix::identity(rows.columns()));
}

TEST(Reduce, GivesAReducedBasisOfAnyGenerators) {
  unsigned long seed = 0;
  for (const samples::Setting& setting : samples::settings()) {
    samples::Random random(++seed);
    for (int trial = 0; trial < 15; ++trial) {
      IntegerMatrix rows = random.any_basis(9);
      if (trial % 3 == 1)
        rows = exact::times(random.matrix(random.between(1, 30), rows.rows(), 2), rows);
      if (trial % 5 == 1) rows = exact::stacked(IntegerMatrix(2, rows.columns()), rows);
      ReduceOptions options = setting.options();
      if (trial % 4 == 1) options.conditions = {Rational(26, 100), Rational(1, 2)};
      if (trial % 4 == 2) options.conditions = {Rational(999999, 1000000), Rational(9, 10)};
      const Reduction answer = samples::answer_of(reduce({rows}, options, setting.environment()));
      EXPECT_EQ(exact::why_wrong(answer, rows, standard_form(rows)), "") << setting.name() << rows;
      options.want_transform = false;
      EXPECT_EQ(samples::answer_of(reduce({rows}, options, setting.environment())).basis,
                answer.basis);
    }
  }
}

TEST(Reduce, DropsTheKernelOfASemidefiniteForm) {
  unsigned long seed = 100;
  for (const samples::Setting& setting : samples::settings()) {
    samples::Random random(++seed);
    for (int trial = 0; trial < 6; ++trial) {
      const std::size_t size = random.between(1, 8);
      const std::size_t rank = random.between(0, size);
      const IntegerMatrix vectors = random.matrix(size, rank, random.between(10, 90));
      const IntegerMatrix gram = exact::times(vectors, vectors.transposed());
      const IntegerMatrix rows = random.mixed(IntegerMatrix::identity(size), 10, 4);
      const Reduction answer = samples::answer_of(
          reduce({rows, ExactForm{gram}}, setting.options(), setting.environment()));
      EXPECT_EQ(answer.basis.rows(), rank);
      EXPECT_EQ(exact::why_wrong(answer, rows, exact::rationals(gram)), "")
          << setting.name() << gram;
    }
  }
}

TEST(Reduce, RefusesAnIndefiniteFormWithAWitness) {
  samples::Random random(20);
  for (const samples::Setting& setting : samples::settings()) {
    const std::size_t size = random.between(2, 16);
    IntegerMatrix signature = IntegerMatrix::identity(size);
    signature(size - 1, size - 1) = -1;
    const IntegerMatrix change = random.mixed(random.ramp(size, -1), 30, 3);
    const IntegerMatrix hidden = exact::times(exact::times(change, signature), change.transposed());
    for (const IntegerMatrix& gram : {hidden, IntegerMatrix{{0, 1}, {1, 0}}, IntegerMatrix{{-1}}}) {
      const Lattice lattice{IntegerMatrix::identity(gram.rows()), ExactForm{gram}};
      const auto failure =
          std::get<Failure>(reduce(lattice, setting.options(), setting.environment()));
      ASSERT_EQ(failure.reason, Reason::kNotPositive) << gram;
      IntegerMatrix witness(0, gram.rows());
      witness.append_row(failure.witness);
      EXPECT_NE(witness, IntegerMatrix(1, gram.rows()));
      EXPECT_LE(exact::gram(witness, exact::rationals(gram))(0, 0), 0);
    }
  }
}

TEST(Reduce, TakesEmptyShapesWithoutAskingTheOracle) {
  const Form unasked = OracleForm{[](int) -> OracleReply { throw std::logic_error("asked"); }};
  for (const IntegerMatrix& rows :
       {IntegerMatrix(), IntegerMatrix(0, 3), IntegerMatrix(3, 0), IntegerMatrix(3, 2)}) {
    for (const Form& form : {Form(), unasked}) {
      const Reduction answer = samples::answer_of(reduce({rows, form}, {.want_transform = true}));
      EXPECT_EQ(answer.basis, IntegerMatrix(0, rows.columns()));
      EXPECT_EQ(answer.relations.rows(), rows.rows());
    }
  }
}

TEST(Reduce, LeavesAReducedBasisAloneEvenAtATie) {
  const IntegerMatrix identity = IntegerMatrix::identity(2);
  for (const samples::Setting& setting : samples::settings()) {
    const Lattice tie{identity, ExactForm{{{100, 10}, {10, 99}}}};
    const Reduction answer =
        samples::answer_of(reduce(tie, setting.options(), setting.environment()));
    EXPECT_EQ(answer.basis, identity);
    ASSERT_EQ(answer.trace.size(), 1);
    EXPECT_EQ(answer.trace[0].ties, 1);
  }
}

TEST(Reduce, RefusesBadArguments) {
  const IntegerMatrix rows = IntegerMatrix::identity(2);
  const std::vector<ReduceOptions> bad{
      {.conditions = {.delta = 1}},
      {.conditions = {.delta = Rational(1, 4), .eta = Rational(1, 2)}},
      {.conditions = {.eta = Rational(49, 100)}},
      {.conditions = {.delta = Rational(9, 16), .eta = Rational(3, 4)}},
      {.ladder = {.initial_precision = 0}},
      {.ladder = {.initial_accuracy = -1}},
      {.ladder = {.growth = 1}},
      {.ladder = {.growth = std::nan("")}}};
  for (const ReduceOptions& options : bad) {
    EXPECT_EQ(std::get<Failure>(reduce({rows}, options)).reason, Reason::kInvalidInput);
  }
  for (const Form& form :
       {Form(ExactForm{{{1}}}), Form(ExactForm{{{2, 1}, {0, 2}}}), Form(OracleForm{})}) {
    EXPECT_EQ(std::get<Failure>(reduce({rows, form}, {})).reason, Reason::kInvalidInput);
  }
}

// One input for each way into the heuristic, and for each of its techniques.
TEST(Reduce, TheHeuristicLeavesTheProofNoExchanges) {
  samples::Random random(21);
  IntegerMatrix planted = random.knapsack(8, 4000);
  planted(7, 0) = planted(0, 0) - 3 * planted(4, 0);
  const std::vector<IntegerMatrix> inputs{
      random.knapsack(24, 900),
      random.knapsack(3, 60'000),
      planted,
      random.qary(30, 100),
      random.ramp(12, -90),
      exact::times(random.ramp(8, 1), random.ramp(8, -300)),
      random.mixed(random.ramp(12, 70), 60, 4),
      random.mixed(random.qary(20, 5), 400, 5),
      random.matrix(13, 12, 60),
      exact::times(random.matrix(11, 10, 2), random.knapsack(10, 2000)),
      random.matrix(60, 6, 40)};
  for (const InstructionSet set : samples::instruction_sets()) {
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const Reduction answer = samples::answer_of(
          reduce({inputs[i]}, {.want_transform = true}, {.instruction_set = set}));
      EXPECT_EQ(exact::why_wrong(answer, inputs[i], standard_form(inputs[i])), "") << i;
      EXPECT_TRUE(samples::has_round(answer.trace, RoundEnd::kProposed)) << i;
      for (const Round& round : answer.trace) {
        EXPECT_EQ(round.certified, round.end != RoundEnd::kProposed) << i;
        EXPECT_TRUE(!round.certified || round.exchanges == 0) << i;
      }
    }
  }
}

TEST(Reduce, HighDimensionGivesOneAnswerWhateverTheThreads) {
  const IntegerMatrix rows = samples::Random(22).qary(136, 5);
  const Reduction alone = samples::answer_of(reduce({rows}, {}));
  EXPECT_EQ(exact::why_not_reduced(exact::gram(alone.basis), {}), "");
  EXPECT_EQ(alone.trace.back().exchanges, 0);
  EXPECT_TRUE(samples::answer_of(reduce({rows}, {}, {.threads = 3})).basis == alone.basis);
}

}  // namespace
}  // namespace certlat::core
