#include <random>

#include "client/fields/fixed_point_row.h"
#include "client/fields/ideal.h"
#include "client/fields/roots.h"
#include "tests/input/claim.h"
#include "tests/input/support.h"

namespace certlat::fields {
namespace {

using certificates::hermite_form;
using testing::ElementsAre;
using testing::HasSubstr;

Ideal power_ring(const std::string& polynomial) {
  return read_ideal({.field = typed(polynomial), .order = PowerOrder{}});
}

IntegerMatrix exact_gram(const Ideal& ideal) {
  return std::get<ExactForm>(ideal.problem.lattice.form).gram;
}

// Equal entries of full size, each moved outwards by its whole radius, come close to the bound.
TEST(FixedPointRow, EnclosesTheExactInnerProduct) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 2000; ++trial) {
    const bool extreme = trial % 2 == 0;
    flint::BallMatrix balls(2, 1 + static_cast<slong>(random() % 6));
    flint::BallMatrix points(2, balls.columns());
    const slong precision = 2 + static_cast<slong>(random() % 200);
    const slong radius = random() % 2 == 0 ? -1000 : 30 - static_cast<slong>(random() % 200);
    for (slong i = 0; i < 2; ++i) {
      for (slong k = 0; k < balls.columns(); ++k) {
        const Integer top = extreme ? 1L << 32 : static_cast<long>(random()) - (1L << 31);
        arb_set_fmpz(balls(i, k), flint::to_flint((top << 300) - 1));
        arb_mul_2exp_si(balls(i, k), balls(i, k),
                        -300 - static_cast<slong>(extreme ? 0 : random() % 80));
        arb_set_si(points(i, k), extreme || random() % 2 == 0 ? 1 : -1);
        arb_mul_2exp_si(points(i, k), points(i, k), radius);
        arb_add(points(i, k), points(i, k), balls(i, k), ARF_PREC_EXACT);
        arb_add_error_2exp_si(balls(i, k), radius);
      }
    }
    flint::Ball exact;
    for (slong k = 0; k < balls.columns(); ++k)
      arb_addmul(exact, points(0, k), points(1, k), ARF_PREC_EXACT);
    const flint::Ball dot = FixedPointRow(balls, 0, precision).dot({balls, 1, precision});
    ASSERT_TRUE(arb_is_exact(exact) && arb_contains(dot, exact)) << trial;
  }
}

TEST(Roots, HoldTheExactRootsOfProductsOfKnownFactors) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 60; ++trial) {
    // The roots are (a + b i) / 3, in a cluster that doubles cannot resolve in some trials.
    const Integer centre = trial % 16 == 2 ? Integer(1) << 60 : Integer(-4);
    flint::IntegerPolynomial f;
    fmpz_poly_one(f);
    std::vector<std::pair<Integer, long>> known;
    for (int k = 0; k <= trial % 7; ++k) {
      const auto& [a, b] = known.emplace_back(centre + k, random() % 3);
      const IntegerVector coefficients =
          b == 0 ? IntegerVector{-a, 3} : IntegerVector{a * a + b * b, -6 * a, 9};
      flint::IntegerPolynomial factor;
      for (slong m = 0; m < std::ssize(coefficients); ++m)
        fmpz_poly_set_coeff_fmpz(factor, m, flint::to_flint(coefficients[m]));
      fmpz_poly_mul(f, f, factor);
    }
    Roots roots(f);
    roots.refine(130 + 17 * trial);
    ASSERT_EQ(roots.places().size(), known.size());
    for (const auto& [a, b] : known) {
      flint::ComplexBall root;
      acb_set_fmpz_fmpz(root, flint::to_flint(a), flint::to_flint(b));
      acb_div_ui(root, root, 3, 20000);
      EXPECT_EQ(std::ranges::count_if(roots.places(),
                                      [&](const auto& z) { return acb_contains(z, root); }),
                1)
          << trial;
    }
  }
}

