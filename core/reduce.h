#pragma once

#include "certlat/lattice.h"
#include "certlat/options.h"
#include "certlat/outcome.h"
#include "core/job/environment.h"

namespace certlat::core {

/// Returns a basis of `lattice` that is proved reduced, or the reason why not. It checks its
/// arguments, but not their size. The oracle is called on this thread.
Outcome<Reduction> reduce(const Lattice& lattice, const ReduceOptions& options,
                          const Environment& environment = {});

}  // namespace certlat::core
