#include "proto/integers.h"

#include <algorithm>
#include <bit>
#include <climits>
#include <string_view>
#include <utility>

#include "proto/error.h"

namespace certlat::proto {
namespace {

constexpr std::string_view kWhiteSpace = " \t\r\n";

[[noreturn]] void refuse(const std::string& name, const std::string& fault) {
  throw Error(Reason::kInvalidInput, name + ": " + fault);
}

/// Calls `visit` with the digits or the bytes of each integer.
template <class Visit>
void for_each_entry(const v1::Integers& integers, const std::string& name, Visit visit) {
  std::string_view rest = integers.decimal();
  if (!rest.empty() && (!integers.sizes().empty() || !integers.data().empty())) {
    refuse(name, "give `decimal`, or `sizes` with `data`, but not both");
  }
  while (true) {
    const std::size_t start = rest.find_first_not_of(kWhiteSpace);
    if (start == std::string_view::npos) break;
    const std::string_view word =
        rest.substr(start, rest.find_first_of(kWhiteSpace, start) - start);
    visit(word);
    rest.remove_prefix(start + word.size());
  }
  rest = integers.data();
  for (const std::size_t size : integers.sizes()) {
    if (size > rest.size()) refuse(name, "`sizes` adds up to more than the length of `data`");
    visit(rest.substr(0, size));
    rest.remove_prefix(size);
  }
  if (!rest.empty()) refuse(name, "`sizes` adds up to less than the length of `data`");
}

bool is_decimal_integer(std::string_view word) {
  if (word.starts_with('-')) word.remove_prefix(1);
  return !word.empty() &&
         std::all_of(word.begin(), word.end(), [](char c) { return c >= '0' && c <= '9'; });
}

void complement(std::span<char> bytes) {
  for (char& byte : bytes) byte = static_cast<char>(~byte);
}

/// Returns the number of bytes written.
std::size_t write_binary(const Integer& value, std::string& data) {
  if (value == 0) return 0;
  if (value.fits_slong_p()) {
    const long word = value.get_si();
    const auto bits = std::bit_width(static_cast<unsigned long>(word < 0 ? ~word : word));
    const std::size_t size = bits / CHAR_BIT + 1;
    for (std::size_t k = 0; k < size; ++k) data += static_cast<char>(word >> (CHAR_BIT * k));
    return size;
  }
  const Integer magnitude = value < 0 ? Integer(~value) : value;
  const std::size_t size = mpz_sizeinbase(magnitude.get_mpz_t(), 2) / CHAR_BIT + 1;
  data.resize(data.size() + size);
  const std::span<char> bytes = std::span(data).last(size);
  mpz_export(bytes.data(), nullptr, -1, 1, 0, 0, magnitude.get_mpz_t());
  if (value < 0) complement(bytes);
  return size;
}

/// `value` starts as zero.
void read_binary(std::string_view bytes, Integer& value) {
  if (bytes.empty()) return;
  const bool negative = static_cast<signed char>(bytes.back()) < 0;
  if (bytes.size() <= sizeof(long)) {
    unsigned long word = negative ? ~0UL : 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) {
      word = word << CHAR_BIT | static_cast<unsigned char>(*byte);
    }
    value = static_cast<long>(word);
    return;
  }
  mpz_import(value.get_mpz_t(), bytes.size(), -1, 1, 0, 0, bytes.data());
  if (negative) value -= Integer(1) << (CHAR_BIT * bytes.size());
}

/// `integers` has been measured, and `values` has a zero for each of them.
void read_all(const v1::Integers& integers, const std::string& name, std::span<Integer> values) {
  const bool decimal = encoding_of(integers) == Encoding::kDecimal;
  auto value = values.begin();
  for_each_entry(integers, name, [&](std::string_view entry) {
    if (decimal) {
      value->set_str(std::string(entry), 10);
    } else {
      read_binary(entry, *value);
    }
    ++value;
  });
}

}  // namespace

