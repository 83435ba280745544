// The vector loops of the heuristic. They fuse products, so instruction sets differ in last bits.
//
// Every array of doubles is padded to a multiple of kPadding, and the padding may be written.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/arithmetic/instruction_set.h"
#include "core/arithmetic/kernels.h"

namespace certlat::core::heuristic {

/// Part of a row-major matrix.
struct View {
  double* data;
  std::size_t rows;
  std::size_t columns;
  std::size_t stride;
};

/// Big integers are kept in doubles, as balanced digits of this many bits, so that 2^15 products
/// of two digits add up exactly.
constexpr int kDigitBits = 20;
/// The columns that QR handles at a time.
constexpr std::size_t kPanel = 32;
/// The most vectors that the LLL kernel takes.
constexpr std::size_t kLargestBlock = 128;

/// A lattice as the LLL kernel sees it, and what the kernel did to it.
struct Block {
  View mu;         ///< Unit lower triangular. It is left as rubbish.
  double* norms;   ///< The squared Gram-Schmidt lengths; kept up to date.
  View transform;  ///< The identity on entry. Its rows come back in the order of `order`.
  std::size_t* order;
  double delta;
  double limit;  ///< The kernel stops early rather than let the transform pass this.

  std::uint64_t exchanges = 0;
  bool finished = false;
};

struct FastKernels {
  /// targets[i] += sign * factors[i] * right, for `count` rows.
  void (*add_product)(double* const* targets, double sign, const double* const* factors,
                      std::size_t count, View right);

  /// Triangularises up to kPanel columns, and writes each reflector to a row of `reflectors`.
  void (*factor_panel)(View panel, View reflectors);
  /// Applies kPanel reflectors to up to kPanel columns.
  void (*reflect_panel)(View panel, View reflectors);

  /// Moves the nearest integer of each entry of `values` to `integers`.
  void (*split_fractions)(View values, View integers);
  double (*largest)(View values);

  // In the next five, row q of `digits` holds digit q of a whole column of integers.

  /// Balances the digits, and returns how many rows are still in use. The top must not overflow.
  std::size_t (*carry)(View digits);
  /// Raises sizes[i] to log2 of |integer i| * 2^power, where that is more. It may miss by a bit.
  void (*measure)(View digits, double power, double* sizes);
  /// values[i] = integer i * 2^(power - sizes[i]).
  void (*approximate)(View digits, double power, const double* sizes, double* values);

  /// The transform of the digits as coefficients modulo x^(rows / 2) - i, in no useful order.
  void (*fourier)(View digits, const double* roots);
  /// Its inverse, rounded to integers. Returns the furthest that any was from one.
  double (*inverse_fourier)(View digits, const double* roots);

  void (*reduce_block)(Block& block);
};

CERTLAT_DECLARE_KERNELS(FastKernels, fast_kernels)

}  // namespace certlat::core::heuristic
