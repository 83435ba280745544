// Exact numbers and dense matrices. Vectors are rows everywhere.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <stdexcept>
#include <vector>

namespace certlat {

using Integer = mpz_class;
using Rational = mpq_class;

/// A row-major matrix of any shape. One with no rows still has a number of columns.
template <class Entry>
class Matrix {
 public:
  Matrix() = default;

  /// A matrix of zeros.
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  /// Throws std::invalid_argument if the rows differ in length.
  Matrix(std::initializer_list<std::initializer_list<Entry>> rows)
      : columns_(rows.size() == 0 ? 0 : rows.begin()->size()) {
    for (const auto& row : rows) append_row(row);
  }

  static Matrix identity(std::size_t size) {
    Matrix matrix(size, size);
    for (std::size_t i = 0; i < size; ++i) matrix(i, i) = 1;
    return matrix;
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }

  Entry& operator()(std::size_t i, std::size_t j) { return entries_[i * columns_ + j]; }
  const Entry& operator()(std::size_t i, std::size_t j) const { return entries_[i * columns_ + j]; }

  std::span<Entry> row(std::size_t i) { return entries().subspan(i * columns_, columns_); }
  [[nodiscard]] std::span<const Entry> row(std::size_t i) const {
    return entries().subspan(i * columns_, columns_);
  }

  /// All entries, row after row.
  std::span<Entry> entries() { return entries_; }
  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

  /// Throws std::invalid_argument unless `row` has columns() entries. It must not be our own.
  void append_row(std::span<const Entry> row) {
    if (row.size() != columns_) throw std::invalid_argument("matrix rows differ in length");
    entries_.insert(entries_.end(), row.begin(), row.end());
    ++rows_;
  }

  [[nodiscard]] Matrix transposed() const {
    Matrix result(columns_, rows_);
    for (std::size_t i = 0; i < rows_; ++i) {
      for (std::size_t j = 0; j < columns_; ++j) result(j, i) = (*this)(i, j);
    }
    return result;
  }

  bool operator==(const Matrix&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Entry> entries_;
};

using IntegerVector = std::vector<Integer>;
using IntegerMatrix = Matrix<Integer>;
using RationalMatrix = Matrix<Rational>;

}  // namespace certlat
