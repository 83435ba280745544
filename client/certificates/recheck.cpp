#include <algorithm>
#include <optional>
#include <string>

#include "client/certificates/certificate.h"
#include "client/certificates/record.h"
#include "client/oracles/flint.h"
#include "core/verify.h"

namespace certlat::certificates {
namespace {

using flint::FmpzMatrix;
using Fault = std::optional<std::string>;

Fault fault_of_symmetry(const StoredForm& form) {
  const IntegerMatrix* gram = nullptr;
  if (const auto* exact = std::get_if<ExactForm>(&form)) gram = &exact->gram;
  if (const auto* answer = std::get_if<OracleAnswer>(&form)) gram = &answer->gram;
  if (gram != nullptr && *gram != gram->transposed()) return "The Gram matrix is not symmetric.";
  return std::nullopt;
}

// The basis B lies in the lattice of the generators L if B = U L. The lattice lies in that of B,
// up to the kernel of an exact form G, if L G = X B G for an integer X. We find X by solving, but
// only the products are trusted.
Fault fault_of_span(const Record& record) {
  const FmpzMatrix generators = flint::to_flint(record.generators);
  const FmpzMatrix basis = flint::to_flint(record.basis);
  if (!fmpz_mat_equal(flint::product(flint::to_flint(record.transform), generators), basis)) {
    return "The transform does not take the generators to the basis.";
  }
  if (basis.rows() > basis.columns()) return "The basis has more vectors than the dimension.";

  const auto paired = [&](const IntegerMatrix& rows) {
    const auto* exact = std::get_if<ExactForm>(&record.form);
    return exact != nullptr ? flint::product(flint::to_flint(rows), flint::to_flint(exact->gram))
                            : flint::to_flint(rows);
  };
  const FmpzMatrix basis_paired = paired(record.basis);
  const FmpzMatrix generators_paired = paired(record.generators);
  FmpzMatrix solution(basis.rows(), generators.rows());
  if (!fmpz_mat_is_empty(solution)) {
    flint::Fmpz denominator;
    if (!fmpz_mat_solve(solution, denominator,
                        flint::product(basis, flint::transposed(basis_paired)),
                        flint::product(basis, flint::transposed(generators_paired)))) {
      return "The vectors of the basis are not independent under the form.";
    }
    for (slong i = 0; i < solution.rows(); ++i) {
      for (slong j = 0; j < solution.columns(); ++j) {
        fmpz_tdiv_q(solution(i, j), solution(i, j), denominator);
      }
    }
  }
  if (!fmpz_mat_equal(flint::product(flint::transposed(solution), basis_paired),
                      generators_paired)) {
    return "The basis spans only a part of the lattice.";
  }
  return std::nullopt;
}

Outcome<Verification> verify_reduced(const Record& record, const core::Environment& environment) {
  Lattice lattice{record.basis};
  VerifyOptions options{record.conditions};
  if (const auto* exact = std::get_if<ExactForm>(&record.form)) {
    lattice.form = *exact;
  } else if (const auto* answer = std::get_if<OracleAnswer>(&record.form)) {
    // The accuracy only scales the form, which changes no condition, so any in range will do.
    const int accuracy = std::clamp(answer->accuracy, 1, options.ladder.max_accuracy);
    options.ladder.initial_accuracy = options.ladder.max_accuracy = accuracy;
    lattice.form = OracleForm{[answer, accuracy](int asked) -> OracleReply {
      if (asked == accuracy) return answer->gram;
      return Refusal{asked > accuracy ? accuracy : -1};
    }};
  } else if (std::holds_alternative<UnaskedOracle>(record.form)) {
    lattice.form = OracleForm{[](int /*asked*/) -> OracleReply { return Refusal{}; }};
  }
  return core::verify(lattice, options, environment);
}

std::string fault_text(const Violation& violation) {
  const std::string row = std::to_string(violation.row + 1);
  const std::string column = std::to_string(violation.column + 1);
  switch (violation.kind) {
    case Violation::Kind::kSize:
      return "Row " + row + " of the basis is not size-reduced against row " + column + '.';
    case Violation::Kind::kLovasz:
      return "Rows " + column + " and " + row + " of the basis fail the Lovász condition.";
    case Violation::Kind::kDependent:
      break;
  }
  return "Row " + row + " of the basis depends on the rows above it.";
}

std::string claim_text(const Record& record) {
  std::string text = "The basis, of rank " + std::to_string(record.basis.rows()) +
                     ", spans the same lattice as the stored generators";
  if (std::holds_alternative<ExactForm>(record.form) &&
      record.basis.rows() < record.generators.rows()) {
    text += ", up to vectors in the kernel of the form";
  }
  text += ", and is LLL-reduced with delta = " + record.conditions.delta.get_str() +
          " and eta = " + record.conditions.eta.get_str();
  if (const auto* answer = std::get_if<OracleAnswer>(&record.form)) {
    const std::string power = "2^" + std::to_string(answer->accuracy);
    text += " for every Gram matrix G such that " + power +
            " G is within 1 of the stored answer in each entry.\nAssumed, not checked: the oracle "
            "was right, so that the true Gram matrix is one of these.";
  } else if (std::holds_alternative<ExactForm>(record.form)) {
    text += " for the stored Gram matrix.";
  } else {
    text += record.basis.rows() == 0 ? " for any form." : " for the standard inner product.";
  }
  return text + "\nThe description, the trace and the path to the basis are not checked.";
}

}  // namespace

Outcome<Verdict> recheck(const formats::Source& certificate, const core::Environment& environment) {
  const Record record = read_record(certificate);
  if (const Fault fault = fault_of_symmetry(record.form)) return Verdict{false, *fault};
  if (const Fault fault = fault_of_span(record)) return Verdict{false, *fault};

  const Outcome<Verification> outcome = verify_reduced(record, environment);
  if (const auto* verification = std::get_if<Verification>(&outcome)) {
    if (verification->violation) return Verdict{false, fault_text(*verification->violation)};
    return Verdict{true, claim_text(record)};
  }
  const auto& failure = std::get<Failure>(outcome);
  switch (failure.reason) {
    case Reason::kAccuracyLimit:
      return Verdict{false, "The stored answer of the oracle does not prove the basis reduced."};
    case Reason::kNotPositive:
      return Verdict{false, "The form is not positive on the basis."};
    case Reason::kInvalidInput:
    case Reason::kInconsistentOracle:
      return Verdict{false, "The claim makes no sense: " + failure.message};
    default:
      return failure;
  }
}

}  // namespace certlat::certificates
