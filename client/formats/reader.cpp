#include "client/formats/reader.h"

#include <optional>
#include <string>
#include <utility>

#include "client/formats/expression_parser.h"
#include "client/formats/layouts.h"
#include "client/formats/limits.h"
#include "client/formats/plain_integers.h"
#include "client/formats/scan.h"

namespace certlat::formats {
namespace {

Grid read_grid(const Text& text, Shape shape) {
  std::string_view rest = text.chars();
  const std::vector<std::string_view> titles = take_titles(rest);
  std::string_view value = rest;
  take_labels(value);
  skip_spaces(value);
  if (starts_with_brackets(text, value)) return read_brackets(text, value, shape);
  return read_delimited(text, rest, titles);
}

std::string count_of_entries(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " entry" : " entries");
}

// The cells of a grid as a rectangle of the given shape.
class Rectangle {
 public:
  Rectangle(const Text& text, const Grid& grid, Shape shape)
      : grid_(grid.rows),
        rows_(grid_.size()),
        columns_(grid_.empty() ? 0 : grid_[0].cells.size()),
        triangle_(shape == Shape::kSymmetric && rows_ > 1 && columns_ == 1 &&
                  grid_[1].cells.size() == 2) {
    for (std::size_t i = 0; i < rows_; ++i) {
      const std::size_t expected = triangle_ ? i + 1 : columns_;
      if (grid_[i].cells.size() == expected) continue;
      text.fail(grid_[i].text,
                "row " + std::to_string(i + 1) + " has " + count_of_entries(grid_[i].cells.size()) +
                    (triangle_ ? ", but a lower triangle needs " : ", but row 1 has ") +
                    std::to_string(expected),
                "look for a missing entry, a stray separator or text that needs a #");
    }
    if (triangle_) columns_ = rows_;
    const std::string size = std::to_string(rows_) + " x " + std::to_string(columns_);
    const std::string_view start = grid_.empty() ? text.chars() : grid_[0].text;
    if (rows_ * columns_ > kMaxEntries)
      text.fail_limit(start, "the number of entries", kMaxEntries);
    if (shape == Shape::kSymmetric && rows_ != columns_) {
      text.fail(start, "a Gram matrix is square, but this one is " + size,
                "give all of it, or its lower triangle");
    }
    if (shape == Shape::kVector && rows_ != 1) {
      if (columns_ > 1) text.fail(start, "this is a " + size + " matrix", "give one vector");
      columns_ *= std::exchange(rows_, 1);
      transposed_ = true;
    }
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }

  Cell operator()(std::size_t i, std::size_t j) const {
    return transposed_ || (triangle_ && j > i) ? grid_[j].cells[i] : grid_[i].cells[j];
  }

 private:
  const std::vector<Row>& grid_;
  std::size_t rows_;
  std::size_t columns_;
  bool triangle_;
  bool transposed_ = false;
};

bool is_symmetric(const IntegerMatrix& matrix) {
  if (matrix.rows() != matrix.columns()) return false;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (matrix(i, j) != matrix(j, i)) return false;
    }
  }
  return true;
}

std::optional<IntegerMatrix> integers_in(const Rectangle& cells) {
  IntegerMatrix matrix(cells.rows(), cells.columns());
  for (std::size_t i = 0; i < cells.rows(); ++i) {
    for (std::size_t j = 0; j < cells.columns(); ++j) {
      std::optional<Integer> value = parse_integer(cells(i, j));
      if (!value) return std::nullopt;
      matrix(i, j).swap(*value);
    }
  }
  return matrix;
}

Matrix<Expression> expressions(const Text& text, const Rectangle& cells, bool decimal_comma) {
  if (cells.rows() * cells.columns() > kMaxTerms) {
    text.fail_limit(cells(0, 0), "the number of terms", kMaxTerms);
  }
  ExpressionParser parser(text, decimal_comma);
  Matrix<Expression> matrix(cells.rows(), cells.columns());
  for (std::size_t i = 0; i < cells.rows(); ++i) {
    for (std::size_t j = 0; j < cells.columns(); ++j) matrix(i, j) = parser.parse(cells(i, j));
  }
  return matrix;
}

