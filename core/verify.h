#pragma once

#include "certlat/lattice.h"
#include "certlat/options.h"
#include "certlat/outcome.h"
#include "core/job/environment.h"

namespace certlat::core {

/// Proves that the generators are a reduced basis, or that a condition fails. Exact forms are
/// always decided; an oracle form at an exact tie ends at the accuracy limit.
Outcome<Verification> verify(const Lattice& lattice, const VerifyOptions& options,
                             const Environment& environment = {});

}  // namespace certlat::core
