// Fast Fourier transforms down the columns of a matrix, one sequence to a lane. The upper half of
// the rows holds real parts and the lower half imaginary ones.
#pragma once

#include "core/heuristic/kernels/elementwise.h"

namespace certlat::core::heuristic::CERTLAT_ISA {

/// Takes `length` coefficients from row `start` to their residues modulo both children of `node`,
/// and so on down the tree; or back, but for a factor of `length`.
template <bool kInverse>
inline void split(View values, const double* roots, std::size_t node, std::size_t start,
                  std::size_t length) {
  if (length == 1) return;
  const std::size_t half = length / 2;
  const auto recurse = [&] {
    split<kInverse>(values, roots, 2 * node, start, half);
    split<kInverse>(values, roots, 2 * node + 1, start + half, half);
  };
  if (kInverse) recurse();
  const double cosine = roots[2 * node];
  const double sine = roots[2 * node + 1];
  const std::size_t imaginary = values.rows / 2 * values.stride;
  for (std::size_t k = start; k < start + half; ++k) {
    for (std::size_t i = 0; i < values.columns; i += kWidth) {
      double* low = values.data + k * values.stride + i;
      double* high = low + half * values.stride;
      const Lanes a = load(low);
      const Lanes b = load(low + imaginary);
      const Lanes c = load(high);
      const Lanes d = load(high + imaginary);
      if (kInverse) {
        store(low, a + c);
        store(low + imaginary, b + d);
        store(high, cosine * (a - c) + sine * (b - d));
        store(high + imaginary, cosine * (b - d) - sine * (a - c));
      } else {
        const Lanes turned_real = cosine * c - sine * d;
        const Lanes turned_imaginary = cosine * d + sine * c;
        store(low, a + turned_real);
        store(low + imaginary, b + turned_imaginary);
        store(high, a - turned_real);
        store(high + imaginary, b - turned_imaginary);
      }
    }
  }
  if (!kInverse) recurse();
}

inline void fourier(View values, const double* roots) {
  split<false>(values, roots, 1, 0, values.rows / 2);
}

inline double inverse_fourier(View values, const double* roots) {
  split<true>(values, roots, 1, 0, values.rows / 2);
  const double scale = 2 / static_cast<double>(values.rows);
  Lanes worst{};
  for (std::size_t k = 0; k < values.rows; ++k) {
    for (std::size_t i = 0; i < values.columns; i += kWidth) {
      double* entry = values.data + k * values.stride + i;
      const Lanes value = load(entry) * scale;
      // The fraction of a very large value is too coarse to show its error.
      worst = greater(worst, greater(absolute(value - nearest(value)), absolute(value) * 0x1p-51));
      store(entry, nearest(value));
    }
  }
  return greatest(worst);
}

}  // namespace certlat::core::heuristic::CERTLAT_ISA
