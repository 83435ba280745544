// The vector loops of the trusted code. Every instruction set gives the same bits.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/arithmetic/double_double.h"
#include "core/arithmetic/instruction_set.h"

namespace certlat::core {

/// Arrays of doubles must have room for their length rounded up to a multiple of this.
constexpr std::size_t kPadding = 8;

struct Kernels {
  /// Sums in kPadding interleaved parts, then pairwise, so that no term is rounded more than
  /// ceil(size / 8) + 4 times. The error bounds rely on that.
  double (*dot)(const double* a, const double* b, std::size_t size);
  DoubleDouble (*dot_twofold)(Twofold<const double*> a, Twofold<const double*> b, std::size_t size);

  /// target -= factor * source.
  void (*subtract)(double* target, double factor, const double* source, std::size_t size);
  void (*subtract_twofold)(Twofold<double*> target, DoubleDouble factor,
                           Twofold<const double*> source, std::size_t size);
  /// Nothing may overflow. These arrays need no padding.
  void (*subtract_words)(std::int64_t* target, std::int64_t factor, const std::int64_t* source,
                         std::size_t size);

  /// The bitwise or of the absolute values.
  std::uint64_t (*merge_words)(const std::int64_t* words, std::size_t size);
};

CERTLAT_DECLARE_KERNELS(Kernels, kernels)

}  // namespace certlat::core