TEST(Ideal, FindsTheShortestElementThatARoundedFormMisses) {
  IdealText text{.field = typed("x^4 + x^2 + 712312*x + 131001238"),
                 .generators = {typed("7^30"), typed("x - 8377974177723021250840394")}};
  const Ideal ideal = read_ideal(text);
  const IntegerMatrix basis = reduced(ideal.problem.lattice).basis;
  ASSERT_EQ(basis.rows(), 4);
  EXPECT_EQ(ideal.norms(basis, 13).front(), "8.006985677232e18");
  EXPECT_THAT(ideal.order_basis.back(), HasSubstr("1/2*x^3"));
  text.order = PowerOrder{};
  EXPECT_THAT(read_ideal(text).order_basis, ElementsAre("1", "x", "x^2", "x^3"));
}

// For x^d - a, T2(x^i, x^j) is d a^(2i/d) if i = j, and otherwise 0.
TEST(Ideal, AnswersWithinOneForPureFields) {
  for (const auto& [degree, a] :
       {std::pair{3, Integer(2)}, {8, 3}, {21, 5}, {5, (Integer(1) << 900) + 2}}) {
    const Ideal ideal = power_ring("x^" + std::to_string(degree) + " - " + a.get_str());
    EXPECT_EQ(ideal.real_places, 2 - degree % 2);
    for (const int accuracy : {0, 64, 700, 100, 3000}) {
      const IntegerMatrix answer = answer_at(ideal.problem.lattice, accuracy);
      for (int i = 0; i < degree; ++i) {
        const auto power = [](const Integer& base, int exponent) {
          Integer result;
          mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent);
          return result;
        };
        const Integer exact = power(Integer(degree) << accuracy, degree) * power(a, 2 * i);
        EXPECT_TRUE(power(answer(i, i) - 1, degree) <= exact &&
                    exact <= power(answer(i, i) + 1, degree));
        for (int j = 0; j < i; ++j) EXPECT_LE(abs(answer(i, j)), 1);
      }
    }
  }
}

TEST(Ideal, SeparatesRootsThatDoublesCannot) {
  for (const char* polynomial : {"x^9 - 2*(10^9*x - 1)^2", "x^9 + 2*(10^9*x - 1)^2"}) {
    const Ideal ideal = power_ring(polynomial);
    EXPECT_EQ(ideal.real_places, polynomial[4] == '-' ? 3 : 1);
    EXPECT_EQ(reduced(ideal.problem.lattice).basis.rows(), 9);
  }
}

TEST(Ideal, UsesTheExactFormOfTotallyRealAndCmFields) {
  EXPECT_EQ(exact_gram(power_ring("x")), (IntegerMatrix{{1}}));
  EXPECT_EQ(exact_gram(power_ring("t^2 - t - 1")), (IntegerMatrix{{2, 1}, {1, 3}}));
  EXPECT_EQ(exact_gram(power_ring("\u03B1^2 + \u03B1 + 6")), (IntegerMatrix{{2, -1}, {-1, 12}}));
  EXPECT_EQ(exact_gram(power_ring("3x^2 + x + 5")), (IntegerMatrix{{2, -1}, {-1, 30}}));
  EXPECT_EQ(exact_gram(power_ring("x^4 + x^3 + x^2 + x + 1")),
            (IntegerMatrix{{4, -1, -1, -1}, {-1, 4, -1, -1}, {-1, -1, 4, -1}, {-1, -1, -1, 4}}));
  IntegerMatrix diagonal(64, 64);
  for (std::size_t i = 0; i < 64; ++i) diagonal(i, i) = 64;
  EXPECT_EQ(exact_gram(power_ring("x^64 + 1")), diagonal);
}

// The roots of x^6 + 108 generate a Galois field, in which conjugation depends on the embedding.
// The last field is so nearly CM that its traces cannot be told from integers.
TEST(Ideal, DoesNotTakeOtherComplexFieldsForCm) {
  for (const char* polynomial :
       {"x^6 + 108", "x^4 + x + 1", "x^4 + 2", "x^6 + 2", "x^4 + 3*2^50*x^2 + x + 2^100"}) {
    EXPECT_TRUE(std::holds_alternative<OracleForm>(power_ring(polynomial).problem.lattice.form))
        << polynomial;
  }
}

