#pragma once

#include "certlat/matrix.h"
#include "core/job/job.h"

namespace certlat::core {

/// left * right. It skips zeros, and adds small products in machine words.
IntegerMatrix exact_product(const IntegerMatrix& left, const IntegerMatrix& right, Job& job);

IntegerMatrix first_rows(const IntegerMatrix& matrix, std::size_t count);

}  // namespace certlat::core
