#include <vector>

#include "client/fields/ideal.h"
#include "tests/input/claim.h"
#include "tests/input/support.h"

namespace certlat::certificates {
namespace {

using testing::HasSubstr;

Verdict verdict_on(const std::string& text) { return std::get<Verdict>(recheck(typed(text))); }
Verdict verdict_on(const Record& record) { return verdict_on(write_record(record, {})); }

std::string certificate_of(Lattice lattice) {
  const Recorder recorder(lattice);
  return recorder.write(reduced(lattice), "a \"test\"\n\xFF");
}

std::string sample(const std::string& name) {
  return formats::read_source(CERTLAT_SAMPLES "/" + name + ".json").bytes;
}

Lattice cubic_ideal(const std::string& generators) {
  return fields::read_ideal({.field = typed("x^3 - x - 1"),
                             .order = fields::PowerOrder{},
                             .generators = {typed(generators)}})
      .problem.lattice;
}

std::vector<std::string> fresh_certificates() {
  return {
      certificate_of({{{1, 0, 913}, {0, 1, 457}, {1, 1, 1370}, {0, 0, 1009}}}),
      certificate_of({IntegerMatrix::identity(3), ExactForm{{{2, 1, 3}, {1, 2, 3}, {3, 3, 6}}}}),
      certificate_of({IntegerMatrix::identity(2), ExactForm{{{100, 0}, {0, 99}}}}),
      certificate_of(cubic_ideal("59, x - 4")),
      certificate_of(cubic_ideal("0")),
      certificate_of({})};
}

TEST(Certificate, IsAcceptedAsWritten) {
  for (const std::string& text : fresh_certificates())
    EXPECT_TRUE(verdict_on(text).accepted) << text;
}

TEST(Certificate, OfVersionOneStaysReadableAndSaysWhatItAssumes) {
  for (const std::string form : {"identity", "exact", "oracle"}) {
    const Verdict verdict = verdict_on(sample(form + "-v1"));
    EXPECT_TRUE(verdict.accepted) << verdict.explanation;
    EXPECT_EQ(verdict.explanation.find("Assumed") != std::string::npos, form == "oracle");
  }
}

std::vector<Integer*> numbers_of(Record& record) {
  std::vector<Integer*> numbers;
  std::vector<IntegerMatrix*> matrices{&record.generators, &record.basis, &record.transform};
  if (auto* exact = std::get_if<ExactForm>(&record.form)) matrices.push_back(&exact->gram);
  if (auto* answer = std::get_if<OracleAnswer>(&record.form)) matrices.push_back(&answer->gram);
  for (IntegerMatrix* matrix : matrices) {
    for (Integer& entry : matrix->entries()) numbers.push_back(&entry);
  }
  for (Rational* x : {&record.conditions.delta, &record.conditions.eta}) {
    numbers.push_back(&x->get_num());
  }
  return numbers;
}

TEST(Certificate, IsRejectedWheneverOneChangedNumberMakesItFalse) {
  int false_claims = 0;
  for (const std::string& text : fresh_certificates()) {
    Record record = read_record(typed(text));
    for (Integer* number : numbers_of(record)) {
      const Integer original = *number;
      for (const Integer& changed :
           IntegerVector{original + 1, original - 1, -original, 0, original * 2, original / 2,
                         original * 9 / 8, original << 70}) {
        *number = changed;
        const std::string tampered = write_record(record, {});
        if (!claim_is_refuted(read_record(typed(tampered)))) continue;
        ++false_claims;
        EXPECT_FALSE(verdict_on(tampered).accepted) << tampered;
      }
      *number = original;
    }
  }
  EXPECT_GT(false_claims, 400);
}

TEST(Certificate, IsRejectedForEachConsistentForgery) {
  const IntegerMatrix unit = IntegerMatrix::identity(2);
  const auto fault = [&](const StoredForm& form, const IntegerMatrix& basis) {
    const Verdict verdict = verdict_on(Record{{}, unit, form, basis, basis});
    return verdict.accepted ? "accepted" : verdict.explanation;
  };
  EXPECT_THAT(fault(IdentityForm{}, {{1, 0}, {0, 2}}), HasSubstr("only a part"));
  EXPECT_THAT(fault(IdentityForm{}, {{1, 0}}), HasSubstr("only a part"));
  EXPECT_THAT(fault(IdentityForm{}, IntegerMatrix(0, 2)), HasSubstr("only a part"));
  EXPECT_THAT(fault(IdentityForm{}, {{1, 0}, {1, 0}}), HasSubstr("not independent"));
  EXPECT_THAT(fault(IdentityForm{}, {{1, 0}, {1, 1}}), HasSubstr("not size-reduced"));
  EXPECT_THAT(fault(ExactForm{{{100, 0}, {0, 98}}}, unit), HasSubstr("Lovász"));
  EXPECT_THAT(fault(ExactForm{{{1, 0}, {0, -1}}}, {{1, 0}}), HasSubstr("only a part"));
  EXPECT_THAT(fault(ExactForm{{{-1, 0}, {0, -1}}}, unit), HasSubstr("not positive"));
  EXPECT_THAT(fault(ExactForm{{{9, 8}, {0, 9}}}, unit), HasSubstr("not symmetric"));
  EXPECT_THAT(fault(UnaskedOracle{}, unit), HasSubstr("does not prove"));
  // The centre is reduced, but the corner diag(1001, 990) is not.
  EXPECT_THAT(fault(OracleAnswer{10, {{1000, 0}, {0, 991}}}, unit), HasSubstr("does not prove"));
  EXPECT_EQ(fault(OracleAnswer{10, {{1000, 0}, {0, 999}}}, unit), "accepted");
  const Record superlattice{{}, {{2}}, IdentityForm{}, {{1}}, {{1}}};
  EXPECT_THAT(verdict_on(superlattice).explanation, HasSubstr("transform"));
}

TEST(Certificate, IsRefusedIfMalformed) {
  const auto refusal = [](const std::string& from, const std::string& to) {
    std::string text = sample("identity-v1");
    text.replace(text.find(from), from.size(), to);
    return refusal_of([&] { verdict_on(text); });
  };
  EXPECT_THAT(refusal("\"version\": 1", "\"version\": 2"), HasSubstr("version 2 is unknown"));
  EXPECT_THAT(refusal("\"version\": 1", "\"version\": ?"), HasSubstr("in:3:13: this is not valid"));
  EXPECT_THAT(refusal("certlat-certificate", "other"), HasSubstr("not a certlat certificate"));
  EXPECT_THAT(refusal("\"trace\"", "\"basis\""), HasSubstr("'basis' is given twice"));
  EXPECT_THAT(refusal("\"transform\"", "\"other\""), HasSubstr("'transform' is missing"));
  EXPECT_THAT(refusal("99/100", "99/0"), HasSubstr("'delta' is not a fraction"));
  EXPECT_THAT(refusal("\"913\"", "913"), HasSubstr("row 1, column 3"));
  EXPECT_THAT(refusal("\"dimension\": 3", "\"dimension\": 4"), HasSubstr("rows of length 4"));
}

}  // namespace
}  // namespace certlat::certificates
