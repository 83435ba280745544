// Matrices in brackets: fplll, NTL, PARI, Sage, Magma, Mathematica, JSON, Python and NumPy.
#include <optional>
#include <string>
#include <utility>

#include "client/formats/expression_parser.h"
#include "client/formats/layouts.h"
#include "client/formats/limits.h"
#include "client/formats/scan.h"

namespace certlat::formats {
namespace {

bool is_constructor(std::string_view name) {
  return is_among(name, {"matrix", "Matrix", "Mat", "vector", "Vector", "array", "np.array",
                         "numpy.array", "np.matrix", "sympy.Matrix", "IntegerMatrix.from_matrix",
                         "IntegerLattice", "Lattice", "LatticeWithBasis", "MatrixForm"});
}

bool is_ring_of_reals(std::string_view argument) {
  const std::string_view name = take_name(argument);
  return name == "RealField" ||
         (is_among(argument, {"", "()"}) &&
          is_among(name, {"Z", "Q", "ZZ", "QQ", "RR", "RDF", "AA", "SR", "Integers", "IntegerRing",
                          "Rationals", "RationalField"}));
}

bool is_storage_option(std::string_view argument) {
  return is_among(take_name(argument), {"dtype", "shape", "sparse", "immutable"}) &&
         take_token(argument, "=");
}

// A round bracket opens a row in "(1, 2)" and "(1 2)", and an entry in "(1 + sqrt(5))/2".
bool starts_with_list(const Text& text, std::string_view rest) {
  if (peek(rest) != '(') return is_opener(peek(rest));
  const std::string_view inside = trimmed(take_group(text, rest));
  skip_spaces(rest);
  if (is_in(peek(rest), "*/^")) return false;
  return separates(',', inside) || split_at_spaces(inside).size() != 1 ||
         starts_with_list(text, inside);
}

class BracketReader {
 public:
  BracketReader(const Text& text, Shape shape) : text_(text), shape_(shape) {}

  Grid read(std::string_view rest) {
    Grid grid = take_value(rest);
    if (take_token(rest, "~")) grid = transposed(grid);
    take_while(rest, [](char c) { return is_space(c) || c == ';'; });
    if (!rest.empty()) stray(rest);
    return grid;
  }

 private:
  Grid take_value(std::string_view& rest) {
    if (const std::string_view name = take_name(rest); !name.empty()) {
      return constructor(name, take_group(text_, rest));
    }
    const std::string_view start = rest;
    std::string_view inside = trimmed(take_group(text_, rest));
    if (start.front() == '{' && is_object(inside)) return read(matrix_member(inside));
    if (starts_with_list(text_, inside)) {
      Grid grid = take_rows(inside);
      if (!inside.empty()) stray(inside);
      return grid;
    }
    std::string_view next = rest;
    take_token(next, ",");
    skip_spaces(next);
    if (!is_opener(peek(next))) return flat_list(inside);
    rest = start;
    Grid grid = take_rows(rest);
    refuse_stacked_matrices(text_, grid);
    return grid;
  }

  Grid take_rows(std::string_view& rest) {
    Grid grid;
    while (is_opener(peek(rest))) {
      const std::string_view start = rest;
      grid.add(text_, {start, cells(take_group(text_, rest))});
      if (!take_token(rest, ",")) take_token(rest, ";");
      skip_spaces(rest);
    }
    return grid;
  }

  // One pair of brackets: PARI's "[1, 2; 3, 4]", MATLAB's rows on lines, or a single row.
  Grid flat_list(std::string_view inside) {
    Grid grid;
    if (inside.empty() || inside == ";") return grid;
    std::vector<std::string_view> rows{inside};
    if (separates(';', inside)) {
      rows = split(inside, ';');
      if (rows.back().empty()) rows.pop_back();
    } else if (separates(',', inside)) {
      if (!flat_list_is_row_) return long_row(inside);
    } else if (shape_ != Shape::kVector) {
      rows = split_at_spaces(inside, Spaces::kLineEnds);
    }
    for (const std::string_view row : rows) grid.add(text_, {row, cells(row)});
    return grid;
  }

  // A row that is about to be cut up, so that the limit on columns does not apply yet.
  Grid long_row(std::string_view inside) {
    Grid grid;
    grid.rows.push_back({inside, cells(inside)});
    return grid;
  }

  [[nodiscard]] std::vector<Cell> cells(std::string_view row) const {
    if (is_in(peek(trimmed(row)), "[{")) {
      text_.fail(trimmed(row), "this list is nested too deep to be a row",
                 "give one matrix, as a list of rows of numbers");
    }
    if (!separates(',', row)) return split_at_spaces(row);
    std::vector<Cell> result = split(row, ',');
    if (result.back().empty()) result.pop_back();
    refuse_grouped_digits(text_, result);
    return result;
  }

