// What the readers refuse before they allocate. docs/formats.md states the same figures.
#pragma once

#include <cstddef>

namespace certlat::formats {

inline constexpr std::size_t kMaxBytes = std::size_t{1} << 30;
inline constexpr std::size_t kMaxDimension = 65'536;
inline constexpr std::size_t kMaxEntries = std::size_t{1} << 26;
/// For a matrix that holds anything but plain integers.
inline constexpr std::size_t kMaxTerms = std::size_t{1} << 24;
inline constexpr std::size_t kMaxDigits = 5'000'000;
inline constexpr long kMaxExponent = 400'000;
/// The sum of all decimal exponents in one text.
inline constexpr std::size_t kMaxExponentSum = std::size_t{1} << 28;
/// The size of a value that an expression computes.
inline constexpr std::size_t kMaxValueBits = std::size_t{1} << 21;
/// The size of a whole matrix of computed values.
inline constexpr std::size_t kMaxMatrixBits = std::size_t{1} << 33;
inline constexpr int kMaxNesting = 64;

}  // namespace certlat::formats
