#pragma once

#include <optional>

#include "certlat/outcome.h"
#include "core/certified/driver.h"

namespace certlat::core {

/// One round of testing that the rows, unchanged, are a reduced basis. With kDisproved it sets
/// `violation`, in the first row that has one.
RoundResult run_verifier(Generators& generators, const Conditions& conditions, int precision,
                         Job& job, std::optional<Violation>& violation);

}  // namespace certlat::core
