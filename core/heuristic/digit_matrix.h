// Big-integer matrices whose products are exact products of matrices of doubles.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "certlat/matrix.h"
#include "core/arithmetic/integers.h"
#include "core/heuristic/dense.h"

namespace certlat::core::heuristic {

/// Entry (i, j) is a string of digits times a power of two for row i and one for column j. So rows
/// of very different lengths need few digits, and low digits can be dropped. Each column has its
/// own number of digits, so one long column does not slow the others.
class DigitMatrix {
 public:
  DigitMatrix() = default;
  DigitMatrix(const IntegerMatrix& matrix, const Machine& machine);
  /// Entry (i, j) is `transposed`[j][i] * 2^(shifts[i] - shifts[j]).
  DigitMatrix(Dense& transposed, std::span<const Bits> shifts, const Machine& machine);
  /// Keeps the leading `kept` bits of each row, where column j counts as multiplied by 2^scales[j].
  static DigitMatrix leading(const IntegerMatrix& matrix, std::span<const Bits> scales, Bits kept,
                             const Machine& machine);
  /// The identity, with our rows' powers of two, so that their transforms act on it in few digits.
  [[nodiscard]] DigitMatrix identity_on_rows() const;

  [[nodiscard]] std::size_t rows() const { return row_powers_.size(); }
  [[nodiscard]] std::size_t columns() const { return columns_.size(); }
  [[nodiscard]] IntegerMatrix integers(const Machine& machine) const;

  /// Becomes left * right, exactly.
  void set_product(const DigitMatrix& left, const DigitMatrix& right, const Machine& machine);

  // In the next three, column j counts as multiplied by 2^scales[j].

  /// About log2 of each row's largest entry; minus infinity for a zero row.
  [[nodiscard]] std::vector<double> sizes(std::span<const Bits> scales,
                                          const Machine& machine) const;
  /// Sets column i of `result` to row i, divided by 2^sizes[i].
  void approximate(std::span<const Bits> scales, std::span<const double> sizes, Dense& result,
                   const Machine& machine) const;
  /// Drops the digits that are worth less than 2^(sizes[i] - kept) in every row i.
  void truncate(std::span<const Bits> scales, std::span<const double> sizes, Bits kept);

  /// Frees the memory of dropped digits.
  void compact();

 private:
  struct Column {
    std::size_t first = 0;  ///< The row of `digits_` with its lowest digit.
    std::size_t count = 0;
    Bits power = 0;
  };

  /// Lays out zeros for the counts in `columns_`.
  void allocate();
  [[nodiscard]] View digits_of(const Column& column) const;
  [[nodiscard]] std::size_t most_digits() const;
  [[nodiscard]] double all_digits() const;
  /// Balances the digits of a column, and drops the zeros at both ends.
  void tidy(Column& column, const Machine& machine);
  static void drop_digits(Column& column, std::size_t count);
  /// A copy in which column j has lifts[j] more bits, and no power of two is left.
  [[nodiscard]] DigitMatrix lifted(std::span<const Bits> lifts, const Machine& machine) const;

  // These three multiply digits alone, for `left` with no powers, into columns like `right`'s.
  void multiply_by_planes(const DigitMatrix& left, const DigitMatrix& right,
                          const Machine& machine);
  /// Fails if rounding errors come near to spoiling a digit.
  bool multiply_by_fourier(const DigitMatrix& left, const DigitMatrix& right,
                           const Machine& machine);
  void multiply_by_gmp(const DigitMatrix& left, const DigitMatrix& right, const Machine& machine);

  std::vector<Bits> row_powers_;
  std::vector<Column> columns_;
  /// A row holds one digit of one column, for all rows of the matrix.
  Dense digits_;
};

DigitMatrix product(const DigitMatrix& left, const DigitMatrix& right, const Machine& machine);

}  // namespace certlat::core::heuristic
