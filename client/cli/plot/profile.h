#pragma once

#include <stop_token>
#include <vector>

#include "client/oracles/problem.h"

namespace certlat::cli {

/// log2 of the Gram-Schmidt lengths of `rows`, in the user's units, without the rows that depend
/// on earlier ones. It is for pictures and proves nothing. Empty if the limits come first.
std::vector<double> gram_schmidt_profile(const oracles::Problem& problem, const IntegerMatrix& rows,
                                         const Ladder& limits, const std::stop_token& stop);

}  // namespace certlat::cli
