// Matrices without brackets: CSV, TSV and columns between spaces, as spreadsheets save them too.
#include <algorithm>
#include <functional>
#include <string>
#include <utility>

#include "client/formats/expression_parser.h"
#include "client/formats/layouts.h"
#include "client/formats/limits.h"
#include "client/formats/scan.h"

namespace certlat::formats {
namespace {

using Lines = std::vector<std::string_view>;

// The lines that hold anything, without a semicolon at the end.
Lines filled_lines(const Text& text, std::string_view rest) {
  Lines lines;
  while (!rest.empty()) {
    std::string_view line = take_line(rest);
    if (line.find_first_not_of(",;\" \t") == std::string_view::npos) continue;
    if (lines.size() == kMaxDimension) text.fail_limit(line, "the number of rows", kMaxDimension);
    lines.push_back(line.substr(0, line.find_last_not_of("; \t") + 1));
  }
  return lines;
}

// Whether any `mark` in the trimmed lines passes `test`, given what precedes and follows it.
template <class Test>
bool any_mark(const Lines& lines, char mark, Test test) {
  return std::ranges::any_of(lines, [&](std::string_view line) {
    line = trimmed(line);
    for (auto k = line.find(mark); k != std::string_view::npos; k = line.find(mark, k + 1)) {
      if (test(k == 0 ? '\0' : line[k - 1], line.substr(k + 1))) return true;
    }
    return false;
  });
}

// A space stands for any run of spaces and tabs.
char detect_separator(const Text& text, const Lines& lines) {
  const auto used = [&](char separator) {
    return std::ranges::any_of(lines,
                               [&](auto line) { return separates(separator, trimmed(line)); });
  };
  if (used(';')) {
    if (lines.size() == 1 && used(',')) {
      text.fail(lines[0], "these commas may be decimal commas or part the entries of rows",
                "write decimals with a point, or put the matrix in [ ]");
    }
    return ';';
  }
  const auto outside_number = [](char before, auto after) {
    return !is_digit(before) || !is_digit(peek(after));
  };
  if (used(',')) return used('\t') && !any_mark(lines, ',', outside_number) ? '\t' : ',';
  if (!used('\t')) return ' ';
  const auto may_group = [](char before, auto after) {
    return is_digit(before) && starts_with_digit_group(after);
  };
  return used(' ') && !any_mark(lines, ' ', may_group) ? ' ' : '\t';
}

std::vector<Cell> split_line(std::string_view line, char separator) {
  if (separator == ' ') return split_at_spaces(line);
  std::vector<Cell> cells = split(line, separator);
  while (!cells.empty() && unquoted(cells.back()).empty()) cells.pop_back();
  return cells;
}

void drop_empty_left_columns(Grid& grid) {
  std::ptrdiff_t margin = kMaxDimension;
  for (const Row& row : grid.rows) {
    const auto filled = std::ranges::find_if_not(row.cells, &Cell::empty);
    margin = std::min(margin, filled - row.cells.begin());
  }
  for (Row& row : grid.rows) row.cells.erase(row.cells.begin(), row.cells.begin() + margin);
}

// As "1,234" does for the mark ",".
bool may_group_thousands(Cell cell, char mark) {
  take(cell, "-");
  const std::string_view head = take_digits(cell);
  return !head.empty() && head.size() <= 3 && head[0] != '0' && peek(cell) == mark &&
         cell.size() == 4 && starts_with_digit_group(cell.substr(1));
}

// Whether the numbers use `mark`. It must be plain from one of them that it marks decimals.
bool marks_decimals(const Text& text, const Grid& grid, char mark) {
  Cell doubtful;
  for (const Row& row : grid.rows) {
    for (const Cell cell : row.cells) {
      if (!separates(mark, cell)) continue;
      if (!may_group_thousands(cell, mark)) return true;
      if (doubtful.empty()) doubtful = cell;
    }
  }
  if (doubtful.empty()) return false;
  text.fail(doubtful, excerpt(doubtful) + " may be a decimal or have a thousands separator",
            "save the table with commas between entries, decimal points and no grouping");
}

bool looks_like_date(Cell cell) {
  if (take_digits(cell).empty() || !is_in(peek(cell), "-/")) return false;
  const std::string_view mark = take_prefix(cell, 1);
  return !take_digits(cell).empty() && take(cell, mark) && !take_digits(cell).empty() &&
         cell.empty();
}

// Spreadsheets save a whole number of twelve digits or more as, say, 1.23457E+11.
bool looks_rounded(Cell cell) {
  take(cell, "-");
  if (take_digits(cell).size() != 1) return false;
  if (is_in(peek(cell), ".,")) cell.remove_prefix(1);
  return take_digits(cell).size() <= 5 && take(cell, "E+") && parse_integer(cell) >= 11;
}

void refuse_spreadsheet_damage(const Text& text, const Grid& grid) {
  Cell rounded;
  bool has_integer = false;
  for (const Row& row : grid.rows) {
    for (const Cell cell : row.cells) {
      if (cell.empty()) text.fail(cell, "this entry is empty", "write 0 if it is zero");
      if (looks_like_date(cell)) {
        text.fail(cell, excerpt(cell) + " looks like a date", "format the cells as text");
      }
      if (cell.starts_with('(') && cell.find_first_not_of("0123456789.,", 1) == cell.size() - 1) {
        text.fail(cell, excerpt(cell) + " may be an accountant's negative number",
                  "write it without brackets");
      }
      if (rounded.empty() && looks_rounded(cell)) rounded = cell;
      has_integer = has_integer || parse_integer(cell);
    }
  }
  if (has_integer && !rounded.empty()) {
    text.fail(rounded, excerpt(rounded) + " looks like an integer that a spreadsheet has rounded",
              "format the cells as text, or write a small e if the value is exact");
  }
}

bool first_column_counts_from(long first, const Grid& grid) {
  return std::ranges::all_of(grid.rows, [&](const Row& row) {
    return !row.cells.empty() && row.cells.front() == std::to_string(first++);
  });
}

bool looks_numeric(Cell cell) {
  cell = unquoted(cell);
  take_while(cell, [](char c) { return is_in(c, "+-.("); });
  return is_digit(peek(cell)) || cell.starts_with("sqrt(") || constant_named(cell) == "pi";
}

// A row with a label in front or a mistyped entry, unlike "Basis of rank 2".
bool may_be_row(const std::vector<Cell>& heads, std::size_t columns, char separator) {
  const auto numbers = static_cast<std::size_t>(std::ranges::count_if(heads, looks_numeric));
  if (numbers == 0) return false;
  return numbers >= columns || 2 * numbers >= heads.size() ||
         (separator != ' ' && heads.size() == columns);
}

// A title is dropped only if it can be neither a damaged row nor the head of a column of labels.
void check_title(const Text& text, std::string_view title, bool is_last, char separator,
                 const Grid& grid) {
  const std::vector<Cell> heads = split_line(title, separator);
  const std::size_t columns = grid.rows.front().cells.size();
  if (may_be_row(heads, columns, separator)) {
    text.fail(title, "this line may be a title, or a row that starts with " + excerpt(heads[0]),
              "correct the entry, or start a title with #");
  }
  const auto filled =
      static_cast<std::size_t>(std::ranges::count_if(heads, std::not_fn(&Cell::empty)));
  const bool is_triangle = grid.rows.back().cells.size() != columns;
  if (is_last && separator != ' ' && columns > 1 && !is_triangle && filled > columns) {
    text.fail(title, "this heading names more columns than hold entries",
              "fill them, or start the heading with #");
  }
  const bool named_index =
      heads.size() == columns && columns > 0 &&
      is_among(unquoted(heads[0]), {"id", "ID", "Id", "index", "row", "Row", "Unnamed: 0"});
  const bool unnamed_index =
      heads.size() + 1 == columns && grid.rows.size() > 2 && first_column_counts_from(0, grid);
  if (named_index || unnamed_index) {
    text.fail(title, "by this heading, the first column may only number the rows",
              "remove that column, or start the heading with #");
  }
}

}  // namespace

Grid read_delimited(const Text& text, std::string_view rest, const Lines& titles) {
  const Lines lines = filled_lines(text, rest);
  if (lines.empty()) {
    text.fail(titles.empty() ? text.chars() : titles.front(), "there is no matrix in this text",
              "write one such as [[1 2] [3 4]], or [] for the empty one");
  }
  const char separator = detect_separator(text, lines);
  Grid grid;
  for (const std::string_view line : lines) {
    Row row{line, split_line(line, separator)};
    if (separator == ',') refuse_grouped_digits(text, row.cells);
    grid.add(text, std::move(row));
  }
  drop_empty_left_columns(grid);
  for (const std::string_view& title : titles) {
    check_title(text, title, &title == &titles.back(), separator, grid);
  }
  refuse_stacked_matrices(text, grid);
  if (separator != ' ') refuse_spreadsheet_damage(text, grid);
  grid.decimal_comma = marks_decimals(text, grid, ',');
  // Semicolons come from countries where a point may group thousands.
  if (separator == ';') marks_decimals(text, grid, '.');
  return grid;
}

}  // namespace certlat::formats
