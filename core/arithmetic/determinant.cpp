#include "core/arithmetic/determinant.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/arithmetic/aligned.h"

namespace certlat::core {
namespace {

// Residues are doubles of at most 2^20 + 2 in absolute value, so kLazySteps of their products add
// up exactly.
constexpr std::int64_t kPrimeLimit = 1 << 21;
constexpr Bits kBitsPerPrime = 20;
constexpr std::size_t kLazySteps = 2048;
/// There are more primes than this between 2^20 and 2^21.
constexpr std::size_t kMostPrimes = 70'000;

std::vector<std::int64_t> largest_primes(std::size_t count) {
  std::vector<std::int64_t> primes;
  for (std::int64_t candidate = kPrimeLimit - 1; primes.size() < count; candidate -= 2) {
    std::int64_t divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor != 0) divisor += 2;
    if (divisor * divisor > candidate) primes.push_back(candidate);
  }
  return primes;
}

class PrimeField {
 public:
  explicit PrimeField(std::int64_t prime)
      : prime_(static_cast<double>(prime)), reciprocal_(1 / prime_) {}

  /// For an integer below 2^52. The quotient may be off by one, but the result is exact.
  [[nodiscard]] double reduce(double value) const {
    constexpr double kRounder = 0x1.8p52;
    return value - (value * reciprocal_ + kRounder - kRounder) * prime_;
  }

  void reduce(double* values, std::size_t size) const {
    for (std::size_t i = 0; i < size; ++i) values[i] = reduce(values[i]);
  }

  [[nodiscard]] double inverse(double value) const {
    double result = 1;
    for (auto exponent = static_cast<std::int64_t>(prime_) - 2; exponent > 0; exponent /= 2) {
      if (exponent % 2 == 1) result = reduce(result * value);
      value = reduce(value * value);
    }
    return result;
  }

 private:
  double prime_;
  double reciprocal_;
};

struct Echelon {
  std::size_t rank = 0;
  double determinant = 1;  ///< Of a square matrix.
};

/// Gaussian elimination of one matrix, modulo any number of primes.
class ModularElimination {
 public:
  ModularElimination(const IntegerMatrix& matrix, Job& job)
      : matrix_(matrix),
        job_(job),
        stride_(padded(matrix.columns()) | kPadding),
        small_entries_(matrix.rows() * stride_) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      for (std::size_t j = 0; j < matrix.columns(); ++j) {
        if (bit_length(matrix(i, j)) <= 52) {
          small_entries_[i * stride_ + j] = static_cast<double>(matrix(i, j).get_si());
        } else {
          large_places_.emplace_back(i, j);
        }
      }
    }
  }

  // It goes from the last column to the first, so that the live part of each row is a prefix.
  [[nodiscard]] Echelon run(std::int64_t prime) const {
    const PrimeField field(prime);
    const Kernels& vector = kernels(job_.environment().instruction_set);
    AlignedVector<double> entries = small_entries_;
    for (const auto& [i, j] : large_places_) {
      entries[i * stride_ + j] = static_cast<double>(mpz_fdiv_ui(matrix_(i, j).get_mpz_t(), prime));
    }
    std::vector<double*> rows;
    for (std::size_t i = 0; i < matrix_.rows(); ++i) rows.push_back(&entries[i * stride_]);

    Echelon echelon;
    for (std::size_t column = matrix_.columns(), steps = 0; column-- > 0; ++steps) {
      job_.poll();
      if (steps % kLazySteps == 0) field.reduce(entries.data(), entries.size());
      const auto found = std::find_if(rows.rbegin(), rows.rend(), [&](const double* row) {
        return field.reduce(row[column]) != 0;
      });
      if (found == rows.rend()) {
        echelon.determinant = 0;
        continue;
      }
      double* pivot = *found;
      const double sign = found == rows.rbegin() ? 1 : -1;
      *found = rows.back();
      rows.pop_back();
      field.reduce(pivot, column + 1);
      ++echelon.rank;
      echelon.determinant = field.reduce(sign * echelon.determinant * pivot[column]);
      const double inverse = field.inverse(pivot[column]);
      for (double* row : rows) {
        const double factor = field.reduce(field.reduce(row[column]) * inverse);
        if (factor != 0) vector.subtract(row, factor, pivot, column);
      }
    }
    return echelon;
  }

 private:
  const IntegerMatrix& matrix_;
  Job& job_;

  std::size_t stride_;
  AlignedVector<double> small_entries_;
  std::vector<std::pair<std::size_t, std::size_t>> large_places_;
};

/// The determinant up to sign, by Bareiss's fraction-free elimination.
Integer exact_determinant(IntegerMatrix matrix, Job& job) {
  const std::size_t size = matrix.rows();
  Integer previous = 1;
  for (std::size_t k = 0; k < size; ++k) {
    std::size_t pivot = k;
    while (pivot < size && matrix(pivot, k) == 0) ++pivot;
    if (pivot == size) return 0;
    if (pivot != k) std::ranges::swap_ranges(matrix.row(pivot), matrix.row(k));
    for (std::size_t i = k + 1; i < size; ++i) {
      for (std::size_t j = k + 1; j < size; ++j) {
        job.poll();
        matrix(i, j) *= matrix(k, k);
        subtract_product(matrix(i, j), matrix(i, k), matrix(k, j));
        divide_exactly(matrix(i, j), previous);
      }
    }
    previous = matrix(k, k);
  }
  return previous;
}

}  // namespace

// If det - s is a multiple of primes whose product exceeds 2^bound + 1, then it is 0.
bool has_unit_determinant(const IntegerMatrix& matrix, Bits bound, Job& job) {
  const auto count = static_cast<std::size_t>(std::max<Bits>(bound, 0) / kBitsPerPrime + 2);
  const std::size_t size = matrix.rows();
  // With few rows and long entries, reducing them by each prime costs more than it saves.
  if (count > kMostPrimes || count > size * size * size)
    return abs(exact_determinant(matrix, job)) == 1;

  const std::vector<std::int64_t> primes = largest_primes(count);
  const ModularElimination elimination(matrix, job);
  std::vector<double> residues(count);
  const auto cost = static_cast<double>(count * size * size * (size + 64)) / 16;
  job.team().for_each(count, cost,
                      [&](std::size_t i) { residues[i] = elimination.run(primes[i]).determinant; });
  return std::abs(residues[0]) == 1 &&
         std::ranges::count(residues, residues[0]) == std::ssize(residues);
}

std::size_t probable_rank(const IntegerMatrix& matrix, Job& job) {
  const ModularElimination elimination(matrix, job);
  std::size_t rank = 0;
  for (const std::int64_t prime : largest_primes(2)) {
    if (rank < matrix.rows()) rank = std::max(rank, elimination.run(prime).rank);
  }
  return rank;
}

}  // namespace certlat::core
