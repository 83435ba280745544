#include <gtest/gtest.h>

#include "core/certified/judge.h"
#include "core/reduce.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

struct Survey {
  int enclosures = 0;
  /// The largest distance of a true value from a centre, in radii. Above 1 is unsound.
  double worst = 0;

  void add(const std::optional<Enclosure>& enclosure, const Rational& truth) {
    if (!enclosure) return;
    ++enclosures;
    const Rational width = enclosure->upper - enclosure->lower;
    const Rational distance = abs(2 * truth - enclosure->upper - enclosure->lower);
    if (distance > width) worst = 2;
    if (width > 0) worst = std::max(worst, Rational(distance / width).get_d());
  }
};

/// Compares every enclosure with the truth, for as many rows as the precision can accept.
/// Precision 0 stands for exact arithmetic.
void survey(Survey& result, const Lattice& lattice, const RationalMatrix& true_form, int accuracy,
            int precision, InstructionSet set) {
  const Environment environment{.instruction_set = set};
  Job job(environment);
  AmbientForm form(lattice.form, true_form.rows(), {.initial_accuracy = accuracy}, job);
  ASSERT_TRUE(form.is_exact() || form.refine());
  Generators generators(starting_point(lattice.generators, false), form, job);
  const auto gram_schmidt = precision == 0 ? exact_gram_schmidt(generators, {}, job)
                                           : make_gram_schmidt(generators, {}, job, precision);
  const exact::Orthogonalised truth(exact::gram(lattice.generators, true_form));
  for (std::size_t k = 0; k < truth.norms.size(); ++k) {
    generators.reach(k);
    gram_schmidt->load(k);
    Rational projected = truth.norms[k];
    result.add(gram_schmidt->projected_norm(k), projected * exact::power_of_two(accuracy));
    for (std::size_t j = k; j-- > 0;) {
      projected += truth.mu(k, j) * truth.mu(k, j) * truth.norms[j];
      result.add(gram_schmidt->coefficient(j), truth.mu(k, j));
      result.add(gram_schmidt->projected_norm(j), projected * exact::power_of_two(accuracy));
    }
    if (!gram_schmidt->accept(k)) return;
    ASSERT_GT(truth.norms[k], 0);
  }
}

void survey_basis(Survey& result, const IntegerMatrix& basis, int precision, InstructionSet set) {
  survey(result, {basis}, exact::rationals(IntegerMatrix::identity(basis.columns())), 0, precision,
         set);
}

TEST(Enclosure, HoldsTheTruthForAnyRows) {
  for (const InstructionSet set : samples::instruction_sets()) {
    for (const int precision : {53, 106, 107, 0}) {
      samples::Random random(8);
      Survey result;
      for (int trial = 0; trial < 40; ++trial) {
        IntegerMatrix rows =
            trial % 8 == 0 ? random.ramp(4, 200 + 30 * trial) : random.any_basis(9);
        if (trial % 2 == 1) rows = samples::answer_of(reduce({rows}, {})).basis;
        if (trial % 3 == 0)
          rows = exact::stacked(rows, exact::times(random.matrix(1, rows.rows(), 3), rows));
        survey_basis(result, rows, precision, set);
      }
      EXPECT_LE(result.worst, 1) << "precision " << precision;
      EXPECT_GT(result.enclosures, 500);
    }
  }
}

// Each row is nearly in the span of the last, so errors multiply until the precision gives out.
TEST(Enclosure, HoldsTheTruthAndIsNotMuchWiderWhereRoundingDominates) {
  for (const int precision : {53, 106}) {
    samples::Random random(9);
    Survey result;
    for (int trial = 0; trial < 300; ++trial) {
      const auto slope =
          static_cast<long>(random.between(1, static_cast<std::size_t>(precision) / 3));
      const IntegerMatrix rows = exact::times(random.ramp(5, -slope), random.ramp(5, 0));
      survey_basis(result, exact::times(rows, random.matrix(5, 5, 70)), precision,
                   best_instruction_set());
    }
    EXPECT_LE(result.worst, 1) << "precision " << precision;
    EXPECT_GT(result.worst, precision == 53 ? 1.0 / 32 : 1.0 / 512)
        << "a narrowed bound would go unseen";
  }
}

// The true form is at a corner of what the oracle allows, and the accuracy is barely enough.
TEST(Enclosure, HoldsEveryFormWithinTheOraclesAnswerAndNoMore) {
  for (const int precision : {53, 106, 107}) {
    samples::Random random(10);
    Survey result;
    for (unsigned long trial = 0; trial < 600; ++trial) {
      const std::size_t size = random.between(2, 4);
      const RationalMatrix form = exact::gram(random.ramp(size, -static_cast<long>(trial % 3)));
      const IntegerMatrix rows = random.mixed(IntegerMatrix::identity(size), trial % 5, 2);
      survey(result, {rows, samples::worst_oracle(form, trial)}, form,
             static_cast<int>(random.between(0, 6)), precision, best_instruction_set());
    }
    EXPECT_LE(result.worst, 1) << "precision " << precision;
    EXPECT_GT(result.worst, 0.99) << "a narrowed bound would go unseen";
  }
}

// The oracle's radius on the first row is far below the rounding error, and on the second far
// above.
TEST(Enclosure, OfALongRowOnAShortOneIsAsWideAsTheOracleMakesIt) {
  const RationalMatrix form = exact::rationals(IntegerMatrix::identity(2));
  for (const int precision : {53, 106}) {
    for (const int gap : {100, 700}) {
      const Environment environment;
      Job job(environment);
      const Form oracle = samples::worst_oracle(form, 1);
      AmbientForm answer(oracle, 2, {.initial_accuracy = gap + 200}, job);
      ASSERT_TRUE(answer.refine());
      Generators generators({{{1, 0}, {0, Integer(1) << gap}}}, answer, job);
      generators.reach(1);
      const auto gram_schmidt = make_gram_schmidt(generators, {}, job, precision);
      gram_schmidt->load(0);
      ASSERT_TRUE(gram_schmidt->accept(0));
      gram_schmidt->load(1);
      Survey result;
      result.add(gram_schmidt->coefficient(0), 0);
      EXPECT_LE(result.worst, 1);
      EXPECT_GT(result.worst, 0.99);
    }
  }
}

TEST(Enclosure, DoublesOutlastThePapersIntervals) {
  const Reduction answer = samples::answer_of(reduce({samples::Random(11).knapsack(80, 640)}, {}));
  EXPECT_EQ(answer.trace.back().arithmetic, Arithmetic::kDouble);
  Survey result;
  survey_basis(result, answer.basis, 53, best_instruction_set());
  EXPECT_EQ(result.enclosures, 80 * 80);
  EXPECT_LE(result.worst, 1);
}

}  // namespace
}  // namespace certlat::core
