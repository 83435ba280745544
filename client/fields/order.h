// Orders, and the modules over them that users write down. Everything here throws InputError.
#pragma once

#include "client/fields/ideal.h"
#include "client/fields/module.h"

namespace certlat::fields {

/// The order that `text` chooses. One that the user gives is checked to be a ring.
Module read_order(const IdealText& text, const NumberField& field);

/// Elements that generate the ideal of `text` as a Z-module. A Z-basis is checked to span an ideal.
Elements read_ideal_generators(const IdealText& text, const NumberField& field,
                               const Module& order);

}  // namespace certlat::fields