TEST(Ideal, TakesFractionalIdealsAndWritesElementsAndNorms) {
  const Ideal ideal =
      read_ideal({.field = typed("f = a^2 - 5;"), .generators = {typed("1/(a + 1)")}});
  EXPECT_THAT(ideal.order_basis, ElementsAre("1", testing::StartsWith("1/2*a")));
  EXPECT_EQ(hermite_form(ideal.problem.lattice.generators), IntegerMatrix::identity(2));
  EXPECT_EQ(ideal.element(ideal.problem.lattice.generators.row(0)), "1/4*a - 1/4");
  EXPECT_THAT(ideal.norms({{1, 0}}, 5), ElementsAre("1/2"));
  EXPECT_EQ(ideal.problem.show({{1, -2}}, 5), (formats::TextMatrix{{"1/2", "-1"}}));
  EXPECT_EQ(ideal.problem.norm_unit, Rational(1, 4));
}

TEST(Ideal, IsTheSameByGeneratorsElementsOrCoordinates) {
  const auto lattice = [](IdealText text) {
    text.field = typed("x^2 + 3");
    text.order = GivenOrder{typed(text.columns ? "[1, 1/2; 0, 1/2]" : "[1, (1 + x)/2]")};
    return hermite_form(read_ideal(text).problem.lattice.generators);
  };
  const IntegerMatrix expected{{1, 4}, {0, 7}};
  EXPECT_EQ(lattice({.generators = {typed("(7, x - 2)")}}), expected);
  EXPECT_EQ(lattice({.generators = {typed("14\n0\n21"), typed("x + 5")}}), expected);
  EXPECT_EQ(lattice({.z_basis = typed("7\n(x + 5)/2\n")}), expected);
  EXPECT_EQ(lattice({.z_basis = typed("[[7 0] [2 1]]")}), expected);
  EXPECT_EQ(lattice({.z_basis = typed("[7, 2; 0, 1]"), .columns = true}), expected);
}

TEST(Ideal, FindsTheMaximalOrderOfAPolynomialThatIsNotMonic) {
  const IntegerMatrix gram = exact_gram(read_ideal({.field = typed("9/2*x^2 - 10")}));
  EXPECT_EQ(gram(0, 0) * gram(1, 1) - gram(0, 1) * gram(1, 0), 5);
}

TEST(Ideal, RefusesWithTheCause) {
  const auto refusal = [](const std::string& field, IdealText text = {}) {
    text.field = typed(field);
    return refusal_of([&] { read_ideal(text); });
  };
  EXPECT_THAT(refusal("x^3 + 8"), HasSubstr("it has the factor x + 2"));
  EXPECT_THAT(refusal("(x^2 + 1)^2"), HasSubstr("it has the factor x^2 + 1"));
  EXPECT_THAT(refusal("x - x + 3"), HasSubstr("constant"));
  EXPECT_THAT(refusal("x^2 + y"), HasSubstr("in:1:7: 'y' has no meaning"));
  EXPECT_THAT(refusal("x\u00B2 + 1"), HasSubstr("in:1:2: unexpected"));
  EXPECT_THAT(refusal("x + 1/x"), HasSubstr("divides by the variable"));
  EXPECT_THAT(refusal("x^1000000 + 1"), HasSubstr("above the limit"));
  const std::string field = "x^2 + 1";
  EXPECT_THAT(refusal(field, {.generators = {typed("1/(x^2 + 1)")}}), HasSubstr("by zero"));
  EXPECT_THAT(refusal(field, {.generators = {typed("(x + 2)^1000000000")}}), HasSubstr("limit"));
  EXPECT_THAT(refusal(field, {.order = GivenOrder{typed("1, x/2")}}),
              HasSubstr("no basis of a ring"));
  EXPECT_THAT(refusal(field, {.order = GivenOrder{typed("2, 2*x")}}), HasSubstr("1 lies outside"));
  EXPECT_THAT(refusal(field, {.order = GivenOrder{typed("x, 2*x")}}), HasSubstr("dependent"));
  EXPECT_THAT(refusal(field, {.z_basis = typed("1, 2*x")}), HasSubstr("no basis of an ideal"));
  // The discriminant has two prime factors, of 157 and 183 digits.
  EXPECT_THAT(refusal("x^2 - (2^521 - 1)*(2^607 - 1)",
                      {.order = MaximalOrder{std::chrono::milliseconds(50)}}),
              HasSubstr("discriminant factored; use --order power"));
}

}  // namespace
}  // namespace certlat::fields
