#include "client/formats/plain_integers.h"

#include <algorithm>

#include "client/formats/expression_parser.h"
#include "client/formats/limits.h"
#include "client/formats/scan.h"

namespace certlat::formats {
namespace {

// The next run of characters between spaces and brackets; empty at a bracket.
std::string_view take_word(std::string_view& rest) {
  const auto is_gap = [](char c) { return is_space(c) || c == '\r'; };
  take_while(rest, is_gap);
  return take_while(rest,
                    [&](char c) { return is_digit(c) || !(is_gap(c) || c == '[' || c == ']'); });
}

bool take_bracket(std::string_view& rest, std::string_view bracket) {
  return take_word(rest).empty() && take(rest, bracket);
}

}  // namespace

std::optional<IntegerMatrix> read_plain_integers(std::string_view bytes) {
  if (!take_bracket(bytes, "[")) return std::nullopt;
  const auto rows = static_cast<std::size_t>(std::ranges::count(bytes, '['));
  std::size_t columns = 0;
  std::string_view first_row = bytes;
  if (!take_bracket(first_row, "[")) return std::nullopt;
  while (!take_word(first_row).empty()) ++columns;
  if (std::max(rows, columns) > kMaxDimension ||
      rows * columns > std::min(kMaxEntries, bytes.size())) {
    return std::nullopt;
  }

  IntegerMatrix matrix(rows, columns);
  for (std::size_t i = 0; i < rows; ++i) {
    if (!take_bracket(bytes, "[")) return std::nullopt;
    for (Integer& entry : matrix.row(i)) {
      std::optional<Integer> value = parse_integer(take_word(bytes));
      if (!value) return std::nullopt;
      entry.swap(*value);
    }
    if (!take_bracket(bytes, "]")) return std::nullopt;
  }
  if (!take_bracket(bytes, "]") || !take_word(bytes).empty() || !bytes.empty()) return std::nullopt;
  return matrix;
}

}  // namespace certlat::formats
