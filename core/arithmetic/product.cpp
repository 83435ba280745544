#include "core/arithmetic/product.h"

#include <vector>

#include "core/arithmetic/integers.h"

namespace certlat::core {
namespace {

/// Up to 2^26 products of two such factors add up within 127 bits.
constexpr Bits kSmallBits = 50;

/// The entries of a row that are not zero.
struct SparseRow {
  struct Small {
    std::size_t column;
    std::int64_t value;
  };
  std::vector<Small> small;
  std::vector<std::size_t> large_columns;
};

}  // namespace

IntegerMatrix exact_product(const IntegerMatrix& left, const IntegerMatrix& right, Job& job) {
  std::vector<SparseRow> sparse(right.rows());
  double limbs = 0;
  for (std::size_t k = 0; k < right.rows(); ++k) {
    for (std::size_t j = 0; j < right.columns(); ++j) {
      const Bits bits = bit_length(right(k, j));
      if (bits > kSmallBits) {
        sparse[k].large_columns.push_back(j);
      } else if (bits > 0) {
        sparse[k].small.push_back({j, right(k, j).get_si()});
      }
      limbs += static_cast<double>(mpz_size(right(k, j).get_mpz_t()));
    }
  }

  IntegerMatrix result(left.rows(), right.columns());
  job.team().for_each(left.rows(), limbs * static_cast<double>(left.rows()), [&](std::size_t i) {
    job.poll();
    std::vector<Int128> small_sums(right.columns());
    for (std::size_t k = 0; k < right.rows(); ++k) {
      const Integer& factor = left(i, k);
      if (factor == 0) continue;
      const bool is_small = bit_length(factor) <= kSmallBits && k < (1U << 26);
      if (is_small) {
        const std::int64_t word = factor.get_si();
        for (const auto& [j, value] : sparse[k].small) small_sums[j] += Int128{word} * value;
      } else {
        for (const auto& [j, value] : sparse[k].small)
          add_product(result(i, j), factor, right(k, j));
      }
      for (const std::size_t j : sparse[k].large_columns) {
        if (mpz_size(factor.get_mpz_t()) > 64) job.poll();
        add_product(result(i, j), factor, right(k, j));
      }
    }
    for (std::size_t j = 0; j < right.columns(); ++j) {
      if (small_sums[j] == 0) continue;
      mpz_ptr entry = result(i, j).get_mpz_t();
      mpz_add(entry, entry, IntegerView(small_sums[j]).get_mpz_t());
    }
  });
  return result;
}

IntegerMatrix first_rows(const IntegerMatrix& matrix, std::size_t count) {
  IntegerMatrix result(count, matrix.columns());
  std::ranges::copy(matrix.entries().first(result.entries().size()), result.entries().begin());
  return result;
}

}  // namespace certlat::core
