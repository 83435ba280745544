#pragma once

#include "certlat/matrix.h"
#include "core/job/job.h"

namespace certlat::core {

/// left * right. It skips zeros, and adds small products in machine words.
IntegerMatrix exact_product(const IntegerMatrix& left, const IntegerMatrix& right, Job& job);

}  // namespace certlat::core
