// The contents of a certificate, and its JSON form.
#pragma once

#include <string>
#include <variant>

#include "client/certificates/certificate.h"

namespace certlat::certificates {

/// The form of a job that never needed its oracle, as the lattice was zero.
struct UnaskedOracle {};

using StoredForm = std::variant<IdentityForm, ExactForm, OracleAnswer, UnaskedOracle>;

/// All that the proof depends on. The shapes fit each other; nothing else is known to be true.
struct Record {
  Conditions conditions;
  IntegerMatrix generators;
  StoredForm form;
  IntegerMatrix basis;
  IntegerMatrix transform;
};

/// What a certificate holds for its reader alone.
struct Remarks {
  std::string description;
  Guarantee guarantee = Guarantee::kResult;
  Trace trace;
};

std::string write_record(const Record& record, const Remarks& remarks);

/// Throws InputError.
Record read_record(const formats::Source& source);

}  // namespace certlat::certificates
