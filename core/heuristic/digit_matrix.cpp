#include "core/heuristic/digit_matrix.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace certlat::core::heuristic {
namespace {

constexpr std::uint64_t kDigitMask = (1U << kDigitBits) - 1;
constexpr double kNanosecondsPerEntry = 20;

/// With room for the carry that balancing may cause.
std::size_t digits_for(Bits bits) { return static_cast<std::size_t>(bits + 1) / kDigitBits + 1; }

void write_digits(const Integer& value, double* digit, std::size_t stride) {
  const double sign = sgn(value);
  const Bits bits = bit_length(value);
  for (Bits at = 0; at < bits; at += kDigitBits, digit += stride) {
    const Uint128 window = Uint128{mpz_getlimbn(value.get_mpz_t(), at / 64 + 1)} << 64 |
                           mpz_getlimbn(value.get_mpz_t(), at / 64);
    *digit = sign * static_cast<int>(static_cast<std::uint64_t>(window >> at % 64) & kDigitMask);
  }
}

void read_digits(Integer& value, const double* digits, std::size_t stride, std::size_t count) {
  const auto digit = [&](std::size_t q) { return static_cast<std::int64_t>(digits[q * stride]); };
  while (count > 0 && digit(count - 1) == 0) --count;
  if (count == 0) return;
  const std::int64_t sign = digit(count - 1) < 0 ? -1 : 1;  // The top digit outweighs the rest.
  mp_limb_t* limbs =
      mpz_limbs_write(value.get_mpz_t(), static_cast<Bits>(count) * kDigitBits / 64 + 1);
  mp_size_t size = 0;
  Int128 pending = 0;
  int place = 0;
  for (std::size_t q = 0; q < count; ++q) {
    pending += sign * digit(q) * (Int128{1} << place);
    place += kDigitBits;
    if (place < 64) continue;
    limbs[size++] = static_cast<mp_limb_t>(pending);
    pending >>= 64;
    place -= 64;
  }
  limbs[size++] = static_cast<mp_limb_t>(pending);
  mpz_limbs_finish(value.get_mpz_t(), sign * size);
}

}  // namespace

void DigitMatrix::allocate() {
  std::size_t total = 0;
  for (Column& column : columns_) {
    column.first = total;
    total += column.count;
  }
  digits_.reset(total, rows());
}

// The kernels take one kind of view, for reading and for writing.
View DigitMatrix::digits_of(const Column& column) const {
  return const_cast<Dense&>(digits_).block(column.first, 0, column.count, rows());
}

std::size_t DigitMatrix::most_digits() const {
  std::size_t most = 0;
  for (const Column& column : columns_) most = std::max(most, column.count);
  return most;
}

double DigitMatrix::all_digits() const {
  double total = 0;
  for (const Column& column : columns_) total += static_cast<double>(column.count);
  return total;
}

void DigitMatrix::drop_digits(Column& column, std::size_t count) {
  column.first += count;
  column.count -= count;
  column.power += static_cast<Bits>(count) * kDigitBits;
}

void DigitMatrix::tidy(Column& column, const Machine& machine) {
  column.count = machine.run.carry(digits_of(column));
  while (column.count > 0 && machine.run.largest(digits_of({column.first, 1})) == 0) {
    drop_digits(column, 1);
  }
}

DigitMatrix::DigitMatrix(const IntegerMatrix& matrix, const Machine& machine)
    : row_powers_(matrix.rows()), columns_(matrix.columns()) {
  for (std::size_t i = 0; i < rows(); ++i) {
    for (std::size_t j = 0; j < columns(); ++j) {
      columns_[j].count = std::max(columns_[j].count, digits_for(bit_length(matrix(i, j))));
    }
  }
  allocate();
  const auto cost = static_cast<double>(rows() * (8 * columns() + digits_.rows())) / 8;
  machine.job.team().for_each(columns(), cost * kNanosecondsPerEntry, [&](std::size_t j) {
    machine.job.poll();
    const View digits = digits_of(columns_[j]);
    for (std::size_t i = 0; i < rows(); ++i) {
      write_digits(matrix(i, j), digits.data + i, digits.stride);
    }
    tidy(columns_[j], machine);
  });
}

DigitMatrix::DigitMatrix(Dense& transposed, std::span<const Bits> shifts, const Machine& machine)
    : row_powers_(shifts.begin(), shifts.end()) {
  const Bits bits = std::ilogb(machine.run.largest(transposed.view())) + 1;
  for (const Bits shift : shifts) columns_.push_back({0, digits_for(bits), -shift});
  allocate();
  for (std::size_t j = 0; j < columns(); ++j) {
    std::copy_n(transposed[j], rows(), digits_[columns_[j].first]);
    columns_[j].count = machine.run.carry(digits_of(columns_[j]));
  }
}

