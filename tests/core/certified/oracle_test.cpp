#include <gtest/gtest.h>

#include <array>

#include "core/reduce.h"
#include "core/verify.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

/// A form in which the unit vectors have this mu and this ratio in the Lovász test.
RationalMatrix plane_form(const Rational& mu, const Rational& lovasz_ratio) {
  return {{1, mu}, {mu, lovasz_ratio}};
}

Failure failure_of(const Form& form, const ReduceOptions& options = {}) {
  return std::get<Failure>(reduce({IntegerMatrix::identity(2), form}, options));
}

TEST(Oracle, WorstAnswersNeverYieldAFalseCertificate) {
  unsigned long seed = 0;
  for (const samples::Setting& setting : samples::settings()) {
    samples::Random random(++seed);
    for (int trial = 0; trial < 8; ++trial) {
      const std::size_t size = random.between(1, 7);
      const RationalMatrix form = random.real_form(size);
      const IntegerMatrix rows =
          random.matrix(random.between(1, size + 3), size, random.between(1, 50));
      ReduceOptions options = setting.options();
      options.ladder.initial_accuracy = trial;
      const Lattice lattice{rows, samples::worst_oracle(form, seed)};
      const Reduction answer = samples::answer_of(reduce(lattice, options, setting.environment()));
      EXPECT_EQ(exact::why_wrong(answer, rows, form), "") << setting.name() << rows;
    }
  }
}

TEST(Oracle, NorDoTheyAHairFromAThreshold) {
  const auto [delta, eta] = Conditions{};
  unsigned long seed = 0;
  for (const samples::Setting& setting : samples::settings()) {
    for (const long distance : {-20, -50, -63, -66, -104, -900}) {
      for (const int side : {-1, 1}) {
        const Rational hair = side * exact::power_of_two(distance);
        for (const RationalMatrix& form : {plane_form(eta + hair, 2), plane_form(-eta - hair, 2),
                                           plane_form(Rational(1, 3), delta - hair)}) {
          const Lattice lattice{IntegerMatrix::identity(2), samples::worst_oracle(form, ++seed)};
          const ReduceOptions options = setting.options();
          SCOPED_TRACE(setting.name() + ", distance " + std::to_string(distance));
          const Reduction answer =
              samples::answer_of(reduce(lattice, options, setting.environment()));
          EXPECT_EQ(exact::why_wrong(answer, lattice.generators, form), "");
          const auto verdict = verify(lattice, {.ladder = options.ladder}, setting.environment());
          EXPECT_EQ(samples::answer_of(verdict).violation.has_value(), side > 0);
        }
      }
    }
  }
}

TEST(Oracle, ALovaszTieIsExchangedAndCounted) {
  const RationalMatrix form = plane_form(0, Conditions{}.delta);
  const Lattice lattice{IntegerMatrix::identity(2), samples::worst_oracle(form, 1)};
  const Reduction answer = samples::answer_of(reduce(lattice, {.guarantee = Guarantee::kPath}));
  EXPECT_EQ(answer.basis, (IntegerMatrix{{0, 1}, {1, 0}}));
  EXPECT_EQ(answer.trace.back().ties, 1);
  const auto verdict = verify(lattice, {.ladder = {.max_accuracy = 500}});
  EXPECT_EQ(std::get<Failure>(verdict).reason, Reason::kAccuracyLimit);
}

TEST(Oracle, AMuOfExactlyOneHalfNeedsNoMoreAccuracy) {
  const Form hexagonal = samples::worst_oracle(plane_form(Rational(1, 2), 1), 2);
  EXPECT_EQ(samples::answer_of(reduce({IntegerMatrix::identity(2), hexagonal}, {})).trace.size(),
            1);
  EXPECT_EQ(failure_of(hexagonal, {.conditions = {.eta = Rational(1, 2)}}).reason,
            Reason::kInvalidInput);
}

