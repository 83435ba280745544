// A fast way from dependent generators to a basis, for ideals and q-ary lattices.
#pragma once

#include <optional>

#include "certlat/outcome.h"
#include "core/job/job.h"

namespace certlat::core {

/// If there are more generators than columns, and among them a multiple of each unit vector,
/// replaces them by their lower triangular Hermite basis. Exact, and so trusted.
std::optional<Checkpoint> modular_hermite_basis(const Checkpoint& state, Job& job);

}  // namespace certlat::core
