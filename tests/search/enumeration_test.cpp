#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "core/reduce.h"
#include "core/search/enumeration.h"
#include "core/search/search.h"
#include "core/search/window.h"
#include "tests/search/reference.h"

namespace certlat::test {
namespace {

using Rows = std::vector<IntegerVector>;

Rows vectors_of(const Distances& distances) {
  Rows rows;
  for (const auto& entry : distances) rows.push_back(entry.first);
  return rows;
}

Rows list(const Lattice& lattice, const Rational& bound, int threads = 1, Listing* end = nullptr) {
  Rows rows;
  const auto sink = [&](const IntegerMatrix& batch) {
    for (IntegerVector& row : rows_of(batch)) rows.push_back(std::move(row));
  };
  const Listing listing =
      answer(core::short_vectors(lattice, bound, sink, {}, {.threads = threads}));
  EXPECT_EQ(listing.count, rows.size());
  if (end != nullptr) *end = listing;
  return rows;
}

Rows sorted(Rows rows) {
  std::ranges::sort(rows, std::greater<>());
  return rows;
}

void expect_exactly(const Minimum& minimum, const Distances& within) {
  const Distances best = least(within);
  ASSERT_FALSE(best.empty());
  EXPECT_EQ(rows_of(minimum.vectors), Rows{best.begin()->first});
  EXPECT_EQ(minimum.lower, best.begin()->second);
  EXPECT_EQ(minimum.upper, best.begin()->second);
}

IntegerMatrix gram_of(const IntegerMatrix& basis) { return product(basis, basis.transposed()); }

IntegerMatrix reduced(const Lattice& lattice) { return answer(core::reduce(lattice, {})).basis; }

/// The Cartan matrix of E8.
IntegerMatrix e8() {
  IntegerMatrix gram(8, 8);
  for (std::size_t i = 0; i < 8; ++i) gram(i, i) = 2;
  for (std::size_t i = 0; i < 6; ++i) gram(i, i + 1) = gram(i + 1, i) = -1;
  gram(2, 7) = gram(7, 2) = -1;
  return gram;
}

/// Generators of the Leech lattice times sqrt(8), from the cyclic Golay code.
IntegerMatrix leech() {
  IntegerMatrix rows(12 + 24 + 1, 24);
  for (std::size_t i = 0; i < 12; ++i) {
    for (const std::size_t power : {0, 2, 4, 5, 6, 10, 11}) rows(i, i + power) = 2;
    rows(i, 23) = 2;
  }
  for (std::size_t j = 0; j < 24; ++j) {
    rows(12 + j, 0) += 4;
    rows(12 + j, j) += 4;
    rows(36, j) = j == 0 ? -3 : 1;
  }
  return rows;
}

/// A lattice whose many shortest vectors differ in norm by about one part in 2^`bits`.
IntegerMatrix nearly_tied_gram(Random& random, long bits) {
  IntegerMatrix gram = e8();
  for (std::size_t i = 0; i < 8; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      gram(i, j) = gram(j, i) = (gram(i, j) << bits) + random.between(-3, 3);
    }
  }
  return gram;
}

// The lattice is the integer vectors in a box that satisfy one congruence, so nothing here knows of
// Gram-Schmidt.
TEST(Enumeration, AgreesWithBruteForce) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const long modulus = random.between(1, 60);
    const long a = random.between(0, 60);
    const long b = random.between(0, 60);
    const Lattice lattice{random.disguise({{modulus, 0, 0}, {a, 1, 0}, {b, 0, 1}}, seed % 3)};
    RationalVector target(3);
    for (Rational& entry : target) entry = Rational(random.between(-12, 12)) / 6;
    const Reference space(IntegerMatrix::identity(3));
    Distances from_zero;
    Distances from_target;
    for (long i = 0; i < 65L * 65 * 65; ++i) {
      const long x = i % 65 - 32;
      const long y = i / 65 % 65 - 32;
      const long z = i / 65 / 65 - 32;
      if ((x - a * y - b * z) % modulus != 0) continue;
      const long norm = x * x + y * y + z * z;
      if (norm > 64 + modulus * modulus / 3) continue;
      const IntegerVector vector = {x, y, z};
      from_target[vector] = space.distance(vector, target);
      if (norm <= 30 && vector > IntegerVector(3)) from_zero[vector] = norm;
    }
    expect_exactly(answer(core::shortest(lattice, {})), from_zero);
    expect_exactly(answer(core::closest(lattice, target, {})), from_target);
    EXPECT_EQ(sorted(list(lattice, 30)), vectors_of(from_zero));
  }
}