// Irrational entries are left to whoever evaluates them.
void check_symmetry(const Text& text, const Rectangle& cells, const Table& table) {
  const auto differ = [&](std::size_t i, std::size_t j) {
    if (const auto* integers = std::get_if<IntegerMatrix>(&table)) {
      return (*integers)(i, j) != (*integers)(j, i);
    }
    const auto& matrix = std::get<Matrix<Expression>>(table);
    const auto lower = exact_value(matrix(i, j), Decimals::kExact, text.name());
    const auto upper = exact_value(matrix(j, i), Decimals::kExact, text.name());
    return lower && upper && *lower != *upper;
  };
  for (std::size_t i = 0; i < cells.rows(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (cells(i, j) == cells(j, i) || !differ(i, j)) continue;
      text.fail(cells(i, j),
                "the Gram matrix is not symmetric: row " + std::to_string(i + 1) + ", column " +
                    std::to_string(j + 1) + " holds " + excerpt(cells(i, j)) +
                    " and its mirror image " + excerpt(cells(j, i)),
                "make them equal, or give only the lower triangle");
    }
  }
}

// Converts each entry with `convert`, which gives nothing for a value that is not `kind`.
template <class Entry, class Convert>
Matrix<Entry> exact_entries(const Matrix<Expression>& table, const std::string& source,
                            const std::string& kind, Convert convert) {
  Matrix<Entry> matrix(table.rows(), table.columns());
  std::size_t limbs = 0;
  for (std::size_t k = 0; k < table.entries().size(); ++k) {
    const Expression& entry = table.entries()[k];
    const std::optional<Rational> value = exact_value(entry, Decimals::kExact, source);
    std::optional<Entry> converted = value ? convert(*value) : std::nullopt;
    if (!value || !converted) {
      throw InputError(source, entry.place, "this entry is not " + kind, "write it as one");
    }
    limbs += mpz_size(value->get_num_mpz_t()) + mpz_size(value->get_den_mpz_t());
    if (limbs * GMP_LIMB_BITS > kMaxMatrixBits) {
      throw InputError(source, entry.place, "the values take more than the limit of 1 GiB",
                       "use a smaller input", Reason::kSizeLimit);
    }
    matrix.entries()[k] = std::move(*converted);
  }
  return matrix;
}

}  // namespace

Table read_table(const Source& source, Shape shape) {
  if (std::optional<IntegerMatrix> plain = read_plain_integers(source.bytes)) {
    if (shape == Shape::kAny || (shape == Shape::kSymmetric && is_symmetric(*plain)))
      return std::move(*plain);
  }
  const Text text(source);
  const Grid grid = read_grid(text, shape);
  const Rectangle cells(text, grid, shape);
  std::optional<IntegerMatrix> integers = integers_in(cells);
  Table table =
      integers ? Table(std::move(*integers)) : Table(expressions(text, cells, grid.decimal_comma));
  if (shape == Shape::kSymmetric) check_symmetry(text, cells, table);
  return table;
}

IntegerMatrix read_integer_matrix(const Source& source, Shape shape) {
  Table table = read_table(source, shape);
  if (auto* integers = std::get_if<IntegerMatrix>(&table)) return std::move(*integers);
  return exact_entries<Integer>(std::get<Matrix<Expression>>(table), source.name, "an integer",
                                [](const Rational& x) -> std::optional<Integer> {
                                  if (x.get_den() != 1) return std::nullopt;
                                  return x.get_num();
                                });
}

RationalMatrix read_rational_matrix(const Source& source, Shape shape) {
  const Table table = read_table(source, shape);
  if (const auto* integers = std::get_if<IntegerMatrix>(&table)) {
    RationalMatrix matrix(integers->rows(), integers->columns());
    std::ranges::copy(integers->entries(), matrix.entries().begin());
    return matrix;
  }
  return exact_entries<Rational>(std::get<Matrix<Expression>>(table), source.name,
                                 "a fraction or a decimal",
                                 [](const Rational& x) { return std::optional(x); });
}

}  // namespace certlat::formats
