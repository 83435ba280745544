// The form T2(a, b), the sum of s(a) conj(s(b)) over all embeddings s, on the basis of an order.
#pragma once

#include <optional>

#include "client/fields/module.h"
#include "client/fields/roots.h"

namespace certlat::fields {

/// Encloses the Gram matrix, and refines the roots to `precision` for it.
flint::BallMatrix enclose_t2(Roots& roots, const Module& order, slong precision);

/// A guess at how many bits the radii of enclose_t2 lie above 2^-precision.
slong t2_loss(const Roots& roots, slong degree);

/// Encloses T2(a, a) for each element, as one column.
flint::BallMatrix enclose_t2_norms(Roots& roots, const Elements& elements, slong precision);

/// The Gram matrix itself, if complex conjugation is proved to be an automorphism of the field,
/// the same under every embedding. So it is for totally real fields and CM fields.
std::optional<flint::FmpzMatrix> exact_t2(const NumberField& field, Roots& roots,
                                          const Module& order);

}  // namespace certlat::fields
