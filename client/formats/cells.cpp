#include "client/formats/cells.h"

#include <string>
#include <utility>

#include "client/formats/limits.h"
#include "client/formats/scan.h"

namespace certlat::formats {
namespace {

// Follows a text from left to right, to tell what stands outside all brackets and quotes.
class Nesting {
 public:
  bool outside(char c) {
    if (quoted_) {
      quoted_ = escaped_ || c != '"';
      escaped_ = !escaped_ && c == '\\';
      return false;
    }
    if (is_digit(c)) return depth_ == 0;
    quoted_ = c == '"';
    if (is_opener(c)) ++depth_;
    if (is_closer(c) && depth_ > 0) --depth_;
    return depth_ == 0 && !quoted_;
  }

  [[nodiscard]] bool quoted() const { return quoted_; }

 private:
  std::size_t depth_ = 0;
  bool quoted_ = false;
  bool escaped_ = false;
};

// Whether the spaces between the non-empty `left` and `right` are within one expression.
bool continues(Cell left, std::string_view right) {
  const char next = right.front();
  if (is_digit(left.back()) && is_digit(next)) return false;
  if (is_in(left.back(), "+-*/^") || is_in(next, "*/^")) return true;
  if (is_in(next, "+-")) return is_space(peek(right, 1));
  // PARI writes "1.5 E-10".
  return next == 'E' && is_digit(peek(right, is_in(peek(right, 1), "+-") ? 2 : 1)) &&
         left.find('.') != Cell::npos;
}

}  // namespace

void Grid::add(const Text& text, Row row) {
  if (rows.size() == kMaxDimension) text.fail_limit(row.text, "the number of rows", kMaxDimension);
  if (row.cells.size() > kMaxDimension) {
    text.fail_limit(row.text, "the number of columns", kMaxDimension);
  }
  entries_ += row.cells.size();
  if (entries_ > kMaxEntries) text.fail_limit(row.text, "the number of entries", kMaxEntries);
  for (Cell& cell : row.cells) cell = unquoted(cell);
  rows.push_back(std::move(row));
}

std::string_view take_group(const Text& text, std::string_view& rest) {
  std::vector<std::size_t> open;
  Nesting nesting;
  for (std::size_t k = 0; k < rest.size(); ++k) {
    const char c = rest[k];
    nesting.outside(c);
    if (nesting.quoted()) continue;
    if (is_opener(c)) {
      if (open.size() == kMaxNesting) {
        text.fail_limit(rest.substr(k), "the depth of nesting", kMaxNesting);
      }
      open.push_back(k);
    } else if (is_closer(c)) {
      if (const char wanted = closer_of(rest[open.back()]); c != wanted) {
        text.fail(rest.substr(k), "this bracket does not match the last open one",
                  std::string("write ") + wanted);
      }
      open.pop_back();
      if (open.empty()) return take_prefix(rest, k + 1).substr(1, k - 1);
    }
  }
  text.fail(rest.substr(open.back()), "this bracket is never closed",
            "close it and any quotes, or check whether the input was cut short");
}

bool separates(char separator, std::string_view part) {
  if (part.find(separator) == std::string_view::npos) return false;
  Nesting nesting;
  return std::ranges::any_of(part, [&](char c) { return nesting.outside(c) && c == separator; });
}

std::vector<Cell> split(std::string_view part, char separator) {
  std::vector<Cell> cells;
  do {
    Nesting nesting;
    cells.push_back(
        trimmed(take_while(part, [&](char c) { return !nesting.outside(c) || c != separator; })));
  } while (!take_prefix(part, 1).empty() && cells.size() <= kMaxEntries);
  return cells;
}

std::vector<Cell> split_at_spaces(std::string_view part, Spaces spaces) {
  std::vector<Cell> cells;
  for (skip_spaces(part); !part.empty() && cells.size() <= kMaxEntries; skip_spaces(part)) {
    Nesting nesting;
    const Cell piece = trimmed(take_while(part, [&](char c) {
      return !nesting.outside(c) || !(spaces == Spaces::kAll ? is_space(c) : c == '\n');
    }));
    const std::string_view onwards(piece.data(), between(piece, part).size() + part.size());
    if (!cells.empty() && continues(cells.back(), onwards)) {
      cells.back() = trimmed(between(cells.back(), part));
    } else {
      cells.push_back(piece);
    }
  }
  return cells;
}

Cell unquoted(Cell cell) {
  const bool quoted =
      cell.size() >= 2 && (cell.front() == '"' || cell.front() == '\'') && cell.back() == cell[0];
  return quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

void refuse_grouped_digits(const Text& text, const std::vector<Cell>& comma_separated) {
  for (std::size_t k = 1; k < comma_separated.size(); ++k) {
    const Cell left = comma_separated[k - 1];
    const Cell right = comma_separated[k];
    if (right.starts_with('0') && is_digit(peek(right, 1)) && !left.starts_with('0') &&
        between(left, right).size() == left.size() + 1) {
      text.fail(left, "the comma before " + excerpt(right) + " may be part of one number",
                "write numbers without thousands separators, and decimals with a point");
    }
  }
}

void refuse_stacked_matrices(const Text& text, const Grid& grid) {
  const auto& rows = grid.rows;
  const std::size_t size = rows.empty() ? 0 : rows.front().cells.size();
  if (size < 2 || rows.size() != 2 * size) return;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const bool gap = text.place(rows[i].text).line > text.place(rows[i - 1].text).line + 1;
    if (gap != (i == size)) return;
  }
  text.fail(rows[size].text, "a second matrix seems to start here",
            "keep one, or remove the gap if these are more rows of the first");
}

}  // namespace certlat::formats
