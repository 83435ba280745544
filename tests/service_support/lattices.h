// Seeded inputs, and checks in exact arithmetic that share no code with the product.
#pragma once

#include <cstddef>
#include <string>

#include "certlat/lattice.h"
#include "certlat/outcome.h"

namespace certlat::testing {

/// `size` independent rows, followed by `dependent` combinations of them.
IntegerMatrix knapsack(std::size_t size, int bits, unsigned seed, std::size_t dependent = 0);

/// A diagonal Gram matrix of small integers, and an oracle that never tells it exactly.
IntegerMatrix diagonal_gram(std::size_t size);
Oracle oracle_for(IntegerMatrix gram);

/// Empty if `reduction`, with its transform and relations, is right; otherwise what is wrong.
std::string find_fault(const IntegerMatrix& input, const IntegerMatrix& gram,
                       const Reduction& reduction);

}  // namespace certlat::testing