TEST(Oracle, OnlyWhatIsAtFaultRisesAndWorkSurvives) {
  samples::Random random(12);
  const IntegerMatrix skewed = random.mixed(IntegerMatrix::identity(6), 150, 6);
  const Lattice lattice{IntegerMatrix::identity(6), samples::worst_oracle(exact::gram(skewed), 3)};
  const auto trace_from = [&](int accuracy) {
    const ReduceOptions options{.ladder = {.initial_accuracy = accuracy, .growth = 1.5},
                                .guarantee = Guarantee::kPath};
    return samples::answer_of(reduce(lattice, options)).trace;
  };
  const Trace rising = trace_from(8);
  const Trace ample = trace_from(2000);
  ASSERT_GT(rising.size(), 3);
  EXPECT_EQ(rising[1].accuracy, 12);
  EXPECT_EQ(rising.back().precision, 53);
  ASSERT_EQ(ample.size(), 1);
  std::uint64_t exchanges = 0;
  for (const Round& round : rising) exchanges += round.exchanges;
  EXPECT_LT(exchanges, ample[0].exchanges * 5 / 4);

  const Lattice steep{IntegerMatrix::identity(16),
                      samples::worst_oracle(exact::gram(random.steep(16)), 4)};
  const Trace trace =
      samples::answer_of(reduce(steep, {.conditions = {.delta = Rational(3, 10)}})).trace;
  EXPECT_TRUE(samples::has_round(trace, RoundEnd::kNeedsPrecision));
  EXPECT_FALSE(samples::has_round(trace, RoundEnd::kNeedsAccuracy));
}

TEST(Oracle, ASingularFormEndsWithItsNullVector) {
  for (const Guarantee guarantee : {Guarantee::kResult, Guarantee::kPath}) {
    const Form form = samples::worst_oracle(plane_form(Rational(3, 7), Rational(9, 49)), 5);
    const Failure failure = failure_of(form, {.guarantee = guarantee});
    EXPECT_EQ(failure.reason, Reason::kAccuracyLimit);
    ASSERT_EQ(failure.witness.size(), 2);
    EXPECT_EQ(7 * failure.witness[0], -3 * failure.witness[1]);
    EXPECT_EQ(failure.trace.back().accuracy, Ladder{}.max_accuracy);
  }
}

TEST(Oracle, AnIndefiniteFormIsRefused) {
  const RationalMatrix form = plane_form(Rational(7, 5), Rational(19, 10));
  const Failure failure = failure_of(samples::worst_oracle(form, 6));
  EXPECT_EQ(failure.reason, Reason::kNotPositive);
  EXPECT_LE(exact::gram({{failure.witness.at(0), failure.witness.at(1)}}, form)(0, 0), 0);
}

TEST(Oracle, ARefusalsBestAccuracyIsTried) {
  const OracleForm honest = samples::worst_oracle(plane_form(Rational(1, 7), 2), 7);
  const auto up_to = [&](int best) {
    return OracleForm{[=](int n) { return n > best ? Refusal{best} : honest.oracle(n); }};
  };
  EXPECT_EQ(samples::answer_of(reduce({IntegerMatrix::identity(2), up_to(20)}, {})).accuracy, 20);
  const Failure failure = failure_of(up_to(1));
  EXPECT_EQ(failure.reason, Reason::kAccuracyLimit);
  EXPECT_GT(failure.accuracy_wanted, 1);
  EXPECT_EQ(failure_of(up_to(-1)).reason, Reason::kAccuracyLimit);
}

// The third answer overlaps the second, but not the first.
TEST(Oracle, AnAnswerMustOverlapAllEarlierOnes) {
  const OracleForm drifting{[](int n) -> OracleReply {
    const std::array<int, 3> drift{0, 3, 7};
    return IntegerMatrix{{0, drift.at(n)}, {drift.at(n), 0}};
  }};
  const Failure failure = failure_of(drifting, {.ladder = {.initial_accuracy = 0}});
  EXPECT_EQ(failure.reason, Reason::kInconsistentOracle);
  EXPECT_NE(failure.message.find("accuracy 2 contradicts an earlier one in row 2, column 1"),
            std::string::npos)
      << failure.message;
}

TEST(Oracle, ABrokenOracleIsNamed) {
  const std::vector<Oracle> broken{
      [](int) -> OracleReply { throw std::runtime_error("no digits today"); },
      [](int) -> OracleReply { return IntegerMatrix::identity(3); },
      [](int) -> OracleReply {
        return IntegerMatrix{{9, 1}, {2, 9}};
      },
      [](int n) -> OracleReply { return Refusal{n}; }};
  for (const Oracle& oracle : broken)
    EXPECT_EQ(failure_of(OracleForm{oracle}).reason, Reason::kOracleFailed);
}

}  // namespace
}  // namespace certlat::core
