// Lower triangular bases in big integers: the way in for lattices that doubles cannot see.
#pragma once

#include <optional>

#include "certlat/matrix.h"
#include "core/job/job.h"

namespace certlat::core::heuristic {

/// A size-reduced lower triangular basis. With each column scaled to its diagonal entry, it is
/// well conditioned whatever its profile.
struct Triangle {
  IntegerMatrix basis;
  IntegerMatrix transform;  ///< What size reduction did.
};

/// Whether the matrix is square and lower triangular, with no zero on its diagonal.
bool is_triangular(const IntegerMatrix& matrix);

Triangle size_reduce_triangle(IntegerMatrix basis, Job& job);

/// A basis whose Gram matrix, before size reduction, is a multiple of `gram` to a high relative
/// accuracy on every vector. Empty if `gram` does not seem positive definite.
std::optional<Triangle> cholesky_triangle(const IntegerMatrix& gram, Job& job);

}  // namespace certlat::core::heuristic
