#include <gtest/gtest.h>

#include "core/reduce.h"
#include "core/verify.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

std::optional<Violation> violation_of(const Lattice& lattice, const VerifyOptions& options = {},
                                      const Environment& environment = {}) {
  return samples::answer_of(verify(lattice, options, environment)).violation;
}

TEST(Verify, AgreesWithExactArithmeticAndNamesATrueViolation) {
  const auto [delta, eta] = Conditions{};
  unsigned long seed = 200;
  int reduced = 0;
  for (const samples::Setting& setting : samples::settings()) {
    samples::Random random(++seed);
    for (std::size_t trial = 0; trial < 12; ++trial) {
      IntegerMatrix rows = samples::answer_of(reduce({random.any_basis(8)}, {})).basis;
      if (trial % 3 == 1) rows = random.mixed(rows, 2, 1);
      if (trial % 3 == 2 && rows.rows() > 1) std::ranges::swap_ranges(rows.row(0), rows.row(1));
      const auto violation =
          violation_of({rows}, {.ladder = setting.options().ladder}, setting.environment());
      ASSERT_EQ(!violation, exact::why_not_reduced(exact::gram(rows), {}).empty()) << rows;
      reduced += violation ? 0 : 1;
      if (!violation) continue;
      const exact::Orthogonalised data(exact::gram(rows));
      const auto [kind, row, column] = *violation;
      EXPECT_TRUE(kind == Violation::Kind::kSize
                      ? abs(data.mu(row, column)) > eta
                      : data.projected(row, column) < delta * data.norms[column])
          << rows;
    }
  }
  EXPECT_GT(reduced, 20);
}

TEST(Verify, DecidesTiesAndNearTiesOfExactForms) {
  const IntegerMatrix rows = IntegerMatrix::identity(2);
  for (const samples::Setting& setting : samples::settings()) {
    for (const unsigned long bits : {0, 40, 46, 53, 100, 900, 3000}) {
      const Integer unit = Integer(1) << bits;
      for (const int excess : {-1, 0, 1}) {
        const auto check = [&](const Integer& product, const Integer& second) {
          return violation_of({rows, ExactForm{{{100 * unit, product}, {product, second}}}},
                              {.ladder = setting.options().ladder}, setting.environment());
        };
        const auto expected = [&](Violation::Kind kind) {
          return excess > 0 ? std::optional(Violation{kind, 1, 0}) : std::nullopt;
        };
        EXPECT_EQ(check(-51 * unit - excess, 200 * unit), expected(Violation::Kind::kSize));
        EXPECT_EQ(check(33 * unit, 99 * unit - excess), expected(Violation::Kind::kLovasz));
      }
    }
  }
}

TEST(Verify, DependentRowsAreNoBasis) {
  EXPECT_EQ(violation_of({{{0, 0}}}), (Violation{Violation::Kind::kDependent, 0, 0}));
  EXPECT_TRUE(violation_of({{{2, 0}, {0, 2}, {1, 1}}}));
  EXPECT_FALSE(violation_of({IntegerMatrix(0, 2)}));
}

}  // namespace
}  // namespace certlat::core
