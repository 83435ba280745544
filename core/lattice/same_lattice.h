// The proof that an unverified transform keeps the lattice.
#pragma once

#include <optional>

#include "certlat/outcome.h"
#include "core/job/job.h"

namespace certlat::core {

/// Applies `transform`, which may be any matrix at all, to as many of the first rows of `state` as
/// it has. Returns nothing unless it is square and proved to have determinant 1 or -1.
std::optional<Checkpoint> apply_if_unimodular(const IntegerMatrix& transform,
                                              const Checkpoint& state, Job& job);

}  // namespace certlat::core
