// The first stage of reading: cutting a text into rows of entries, which are not yet parsed.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "client/formats/text.h"

namespace certlat::formats {

/// A view into a Text.
using Cell = std::string_view;

struct Row {
  std::string_view text;
  std::vector<Cell> cells;
};

class Grid {
 public:
  /// Throws InputError if the row takes the grid past a limit.
  void add(const Text& text, Row row);

  std::vector<Row> rows;
  bool decimal_comma = false;

 private:
  std::size_t entries_ = 0;
};

/// Takes the bracketed group at the start of `rest`, and returns what is inside. Throws InputError
/// if its brackets do not match or nest too deep.
std::string_view take_group(const Text& text, std::string_view& rest);

/// Whether `separator` stands in `part` outside all brackets and quotes.
bool separates(char separator, std::string_view part);

/// The trimmed pieces between such separators. Like split_at_spaces, it stops just past the limit
/// on entries.
std::vector<Cell> split(std::string_view part, char separator);

enum class Spaces { kAll, kLineEnds };

/// Splits at spaces outside brackets, but not around an operator: "1 -2" is two, "1 - 2" is one.
std::vector<Cell> split_at_spaces(std::string_view part, Spaces spaces = Spaces::kAll);

/// Removes one pair of quotes.
Cell unquoted(Cell cell);

/// Throws InputError at a comma that looks like a thousands separator, as in "1,000".
void refuse_grouped_digits(const Text& text, const std::vector<Cell>& comma_separated);

/// Throws InputError if an empty line parts rows, not enclosed by brackets, into square matrices.
void refuse_stacked_matrices(const Text& text, const Grid& grid);

}  // namespace certlat::formats
