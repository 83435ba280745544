// The one matrix reader. docs/formats.md lists what it takes. Everything here throws InputError.
#pragma once

#include <variant>
#include <vector>

#include "certlat/matrix.h"
#include "client/formats/expression.h"
#include "client/formats/source.h"

namespace certlat::formats {

/// A matrix as it was written. One that holds only integers is an IntegerMatrix.
using Table = std::variant<IntegerMatrix, Matrix<Expression>>;

enum class Shape {
  kAny,
  kSymmetric,  ///< Square or a lower triangle, which is mirrored. Rational entries must agree.
  kVector,     ///< One row or one column; the result is one row.
};

/// Detects the encoding and the format, and reads the only matrix of `source`.
Table read_table(const Source& source, Shape shape = Shape::kAny);

/// As read_table, for a matrix whose entries must have integer values.
IntegerMatrix read_integer_matrix(const Source& source, Shape shape = Shape::kAny);

/// As read_table, for a matrix whose entries must be rational. Decimals are exact.
RationalMatrix read_rational_matrix(const Source& source, Shape shape = Shape::kAny);

}  // namespace certlat::formats