TEST(Enumeration, AgreesWithExactArithmetic) {
  for (unsigned seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t rank = random.size(1, 8);
    const std::size_t columns = rank + random.size(0, 2);
    const long bits = seed % 5 == 0 ? 700 : random.between(2, 70);
    const IntegerMatrix gram =
        seed % 2 == 0 ? gram_of(random.basis(columns, columns, 4)) : IntegerMatrix();
    Lattice lattice{random.disguise(random.basis(rank, columns, bits), seed % 3)};
    if (gram.rows() > 0) lattice.form = ExactForm{gram};
    const Reference reference(reduced(lattice), gram);

    const Minimum minimum = answer(core::shortest(lattice, {}));
    const Rational bound = minimum.upper * 5 / 3;
    const Distances within = reference.up_to(bound);
    expect_exactly(minimum, within);
    EXPECT_EQ(sorted(list(lattice, bound)), vectors_of(within));

    RationalVector target(columns);
    for (Rational& entry : target) {
      entry = Rational(random.integer(bits + 150L * (seed % 4))) / random.between(1, 9);
    }
    const Minimum nearest = answer(core::closest(lattice, target, {}));
    expect_exactly(nearest, reference.around(target, nearest.upper));
  }
}

TEST(Enumeration, SeparatesNearTiesThatDoublesCannot) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int bits = seed < 16 ? 44 + static_cast<int>(seed) : 300;
    const IntegerMatrix gram = nearly_tied_gram(random, bits);
    const Lattice exact{random.disguise(IntegerMatrix::identity(8)), ExactForm{gram}};
    const Reference reference(IntegerMatrix::identity(8), gram);
    const Rational two = Rational(Integer(2) << bits);
    const Distances within = reference.up_to(two);
    EXPECT_THAT(within.size(), testing::AllOf(testing::Gt(0), testing::Lt(120)));
    expect_exactly(answer(core::shortest(exact, {})), within);
    EXPECT_EQ(sorted(list(exact, two)), vectors_of(within));

    // Half of a vector of norm 4 is a deep hole, with 16 vectors around it.
    const RationalVector hole = {{1, 2}, 0, {1, 2}, 0, 0, 0, 0, 0};
    const Distances around = reference.around(hole, two * 3 / 5);
    EXPECT_EQ(around.size(), 16);
    expect_exactly(answer(core::closest(exact, hole, {})), around);

    const Lattice real{exact.generators, noisy_oracle(gram, bits)};
    const Minimum minimum = answer(core::shortest(real, {}));
    EXPECT_EQ(rows_of(minimum.vectors), vectors_of(least(within)));
    EXPECT_LE(minimum.lower * two / 2, least(within).begin()->second);
    EXPECT_GE(minimum.upper * two / 2, least(within).begin()->second);
    EXPECT_EQ(rows_of(answer(core::closest(real, hole, {})).vectors), vectors_of(least(around)));

    Listing end;
    Rows listed = list(real, 2, 1, &end);
    for (const IntegerVector& vector : rows_of(end.borderline)) {
      EXPECT_EQ(reference.distance(vector, {}), two);
      listed.push_back(vector);
    }
    EXPECT_EQ(sorted(listed), vectors_of(within));
  }
}

// A vector exactly on the sphere is the hardest to keep.
TEST(Window, KeepsVectorsThatTheBareRadiusLoses) {
  const core::Environment environment;
  core::Job job(environment);
  int lost_without_widening = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t size = random.size(1, 6);
    // The truth is at one end of each enclosure.
    const Rational blur = seed % 2 == 0 ? 0 : 0x1p-30;
    const auto enclosed = [&](const Rational& truth) -> core::Enclosure {
      if (random.between(0, 1) == 0) return {truth, truth + blur};
      return {truth - blur, truth};
    };
    const auto fraction = [&] { return Rational(Rational(random.integer(70)) / 3 * 0x1p-70); };
    core::Profile profile;
    std::vector<double> x(size);
    RationalVector y(size);
    RationalVector norms(size);
    for (std::size_t i = 0; i < size; ++i) {
      x[i] = static_cast<double>(random.between(-1, 1));
      norms[i] = 1 + fraction();
      y[i] = fraction();
      profile.norms.push_back(enclosed(norms[i]));
      profile.target.push_back(enclosed(y[i]));
      y[i] -= x[i];
      profile.mu.emplace_back();
      for (std::size_t j = 0; j < i; ++j) {
        const Rational mu = fraction();
        profile.mu[i].push_back(enclosed(mu));
        y[j] -= x[i] * mu;
      }
    }
    Rational radius;
    for (std::size_t j = 0; j < size; ++j) radius += norms[j] * y[j] * y[j];
    if (radius < Rational(1, 8)) continue;

    const core::Window window(profile, profile.target, 0, size, {radius, radius});
    ASSERT_EQ(window.begin(), 0);
    const double limit = window.limit(radius);
    EXPECT_LT(limit, 1.00001);
    int found = 0;
    core::traverse(window.tree(), limit, core::Pruning::kNone, job,
                   [&](std::span<const double> leaf, double norm) {
                     if (!std::ranges::equal(leaf, x)) return limit;
                     ++found;
                     if (norm > 1) ++lost_without_widening;
                     return limit;
                   });
    EXPECT_EQ(found, 1);
  }
  EXPECT_GT(lost_without_widening, 20);
}

