#pragma once

#include <cstddef>

#include "certlat/matrix.h"
#include "core/arithmetic/integers.h"
#include "core/job/job.h"

namespace certlat::core {

/// Whether a square matrix has determinant 1 or -1, given that |det| <= 2^bound. Either answer is
/// a proof.
bool has_unit_determinant(const IntegerMatrix& matrix, Bits bound, Job& job);

/// The rank modulo a prime: at most the true rank, and nearly always equal.
std::size_t probable_rank(const IntegerMatrix& matrix, Job& job);

}  // namespace certlat::core
