// Finds, for any generators and any form, a point from which the homotopy can set out.
#pragma once

#include <optional>

#include "core/heuristic/homotopy.h"

namespace certlat::core::heuristic {

/// `gram` is that of the ambient basis, or null for the identity. Empty if it is not positive.
/// Each further `attempt` allows for longer relations among the generators.
std::optional<Start> find_start(const IntegerMatrix& generators, const IntegerMatrix* gram,
                                int attempt, const Machine& machine);

/// The inner products of the generators.
IntegerMatrix gram_of(const IntegerMatrix& generators, const IntegerMatrix* gram,
                      const Machine& machine);

}  // namespace certlat::core::heuristic
