// What a job is asked to prove, and how far it may go to prove it.
#pragma once

#include <cstddef>

#include "certlat/matrix.h"

namespace certlat {

/// The (delta, eta)-LLL conditions. They need 1/4 < delta < 1 and 1/2 <= eta < sqrt(delta), and an
/// oracle form needs eta > 1/2.
struct Conditions {
  Rational delta{99, 100};  ///< Nearer to 1 gives shorter vectors and takes longer.
  Rational eta{51, 100};    ///< Nearer to 1/2 needs more precision.

  bool operator==(const Conditions&) const = default;
};

/// Precision is the width of the floating point; accuracy is the oracle's n. Both are in bits, and
/// each rises by itself when a proof needs it. Low starts cost extra rounds, never correctness.
struct Ladder {
  int initial_precision = 53;  ///< Up to 53 starts on doubles, up to 106 on double-doubles.
  int initial_accuracy = 64;
  double growth = 2;            ///< The factor of each rise; above 1.
  int max_precision = 1 << 20;  ///< Doubles are allowed whatever this says.
  int max_accuracy = 1 << 16;   ///< A singular real form ends here.
};

enum class Guarantee {
  kResult,  ///< The basis is proved reduced and to generate the same lattice.
  kPath,    ///< So is the basis, and each step to it was proved to be a step of exact LLL. Slower.
};

struct ReduceOptions {
  Conditions conditions;
  Ladder ladder;
  Guarantee guarantee = Guarantee::kResult;
  /// Also return the transform and the relations. It costs time and never changes the basis.
  bool want_transform = false;
  /// From 2 up, asks for BKZ with blocks of this size, under Guarantee::kResult. The time is
  /// exponential in it; 20 is usual. At a time limit the answer is the last LLL-reduced basis.
  std::size_t block_size = 0;
};

struct VerifyOptions {
  Conditions conditions;
  Ladder ladder;
};

}  // namespace certlat