  // NAME([ring,] [rows, [columns,]] list [, options]), as in Sage, Magma and NumPy.
  Grid constructor(std::string_view name, std::string_view inside) {
    std::vector<std::size_t> sizes;
    std::optional<std::string_view> list;
    for (const std::string_view argument : split(inside, ',')) {
      const std::optional<Integer> size = parse_integer(argument);
      if (size && name == "Mat" && argument == trimmed(inside)) return flat_list(argument);
      if (size && *size >= 0 && !list && sizes.size() < 2) {
        if (*size > kMaxDimension) text_.fail_limit(argument, "this dimension", kMaxDimension);
        sizes.push_back(size->get_ui());
      } else if (!list && starts_with_brackets(text_, argument)) {
        list = argument;
      } else if (!argument.empty() && !is_storage_option(argument) &&
                 (list || !is_ring_of_reals(argument))) {
        text_.fail(argument, "the argument " + excerpt(argument) + " is not understood",
                   "give only a ring such as ZZ or QQ, the dimensions and the entries");
      }
    }
    if (!list) text_.fail(name, "this matrix has no list of entries", "write them out");
    flat_list_is_row_ = sizes.empty();
    Grid grid = read(*list);
    return sizes.empty() ? grid : reshaped(std::move(grid), sizes, name);
  }

  [[nodiscard]] Grid reshaped(Grid grid, const std::vector<std::size_t>& sizes,
                              std::string_view name) const {
    std::vector<Cell> all;
    for (const Row& row : grid.rows) all.insert(all.end(), row.cells.begin(), row.cells.end());
    const std::size_t rows = sizes[0];
    const std::size_t columns = sizes.size() == 2 ? sizes[1] : rows == 0 ? 0 : all.size() / rows;
    if (rows * columns != all.size() || (grid.rows.size() > 1 && grid.rows.size() != rows)) {
      text_.fail(name, "the dimensions do not fit the " + std::to_string(all.size()) + " entries",
                 "correct them");
    }
    if (grid.rows.size() != 1) return grid;
    if (sizes.size() == 1 && rows != columns && name != "matrix") {
      text_.fail(name, "a lone dimension counts rows in Sage and columns in Magma", "give both");
    }
    Grid result;
    for (auto first = all.begin(); first != all.end(); first += std::ptrdiff_t(columns)) {
      result.add(text_, {*first, {first, first + std::ptrdiff_t(columns)}});
    }
    return result;
  }

  [[nodiscard]] Grid transposed(const Grid& grid) const {
    Grid result;
    for (std::size_t j = 0; !grid.rows.empty() && j < grid.rows[0].cells.size(); ++j) {
      Row column{grid.rows[0].cells[j], {}};
      for (const Row& row : grid.rows) {
        if (row.cells.size() != grid.rows[0].cells.size()) {
          text_.fail(row.text, "this row differs in length from the first", "make them alike");
        }
        column.cells.push_back(row.cells[j]);
      }
      result.add(text_, std::move(column));
    }
    return result;
  }

  static bool is_object(std::string_view inside) {
    return is_in(peek(inside), "\"'") && separates(':', inside);
  }

  // The member that the shape calls for, or else the only list of lists.
  [[nodiscard]] std::string_view matrix_member(std::string_view object) const {
    const std::string wanted = shape_ == Shape::kSymmetric ? "gram"
                               : shape_ == Shape::kVector  ? "target"
                                                           : "basis";
    std::vector<std::string_view> named;
    std::vector<std::string_view> matrices;
    for (const std::string_view member : split(object, ',')) {
      if (member.empty()) continue;
      const std::vector<Cell> sides = split(member, ':');
      if (sides.size() != 2) text_.fail(member, "this is no member of an object", "check the JSON");
      std::string_view value = sides[1];
      if (!take(value, "[")) continue;
      const std::string_view key = unquoted(sides[0]);
      if (key == wanted) named.push_back(sides[1]);
      if (take_token(value, "[") && !is_among(key, {"basis", "gram"})) matrices.push_back(sides[1]);
    }
    const auto& found = named.empty() ? matrices : named;
    if (found.size() != 1) {
      text_.fail(found.empty() ? object : found[1],
                 found.empty() ? "this object has no member '" + wanted + "'"
                               : "this is the object's second matrix",
                 "give exactly one member the name '" + wanted + "'");
    }
    return found.front();
  }

  [[noreturn]] void stray(std::string_view rest) const {
    if (is_opener(rest.front())) {
      text_.fail(rest, "a second matrix starts here", "keep one matrix in a file");
    }
    const std::string_view line = take_line(rest);
    text_.fail(line, "unexpected " + excerpt(line) + " after a row or the matrix",
               "remove it, or make it a comment with #");
  }

  const Text& text_;
  Shape shape_;
  bool flat_list_is_row_ = true;
};

}  // namespace

bool starts_with_brackets(const Text& text, std::string_view rest) {
  if (const std::string_view name = take_name(rest); !name.empty()) {
    return is_constructor(name) && is_in(peek(rest), "([");
  }
  return starts_with_list(text, rest);
}

Grid read_brackets(const Text& text, std::string_view rest, Shape shape) {
  return BracketReader(text, shape).read(rest);
}

}  // namespace certlat::formats
