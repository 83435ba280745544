// Lane-by-lane operations. The rules of core/arithmetic/lanes.h hold for this whole folder.
#pragma once

#include "core/arithmetic/lanes.h"
#include "core/heuristic/kernels.h"

namespace certlat::core::heuristic::CERTLAT_ISA {

using namespace core::CERTLAT_ISA;

using WordLanes = std::int64_t __attribute__((vector_size(sizeof(Lanes))));

inline double nearest(double value) { return __builtin_rint(value); }

inline Lanes nearest(Lanes values) {
  for (std::size_t i = 0; i < kWidth; ++i) values[i] = __builtin_rint(values[i]);
  return values;
}

inline Lanes greater(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes absolute(Lanes values) { return (Lanes)((WordLanes)values & __INT64_MAX__); }

inline double greatest(Lanes values) {
  double result = values[0];
  for (std::size_t i = 1; i < kWidth; ++i) result = values[i] > result ? values[i] : result;
  return result;
}

/// 2^power for integer powers, held within 2^-400 and 2^400 so that squares stay normal.
inline Lanes power_of_two(Lanes powers) {
  const Lanes held = -greater(-greater(powers, broadcast(-400)), broadcast(-400));
  return (Lanes)((WordLanes)(held + (0x1p52 + 1023)) << 52);
}

/// floor(log2 |value|), and -1023 for zero.
inline Lanes binades(Lanes values) {
  const WordLanes biased = (WordLanes)absolute(values) >> 52;
  return (Lanes)(biased | (WordLanes)broadcast(0x1p52)) - (0x1p52 + 1023);
}

inline double largest_of(const double* values, std::size_t size) {
  Lanes result{};
  for (std::size_t i = 0; i < size; i += kWidth)
    result = greater(result, absolute(load(values + i)));
  return greatest(result);
}

/// A NaN counts as infinite.
inline double largest(View values) {
  Lanes result{};
  for (std::size_t i = 0; i < values.rows; ++i) {
    for (std::size_t j = 0; j < values.columns; j += kWidth) {
      const Lanes entries = load(values.data + i * values.stride + j);
      result = greater(result, absolute(entries) <= __DBL_MAX__ ? absolute(entries)
                                                                : broadcast(__builtin_inf()));
    }
  }
  return greatest(result);
}

inline void split_fractions(View values, View integers) {
  for (std::size_t i = 0; i < values.rows; ++i) {
    for (std::size_t j = 0; j < values.columns; j += kWidth) {
      double* value = values.data + i * values.stride + j;
      const Lanes whole = nearest(load(value));
      store(integers.data + i * integers.stride + j, whole);
      store(value, load(value) - whole);
    }
  }
}

}  // namespace certlat::core::heuristic::CERTLAT_ISA
