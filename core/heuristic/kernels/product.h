// Matrix products, a tile of registers at a time.
#pragma once

#include "core/heuristic/kernels/elementwise.h"

namespace certlat::core::heuristic::CERTLAT_ISA {

constexpr std::size_t kTileRows = 6;
constexpr std::size_t kTileRegisters = kWidth == 8 ? 4 : 2;

struct Product {
  double* const* targets;
  double sign;
  const double* const* factors;
  View right;
};

/// The tile at (row, column). It shrinks, at compile time, to fit the edges.
template <std::size_t kRows, std::size_t kRegisters>
inline void add_tile(const Product& product, std::size_t row, std::size_t rows,
                     std::size_t column) {
  const View right = product.right;
  if constexpr (kRows > 1) {
    if (row + kRows > rows) return add_tile<kRows - 1, kRegisters>(product, row, rows, column);
  }
  if constexpr (kRegisters > 1) {
    if (column + (kRegisters - 1) * kWidth >= right.columns) {
      return add_tile<kRows, kRegisters - 1>(product, row, rows, column);
    }
  }
  Lanes sums[kRows][kRegisters] = {};
  for (std::size_t k = 0; k < right.rows; ++k) {
    const double* source = right.data + k * right.stride + column;
#pragma GCC unroll 6
    for (std::size_t i = 0; i < kRows; ++i) {
      const Lanes factor = broadcast(product.factors[row + i][k]);
#pragma GCC unroll 4
      for (std::size_t r = 0; r < kRegisters; ++r) sums[i][r] += factor * load(source + r * kWidth);
    }
  }
  const double sign = product.sign;
#pragma GCC unroll 6
  for (std::size_t i = 0; i < kRows; ++i) {
    double* target = product.targets[row + i] + column;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < kRegisters; ++r) {
      store(target + r * kWidth, load(target + r * kWidth) + sign * sums[i][r]);
    }
  }
}

inline void add_product(double* const* targets, double sign, const double* const* factors,
                        std::size_t count, View right) {
  const Product product{targets, sign, factors, right};
  for (std::size_t column = 0; column < right.columns; column += kTileRegisters * kWidth) {
    for (std::size_t row = 0; row < count; row += kTileRows) {
      add_tile<kTileRows, kTileRegisters>(product, row, count, column);
    }
  }
}

}  // namespace certlat::core::heuristic::CERTLAT_ISA