Encoding encoding_of(const v1::Integers& integers) {
  return integers.decimal().empty() ? Encoding::kBinary : Encoding::kDecimal;
}

void append(const Integer& value, Encoding encoding, v1::Integers& integers) {
  if (encoding == Encoding::kBinary) {
    integers.add_sizes(write_binary(value, *integers.mutable_data()));
    return;
  }
  std::string& text = *integers.mutable_decimal();
  if (!text.empty()) text += ' ';
  text += value.get_str();
}

v1::Integers encode(std::span<const Integer> values, Encoding encoding) {
  v1::Integers integers;
  for (const Integer& value : values) append(value, encoding, integers);
  return integers;
}

v1::Matrix encode(const IntegerMatrix& matrix, Encoding encoding) {
  v1::Matrix message;
  message.set_rows(matrix.rows());
  message.set_columns(matrix.columns());
  *message.mutable_entries() = encode(matrix.entries(), encoding);
  return message;
}

Extent measure(const v1::Integers& integers, std::size_t row_length, const std::string& name) {
  const bool decimal = encoding_of(integers) == Encoding::kDecimal;
  Extent extent;
  std::uint64_t rows = 0;
  std::uint64_t row_bits = 0;
  std::uint64_t total_row_bits = 0;
  for_each_entry(integers, name, [&](std::string_view entry) {
    ++extent.count;
    if (decimal && !is_decimal_integer(entry)) {
      refuse(name, "entry " + std::to_string(extent.count) + " is not an integer in base 10");
    }
    // A decimal digit holds just under 3.322 bits.
    const std::uint64_t bits = decimal ? entry.size() * 3322 / 1000 + 1 : entry.size() * CHAR_BIT;
    row_bits = std::max(row_bits, bits);
    extent.max_bits = std::max(extent.max_bits, bits);
    if (extent.count == (rows + 1) * row_length) {
      ++rows;
      total_row_bits += std::exchange(row_bits, 0);
    }
  });
  extent.mean_row_bits = rows == 0 ? extent.max_bits : total_row_bits / rows;
  return extent;
}

Extent measure(const v1::Matrix& matrix, const std::string& name) {
  const Extent extent = measure(matrix.entries(), matrix.columns(), name);
  if (extent.count != std::uint64_t{matrix.rows()} * matrix.columns()) {
    refuse(name, std::to_string(extent.count) + " entries do not make " +
                     std::to_string(matrix.rows()) + " rows of " +
                     std::to_string(matrix.columns()));
  }
  return extent;
}

IntegerVector decode(const v1::Integers& integers, const std::string& name) {
  IntegerVector values(measure(integers, 1, name).count);
  read_all(integers, name, values);
  return values;
}

IntegerMatrix decode(const v1::Matrix& matrix, const std::string& name) {
  measure(matrix, name);
  IntegerMatrix result(matrix.rows(), matrix.columns());
  read_all(matrix.entries(), name, result.entries());
  return result;
}

v1::Integers encode_lower_triangle(const IntegerMatrix& symmetric) {
  v1::Integers triangle;
  for (std::size_t i = 0; i < symmetric.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) append(symmetric(i, j), Encoding::kBinary, triangle);
  }
  return triangle;
}

IntegerMatrix decode_lower_triangle(const v1::Integers& triangle, std::size_t size,
                                    const std::string& name) {
  IntegerVector entries = decode(triangle, name);
  if (entries.size() != size * (size + 1) / 2) {
    refuse(name, std::to_string(entries.size()) + " entries are not a lower triangle of " +
                     std::to_string(size) + " rows");
  }
  IntegerMatrix symmetric(size, size);
  auto entry = entries.begin();
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j, ++entry) {
      symmetric(j, i) = *entry;
      symmetric(i, j) = std::move(*entry);
    }
  }
  return symmetric;
}

}  // namespace certlat::proto