TEST(Closest, ResolvesLengthsOfVeryDifferentScales) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t size = random.size(2, 12);
    IntegerMatrix basis = random.basis(size, size + 1, 6);
    RationalVector target(size + 1);
    long shift = 0;
    for (std::size_t j = 0; j <= size; ++j) {
      for (std::size_t i = 0; i < size; ++i)
        basis(i, j) = i < j ? 0 : Integer(basis(i, j) << shift);
      if (j < size) basis(j, j) = Integer(random.between(40, 64)) << shift;
      // Half a step leaves the choice to the far smaller levels below.
      target[j] = j < size && random.between(0, 2) == 0 ? Rational(basis(j, j)) / 2
                                                        : Rational(random.integer(shift + 9)) / 3;
      shift += seed % 2 == 0 ? 9 : 600 * random.between(0, 1);
    }
    const Reference reference(basis);
    const Lattice exact{random.disguise(basis)};
    const Minimum nearest = answer(core::closest(exact, target, {}));
    const Distances around = reference.around(target, nearest.upper);
    expect_exactly(nearest, around);
    if (seed % 6 != 0) continue;
    const Lattice real{exact.generators, noisy_oracle(IntegerMatrix::identity(size + 1), 0)};
    EXPECT_EQ(rows_of(answer(core::closest(real, target, {})).vectors), vectors_of(least(around)));
  }
}

TEST(Closest, NeedsOnlyDoublesForFarTargetsAndHalfSteps) {
  const SearchOptions doubles{.ladder = {.max_precision = 53}};
  const Integer gap = Integer(1) << 1000;
  const Integer far = gap << 50;
  const RationalVector target{Rational(far), Rational(far)};
  EXPECT_EQ(answer(core::closest({{{1, 0}, {0, gap}}}, target, doubles)).upper, 0);
  for (long half = 1; half < 200; ++half) {
    EXPECT_EQ(answer(core::closest({{{2 * half}}}, RationalVector{half}, doubles)).upper,
              half * half);
  }
}

// With every mu at -1/2, short vectors have coefficients near 1.5^n, more than one window allows.
TEST(Enumeration, CopesWithHugeCoefficients) {
  struct Collector final : core::Goal {
    [[nodiscard]] core::Enclosure radius() const override {
      return {Rational(1, 5), Rational(1, 5)};
    }
    bool offer(std::span<const core::Term> vector) override {
      IntegerVector& x = offered.emplace_back(130);
      for (const core::Term& term : vector) x[term.row] += Integer(term.mantissa) << term.shift;
      return false;
    }
    Rows offered;
  } goal;
  core::Profile profile;
  IntegerVector x(130);
  Integer sum;
  for (std::size_t j = x.size(); j-- > 0;) {
    const Rational target = j + 1 == x.size() ? 1.0 : sum % 2 == 0 ? 0.0 : 0.5;
    x[j] = target + Rational(sum) / 2;
    sum += x[j];
    profile.target.insert(profile.target.begin(), {target, target});
    profile.norms.push_back({1, 1});
    profile.mu.emplace_back(profile.mu.size(), core::Enclosure{-0.5, -0.5});
  }
  ASSERT_GT(x[0], 0x1p70);
  const core::Environment environment;
  core::Job job(environment);
  ASSERT_TRUE(core::enumerate(profile, 0, x.size(), core::Aim::kAll, goal, job));
  EXPECT_EQ(goal.offered, Rows{x});
}

TEST(ShortVectors, CountsTheKissingNumbers) {
  const Lattice roots{IntegerMatrix::identity(8), ExactForm{e8()}};
  EXPECT_EQ(list(roots, 2).size(), 120);
  EXPECT_EQ(list(roots, Rational(199, 100)).size(), 0);
  EXPECT_EQ(list(roots, 4).size(), 120 + 1080);

  const Rows minimal = list({leech()}, 32, 2);
  EXPECT_EQ(minimal.size(), 98280);
  EXPECT_EQ(std::set(minimal.begin(), minimal.end()).size(), 98280);
  EXPECT_EQ(answer(core::shortest({leech()}, {})).upper, 32);
}

