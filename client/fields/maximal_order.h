#pragma once

#include <chrono>
#include <stop_token>

#include "certlat/matrix.h"

namespace certlat::fields {

/// Asks PARI for a basis of the maximal order of Q[x]/(f), one element a row. Both that and the
/// monic, irreducible f are coefficients of 1, x, x^2, ... Throws InputError if time runs out.
RationalMatrix maximal_order_basis(const IntegerVector& f, std::chrono::milliseconds patience,
                                   const std::stop_token& stop);

}  // namespace certlat::fields
