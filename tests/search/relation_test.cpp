#include <algorithm>

#include "core/search/search.h"
#include "tests/search/reference.h"

namespace certlat::test {
namespace {

using Kind = Relation::Kind;

/// The numbers here are fractions, good to this many bits.
constexpr int kKnownBits = 9000;

Relation relation(const RationalVector& numbers, int best_accuracy = 8192,
                  const RelationOptions& options = {}) {
  const Oracle oracle = [&](int accuracy) -> OracleReply {
    if (accuracy > best_accuracy) return Refusal{best_accuracy};
    IntegerMatrix diagonal(numbers.size(), numbers.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) diagonal(i, i) = numbers[i] << accuracy;
    return diagonal;
  };
  return answer(
      core::find_relation({IntegerMatrix::identity(numbers.size()), OracleForm{oracle}}, options));
}

Rational root_of(long square) {
  return Rational(sqrt(Integer(square) << 2 * kKnownBits)) >> kKnownBits;
}

Rational arctangent_of_inverse(long n) {
  Integer sum;
  Integer power = (Integer(1) << kKnownBits) / n;
  for (long k = 1; power != 0; k += 2, power /= -n * n) sum += power / k;
  return Rational(sum) >> kKnownBits;
}

RationalVector powers(const Rational& x, std::size_t degree) {
  RationalVector all = {1};
  while (all.size() <= degree) {
    all.emplace_back(Rational(Integer(all.back() * x << kKnownBits)) >> kKnownBits);
  }
  return all;
}

TEST(Relation, FindsMachinsFormula) {
  const Rational quarter_pi = arctangent_of_inverse(2) + arctangent_of_inverse(3);
  const RationalVector numbers = {4 * quarter_pi, arctangent_of_inverse(5),
                                  arctangent_of_inverse(239)};
  const Relation found = relation(numbers);
  EXPECT_EQ(found.kind, Kind::kCandidate);
  EXPECT_EQ(found.coefficients, (IntegerVector{1, -16, 4}));
  EXPECT_GT(found.spare_digits, 290);
  EXPECT_LE(found.norm_bound, 16);

  EXPECT_EQ(relation(numbers, 52).kind, Kind::kCandidate);
  const Relation hint = relation(numbers, 34);
  EXPECT_EQ(hint.kind, Kind::kTooFewDigits);
  EXPECT_EQ(hint.coefficients, found.coefficients);
  EXPECT_EQ(relation(numbers, 8).kind, Kind::kTooFewDigits);
  EXPECT_EQ(relation(numbers, -1).kind, Kind::kTooFewDigits);
}

TEST(Relation, FindsMinimalPolynomials) {
  const Rational x = root_of(2) + root_of(3) + root_of(5) + root_of(7);
  EXPECT_EQ(relation(powers(x, 16), 8192, {.powers = true}).coefficients,
            (IntegerVector{46225, 0, -5596840, 0, 13950764, 0, -7453176, 0, 1513334, 0, -141912, 0,
                           6476, 0, -136, 0, 1}));
  EXPECT_EQ(relation(powers(x, 15), 8192, {.powers = true}).kind, Kind::kNone);
  // The minimal polynomial, and not one of its multiples, which are as short.
  EXPECT_EQ(relation(powers(root_of(2) + root_of(3), 8), 8192, {.powers = true}).coefficients,
            (IntegerVector{1, 0, -10, 0, 1, 0, 0, 0, 0}));
  EXPECT_EQ(relation(powers(-1, 3), 8192, {.powers = true}).coefficients,
            (IntegerVector{1, 1, 0, 0}));
}

TEST(Relation, IsNotFooledBySmallNumbers) {
  const Rational tiny = root_of(2) >> 100;
  EXPECT_EQ(relation({tiny, root_of(3)}, 90).kind, Kind::kTooFewDigits);
  EXPECT_EQ(relation({tiny, root_of(3)}).kind, Kind::kNone);
  EXPECT_EQ(relation({0, root_of(3)}, 1 << 20).coefficients, (IntegerVector{1, 0}));
  // (x - 1)^3 is below the accuracy, but x is not its root.
  EXPECT_EQ(relation(powers(1 + tiny, 3), 250, {.powers = true}).kind, Kind::kTooFewDigits);
  // A coincidence of 60 digits fails when more are asked for.
  EXPECT_EQ(relation({1, 1 + (tiny >> 100)}).kind, Kind::kNone);
}

TEST(Relation, ClaimsNoneAmongRandomDecimals) {
  int proved_none = 0;
  for (unsigned seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    RationalVector numbers(random.size(2, 6));
    for (Rational& x : numbers) x = Rational(random.integer(200)) >> random.between(194, 206);
    const bool is_polynomial = seed % 4 == 0;
    if (is_polynomial) numbers = powers(numbers[0], numbers.size() - 1);
    const auto accuracy = static_cast<int>(random.between(10, 130));
    const Relation found = relation(numbers, accuracy, {.powers = is_polynomial});
    EXPECT_NE(found.kind, Kind::kCandidate);
    if (found.kind == Kind::kNone) ++proved_none;
  }
  EXPECT_GT(proved_none, 700);
}

TEST(Relation, NeverExcludesOneThatHolds) {
  int close_calls = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    RationalVector numbers(random.size(2, 5));
    const long bits = random.between(3, 12);
    const Integer first = abs(random.integer(bits)) + 1;
    Integer squared_norm = first * first;
    for (std::size_t i = 1; i < numbers.size(); ++i) {
      const Integer coefficient = random.integer(bits);
      numbers[i] = Rational(random.integer(200)) >> 200;
      numbers[0] -= coefficient * numbers[i] / first;
      squared_norm += coefficient * coefficient;
    }
    const long accuracy = bits * std::ssize(numbers) + random.between(-4, 8);
    const Integer bound = relation(numbers, static_cast<int>(accuracy)).norm_bound;
    EXPECT_LE(bound * bound, squared_norm);
    if (4 * bound * bound > squared_norm) ++close_calls;
  }
  EXPECT_GT(close_calls, 100);
}

TEST(Relation, SearchesAsFarAsAsked) {
  const RationalVector numbers = {1, root_of(2), root_of(3)};
  EXPECT_GE(relation(numbers).norm_bound, 1e20);
  EXPECT_GE(relation(numbers, 8192, {.max_norm = 1e100}).norm_bound, 1e100);
  EXPECT_EQ(relation(numbers, 50).kind, Kind::kNone);
  EXPECT_EQ(relation(numbers, 50, {.max_norm = 1e9}).kind, Kind::kTooFewDigits);
  EXPECT_THROW(relation({1}), std::runtime_error);
  EXPECT_THROW(relation(numbers, 50, {.max_norm = 0}), std::runtime_error);
}

}  // namespace
}  // namespace certlat::test
