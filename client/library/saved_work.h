// Joins the parts of a reduction that was stopped and resumed.
#pragma once

#include "certlat/client.h"

namespace certlat::library {

/// Throws proto::Error unless a job on `input` can go on from `saved`.
void check_resumable(const IntegerMatrix& input, const SavedWork& saved, bool want_transform);

/// `later` started from the generators of `earlier`; the result counts from the first input.
/// Throws proto::Error if their shapes do not fit.
SavedWork join(const SavedWork& earlier, SavedWork later, bool want_transform);

}  // namespace certlat::library