TEST(Shortest, ReturnsTheTiesOfAnOracle) {
  const IntegerMatrix identity = IntegerMatrix::identity(8);
  const Minimum tied = answer(core::shortest({identity, noisy_oracle(e8(), 0)}, {}));
  EXPECT_EQ(tied.vectors.rows(), 120);
  EXPECT_FALSE(tied.out_of_accuracy);
  EXPECT_TRUE(tied.lower <= 2 && 2 <= tied.upper && tied.upper - tied.lower < 0x1p-500);

  const Lattice coarse{identity, noisy_oracle(e8(), 0, 30)};
  const Minimum undecided = answer(core::shortest(coarse, {}));
  EXPECT_EQ(undecided.vectors, tied.vectors);
  EXPECT_TRUE(undecided.out_of_accuracy);
  Listing end;
  list(coarse, 2, 1, &end);
  EXPECT_EQ(end.count + end.borderline.rows(), 120);
  EXPECT_TRUE(end.out_of_accuracy);
}

TEST(Enumeration, IsTheSameOnAnyThreadsAndFromAnyBasis) {
  Random random(1);
  const Lattice lattice{random.hard_basis(38)};
  const Minimum minimum = answer(core::shortest(lattice, {}));
  const Lattice other{random.disguise(lattice.generators)};
  EXPECT_EQ(answer(core::shortest(other, {}, {.threads = 3})).vectors, minimum.vectors);

  const Rational bound = minimum.upper * 13 / 10;
  const Rows rows = list(lattice, bound);
  EXPECT_GT(rows.size(), 20);
  EXPECT_EQ(list(lattice, bound, 3), rows);
  EXPECT_EQ(sorted(list(other, bound, 2)), sorted(rows));
  EXPECT_EQ(list(lattice, minimum.upper), rows_of(minimum.vectors));
}

TEST(Closest, HandlesTheSmallestCases) {
  const Minimum line = answer(core::closest({{{3, -2}}}, RationalVector{2, -1}, {}));
  EXPECT_EQ(line.vectors, (IntegerMatrix{{3, -2}}));
  EXPECT_EQ(line.upper, 2);
  const Minimum point = answer(core::closest({{{0, 0}}}, RationalVector{3, 4}, {}));
  EXPECT_EQ(point.vectors, (IntegerMatrix{{0, 0}}));
  EXPECT_EQ(point.upper, 25);
  const Lattice real{{{3, -2}}, noisy_oracle(IntegerMatrix::identity(2), 0)};
  const Minimum inside = answer(core::closest(real, RationalVector{-6, 4}, {}));
  EXPECT_EQ(inside.vectors, (IntegerMatrix{{-6, 4}}));
  EXPECT_EQ(inside.upper, 0);
  EXPECT_EQ(answer(core::closest({}, {}, {})).upper, 0);
  EXPECT_TRUE(list({{{0, 0}}}, 5).empty());
  EXPECT_TRUE(list({{{1, 0}}}, 0).empty());
}

TEST(Enumeration, NamesWhyItFails) {
  const Lattice plane{IntegerMatrix::identity(2)};
  const auto ignore = [](const IntegerMatrix& /*batch*/) {};
  EXPECT_EQ(reason(core::shortest({{{0, 0}}}, {})), Reason::kInvalidInput);
  EXPECT_EQ(reason(core::closest(plane, RationalVector{1}, {})), Reason::kInvalidInput);
  EXPECT_EQ(reason(core::short_vectors(plane, -1, ignore, {})), Reason::kInvalidInput);
  EXPECT_EQ(reason(core::short_vectors(plane, 1e200, ignore, {})), Reason::kSizeLimit);
  const ExactForm indefinite{{{1, 0}, {0, -1}}};
  EXPECT_EQ(reason(core::shortest({plane.generators, indefinite}, {})), Reason::kNotPositive);
  EXPECT_EQ(reason(core::closest({{{1, 0}}, indefinite}, RationalVector{0, 1}, {})),
            Reason::kNotPositive);
  EXPECT_EQ(reason(core::shortest({IntegerMatrix::identity(8), noisy_oracle(e8(), 0, 3)}, {})),
            Reason::kAccuracyLimit);

  std::stop_source stop;
  const auto cancel = [&](const IntegerMatrix& /*batch*/) { stop.request_stop(); };
  EXPECT_EQ(reason(core::short_vectors(plane, 1e15, cancel, {}, {.stop = stop.get_token()})),
            Reason::kCancelled);
}

}  // namespace
}  // namespace certlat::test