DigitMatrix DigitMatrix::leading(const IntegerMatrix& matrix, std::span<const Bits> scales,
                                 Bits kept, const Machine& machine) {
  std::vector<Bits> powers(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      powers[i] = std::max(powers[i], bit_length(matrix(i, j)) + scales[j] - kept);
    }
  }
  if (std::ranges::max(powers) == 0) return {matrix, machine};
  IntegerMatrix cut(matrix.rows(), matrix.columns());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    machine.job.poll();
    for (std::size_t j = 0; j < matrix.columns(); ++j)
      cut(i, j) = shifted(matrix(i, j), -powers[i]);
  }
  DigitMatrix result(cut, machine);
  result.row_powers_ = std::move(powers);
  return result;
}

void DigitMatrix::compact() {
  const Dense old = std::exchange(digits_, {});
  const std::vector<Column> old_columns = columns_;
  allocate();
  for (std::size_t j = 0; j < columns(); ++j) {
    const View to = digits_of(columns_[j]);
    std::copy_n(old[old_columns[j].first], to.rows * to.stride, to.data);
  }
}

DigitMatrix DigitMatrix::identity_on_rows() const {
  DigitMatrix matrix;
  matrix.row_powers_ = row_powers_;
  for (const Bits power : row_powers_) matrix.columns_.push_back({0, 1, -power});
  matrix.allocate();
  for (std::size_t i = 0; i < rows(); ++i) matrix.digits_[i][i] = 1;
  return matrix;
}

IntegerMatrix DigitMatrix::integers(const Machine& machine) const {
  IntegerMatrix matrix(rows(), columns());
  for (std::size_t j = 0; j < columns(); ++j) {
    machine.job.poll();
    const View digits = digits_of(columns_[j]);
    for (std::size_t i = 0; i < rows(); ++i) {
      Integer& entry = matrix(i, j);
      read_digits(entry, digits.data + i, digits.stride, digits.rows);
      const Bits power = row_powers_[i] + columns_[j].power;
      if (power != 0 && entry != 0) entry = shifted(entry, power);
    }
  }
  return matrix;
}

std::vector<double> DigitMatrix::sizes(std::span<const Bits> scales, const Machine& machine) const {
  std::vector<double> result(padded(rows()), -std::numeric_limits<double>::infinity());
  for (std::size_t j = 0; j < columns(); ++j) {
    const auto power = static_cast<double>(columns_[j].power + scales[j]);
    machine.run.measure(digits_of(columns_[j]), power, result.data());
  }
  result.resize(rows());
  for (std::size_t i = 0; i < rows(); ++i) result[i] += static_cast<double>(row_powers_[i]);
  return result;
}

void DigitMatrix::approximate(std::span<const Bits> scales, std::span<const double> sizes,
                              Dense& result, const Machine& machine) const {
  std::vector<double> digit_sizes(padded(rows()));
  for (std::size_t i = 0; i < rows(); ++i)
    digit_sizes[i] = sizes[i] - static_cast<double>(row_powers_[i]);
  result.reset(std::max(columns(), rows()), rows());
  for (std::size_t j = 0; j < columns(); ++j) {
    const auto power = static_cast<double>(columns_[j].power + scales[j]);
    machine.run.approximate(digits_of(columns_[j]), power, digit_sizes.data(), result[j]);
  }
}

void DigitMatrix::truncate(std::span<const Bits> scales, std::span<const double> sizes, Bits kept) {
  double shortest = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < rows(); ++i) {
    shortest = std::min(shortest, sizes[i] - static_cast<double>(row_powers_[i]));
  }
  if (std::isinf(shortest)) return;
  for (std::size_t j = 0; j < columns(); ++j) {
    Column& column = columns_[j];
    const Bits excess = static_cast<Bits>(shortest) - kept - scales[j] - column.power;
    if (excess <= 0) continue;
    drop_digits(column, std::min(static_cast<std::size_t>(excess / kDigitBits), column.count));
  }
}

DigitMatrix DigitMatrix::lifted(std::span<const Bits> lifts, const Machine& machine) const {
  DigitMatrix result;
  result.row_powers_.resize(rows());
  for (std::size_t j = 0; j < columns(); ++j) {
    const std::size_t count = columns_[j].count;
    const auto more = static_cast<std::size_t>(lifts[j] / kDigitBits) + 1;
    result.columns_.push_back({.count = count == 0 ? 0 : count + more});
  }
  result.allocate();
  for (std::size_t j = 0; j < columns(); ++j) {
    const View from = digits_of(columns_[j]);
    if (from.rows == 0) continue;
    const View to = result.digits_of(result.columns_[j]);
    const double factor = times_power_of_two(1, lifts[j] % kDigitBits);
    std::transform(from.data, from.data + from.rows * from.stride,
                   to.data + static_cast<std::size_t>(lifts[j] / kDigitBits) * to.stride,
                   [factor](double digit) { return digit * factor; });
    result.columns_[j].count = machine.run.carry(to);
  }
  return result;
}

}  // namespace certlat::core::heuristic
