// The vector register of the instruction set that this file is being compiled for.
//
// A kernel source is compiled once for each instruction set, with CERTLAT_ISA naming its namespace.
// It must call no inline function from outside that namespace, the standard library's included,
// unless inlining is forced: the linker keeps one copy of each, and might keep the widest.
#pragma once

#include <cstddef>

#ifndef CERTLAT_ISA
#define CERTLAT_ISA plain
#endif

namespace certlat::core::CERTLAT_ISA {

#if defined(__AVX512F__)
constexpr std::size_t kWidth = 8;
#elif defined(__AVX2__)
constexpr std::size_t kWidth = 4;
#else
constexpr std::size_t kWidth = 2;
#endif

using Lanes = double __attribute__((vector_size(kWidth * sizeof(double))));

inline Lanes load(const double* from) {
  Lanes lanes;
  __builtin_memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

inline void store(double* to, Lanes lanes) { __builtin_memcpy(to, &lanes, sizeof lanes); }

inline Lanes broadcast(double value) { return value - Lanes{}; }

/// Lane i of `head` where start + i < end, and of `tail` elsewhere.
inline Lanes splice(Lanes head, Lanes tail, std::size_t start, std::size_t end) {
  Lanes index{};
  for (std::size_t i = 0; i < kWidth; ++i) index[i] = static_cast<double>(i);
  const auto count = static_cast<std::ptrdiff_t>(end) - static_cast<std::ptrdiff_t>(start);
  return index < static_cast<double>(count) ? head : tail;
}

}  // namespace certlat::core::CERTLAT_ISA
