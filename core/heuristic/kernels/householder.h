// Householder reflections of a few columns at a time. No sum runs across lanes.
#pragma once

#include "core/heuristic/kernels/elementwise.h"

namespace certlat::core::heuristic::CERTLAT_ISA {

/// Multiplies kRegisters * kWidth columns, from row `first` down, by I - v v^T.
template <std::size_t kRegisters>
inline void reflect_columns(View panel, std::size_t column, const double* v, std::size_t first) {
  if constexpr (kRegisters > 1) {
    if (column + (kRegisters - 1) * kWidth >= panel.columns) {
      return reflect_columns<kRegisters - 1>(panel, column, v, first);
    }
  }
  const auto at = [&](std::size_t i, std::size_t r) {
    return panel.data + i * panel.stride + column + r * kWidth;
  };
  Lanes even[kRegisters] = {};
  Lanes odd[kRegisters] = {};
  std::size_t i = first;
  for (; i + 1 < panel.rows; i += 2) {
    for (std::size_t r = 0; r < kRegisters; ++r) {
      even[r] += v[i] * load(at(i, r));
      odd[r] += v[i + 1] * load(at(i + 1, r));
    }
  }
  for (std::size_t r = 0; r < kRegisters; ++r) {
    even[r] += i < panel.rows ? odd[r] + v[i] * load(at(i, r)) : odd[r];
  }
  for (i = first; i < panel.rows; ++i) {
    const double entry = v[i];
    for (std::size_t r = 0; r < kRegisters; ++r) store(at(i, r), load(at(i, r)) - entry * even[r]);
  }
}

inline void reflect(View panel, std::size_t from_column, const double* v, std::size_t first) {
  for (std::size_t column = from_column; column < panel.columns; column += 4 * kWidth) {
    reflect_columns<4>(panel, column, v, first);
  }
}

inline void factor_panel(View panel, View reflectors) {
  for (std::size_t j = 0; j < panel.columns; ++j) {
    double* v = reflectors.data + j * reflectors.stride;
    double norm = 0;
    for (std::size_t i = j; i < panel.rows; ++i) {
      v[i] = panel.data[i * panel.stride + j];
      norm += v[i] * v[i];
    }
    const double length = __builtin_copysign(__builtin_sqrt(norm), v[j]);
    v[j] += length;
    const double scale = norm > 0 ? 1 / __builtin_sqrt(length * v[j]) : 0;
    for (std::size_t i = j; i < panel.rows; ++i) v[i] *= scale;
    reflect(panel, j / kWidth * kWidth, v, j);
  }
}

inline void reflect_panel(View panel, View reflectors) {
  for (std::size_t j = 0; j < kPanel; ++j) {
    reflect(panel, 0, reflectors.data + j * reflectors.stride, j);
  }
}

}  // namespace certlat::core::heuristic::CERTLAT_ISA
