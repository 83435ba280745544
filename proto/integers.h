// Integers and matrices on the wire. Readers throw Error, with `name` in the message.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "certlat/matrix.h"
#include "certlat/v1/lattice.pb.h"

namespace certlat::proto {

enum class Encoding { kBinary, kDecimal };

Encoding encoding_of(const v1::Integers& integers);

void append(const Integer& value, Encoding encoding, v1::Integers& integers);
v1::Integers encode(std::span<const Integer> values, Encoding encoding = Encoding::kBinary);
v1::Matrix encode(const IntegerMatrix& matrix, Encoding encoding = Encoding::kBinary);

/// How large a list will be once it is read. Bit counts go by the length as written.
struct Extent {
  std::uint64_t count = 0;
  std::uint64_t max_bits = 0;
  std::uint64_t mean_row_bits = 0;  ///< The mean over the rows of each row's longest entry.
};

/// Checks the encoding and allocates nothing.
Extent measure(const v1::Integers& integers, std::size_t row_length, const std::string& name);
/// Also checks that the entries fill the shape.
Extent measure(const v1::Matrix& matrix, const std::string& name);

IntegerVector decode(const v1::Integers& integers, const std::string& name);
IntegerMatrix decode(const v1::Matrix& matrix, const std::string& name);

/// `symmetric` must be square.
v1::Integers encode_lower_triangle(const IntegerMatrix& symmetric);
/// `triangle` must have size (size + 1) / 2 entries.
IntegerMatrix decode_lower_triangle(const v1::Integers& triangle, std::size_t size,
                                    const std::string& name);

}  // namespace certlat::proto
