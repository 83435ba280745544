// Writes numbers and matrices in forms that the reader, and the tool named, read back.
#pragma once

#include <string>

#include "certlat/matrix.h"

namespace certlat::formats {

enum class Format { kFplll, kPari, kSage, kJson, kCsv };

/// Entries that are already written as numbers.
using TextMatrix = Matrix<std::string>;

TextMatrix to_text(const IntegerMatrix& matrix);

/// Writes `matrix` / `denominator` exactly. With `as_decimals`, an entry whose decimal expansion
/// ends is written so; otherwise entries are integers or fractions in lowest terms.
TextMatrix to_text(const IntegerMatrix& matrix, const Integer& denominator, bool as_decimals);

/// Writes `digits` * 10^`exponent` with all those digits; far from 1, with an exponent.
std::string decimal_text(const Integer& digits, long exponent);

/// The text ends with a newline. For PARI's convention of columns, pass the transpose.
std::string write_matrix(const TextMatrix& matrix, Format format = Format::kFplll);

/// Gives the text of write_matrix in pieces, for rows that come in batches.
class MatrixWriter {
 public:
  explicit MatrixWriter(Format format) : format_(format) {}

  std::string add(const TextMatrix& rows);
  [[nodiscard]] std::string finish() const;

 private:
  Format format_;
  std::size_t count_ = 0;
  TextMatrix first_;  ///< PARI's matrix of one row opens differently, so there it waits.
};

/// Writes row 0 of `matrix` as a vector, such as "[1 2 3]\n".
std::string write_vector(const TextMatrix& matrix, Format format = Format::kFplll);

}  // namespace certlat::formats
