// Checks on a job's arguments. Each throws JobFailure with Reason::kInvalidInput.
#pragma once

#include <optional>
#include <string>

#include "certlat/lattice.h"
#include "certlat/options.h"

namespace certlat::core {

void check_arguments(const Lattice& lattice, const Conditions& conditions, const Ladder& ladder);

/// Says why `gram` cannot be the Gram matrix of `dimension` vectors, if its shape or symmetry does.
std::optional<std::string> gram_matrix_fault(const IntegerMatrix& gram, std::size_t dimension);

/// The conditions in lowest terms, which GMP's comparisons need.
Conditions canonical(Conditions conditions);

}  // namespace certlat::core
