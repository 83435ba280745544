#include <gtest/gtest.h>

#include <array>

#include "core/arithmetic/integer_row.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

/// Often all ones, and at or beside a size at which the storage changes.
Integer edgy_integer(samples::Random& random, std::size_t bits) {
  if (random.between(0, 1) == 0) return random.integer(bits);
  return ((Integer(1) << bits) - 1) * (random.between(0, 1) == 0 ? 1 : -1);
}

TEST(IntegerRow, AgreesWithGmpAcrossEveryChangeOfStorage) {
  constexpr std::array<std::size_t, 14> kSizes{0,  1,  29,  31,  59,  60,  61,
                                               62, 63, 123, 124, 125, 126, 9000};
  samples::Random random(4);
  Team team(2, nullptr);
  for (std::size_t trial = 0; trial < 3000; ++trial) {
    const std::vector sets = samples::instruction_sets();
    IntegerRow::Workspace space{kernels(sets[trial % sets.size()]), team};
    const auto any_size = [&] { return kSizes[random.between(0, trial % kSizes.size())]; };
    IntegerMatrix model(4, 5);
    std::vector<IntegerRow> rows;
    for (std::size_t i = 0; i < 4; ++i) {
      const std::size_t bits = any_size();
      for (Integer& entry : model.row(i)) entry = edgy_integer(random, bits);
      rows.emplace_back(model.row(i));
    }
    std::vector<Term> terms;
    for (std::size_t j = 1; j < 4; ++j) {
      const Integer multiple = edgy_integer(random, std::min<std::size_t>(any_size(), 700));
      append_terms(terms, j, multiple << (trial % 5 == 0 ? random.between(0, 400) : 0));
    }
    const std::vector<std::size_t> index{0, 4, 2, 3};
    Integer expected;
    for (const auto& [row, mantissa, shift] : terms) {
      const Integer multiple = shifted(mantissa, shift);
      for (std::size_t c = 0; c < 5; ++c) model(0, c) -= multiple * model(row, c);
      expected -= multiple * model(1, index[row]);
    }
    Integer sum;
    rows[1].subtract_entries_from(sum, terms, index, space);
    ASSERT_EQ(sum, expected) << trial;

    rows[0].subtract(terms, rows, space);
    rows[0].copy_entry(1, rows[2], 3);
    model(0, 1) = model(2, 3);
    ASSERT_TRUE(std::ranges::equal(rows[0].entries(), model.row(0))) << trial;
    ASSERT_EQ(dot(rows[0], rows[1]), exact::gram(model)(0, 1)) << trial;
    Integer one_norm;
    for (const Integer& entry : model.row(0)) one_norm += abs(entry);
    ASSERT_EQ(rows[0].one_norm(), one_norm) << trial;
  }
}

TEST(IntegerRow, TermsAddUpToTheirMultiple) {
  const Integer multiple = samples::Random(5).integer(1000);
  std::vector<Term> terms;
  append_terms(terms, 0, multiple);
  Integer sum;
  for (const Term& term : terms) sum += shifted(term.mantissa, term.shift);
  EXPECT_EQ(sum, multiple);
}

}  // namespace
}  // namespace certlat::core
