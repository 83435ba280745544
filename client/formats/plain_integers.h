#pragma once

#include <optional>
#include <string_view>

#include "certlat/matrix.h"

namespace certlat::formats {

/// A short cut for the commonest large input: fplll's brackets around plain integers. It gives
/// nothing for any other bytes, faulty ones included, which are left to the full reader.
std::optional<IntegerMatrix> read_plain_integers(std::string_view bytes);

}  // namespace certlat::formats
