// How a job ends: with a proved answer, or with a named reason.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>

#include "certlat/matrix.h"
#include "certlat/options.h"
#include "certlat/trace.h"

namespace certlat {

/// Rows proved to generate the job's lattice, reduced or not. A new job may start from them.
struct Checkpoint {
  IntegerMatrix generators;
  /// With `want_transform`, generators = transform * input; otherwise 0 x 0.
  IntegerMatrix transform;
  /// With `want_transform`, the combinations of the input found so far to vanish; otherwise 0 x 0.
  IntegerMatrix relations;
};

struct Reduction {
  IntegerMatrix basis;
  /// With `want_transform`, basis = transform * input; otherwise 0 x 0.
  IntegerMatrix transform;
  /// With `want_transform`, a basis of the combinations of the input that are zero or in the
  /// kernel of the form; otherwise 0 x 0. Stacked on `transform` it has determinant 1 or -1.
  IntegerMatrix relations;
  Guarantee guarantee = Guarantee::kResult;
  Conditions conditions;
  /// The proof holds for every form within the oracle's answer at this accuracy, which was its
  /// last. Empty for an exact form, and where there was nothing to ask.
  std::optional<int> accuracy;
  Trace trace;
  /// If not 0, it is also proved that in each block of this many rows, projected off the rows above
  /// it, no non-zero vector has a squared norm below delta times that of the first.
  std::size_t block_size = 0;
};

/// A condition that is proved to fail. Rows count from 0.
struct Violation {
  enum class Kind {
    kSize,       ///< |mu(row, column)| > eta.
    kLovasz,     ///< The Lovász condition between `column` = row - 1 and `row`.
    kDependent,  ///< `row` is a combination of the rows above it, so this is no basis.
  };
  Kind kind = Kind::kSize;
  std::size_t row = 0;
  std::size_t column = 0;

  bool operator==(const Violation&) const = default;
};

/// A proved verdict. An undecided one is a Failure that names the limit reached.
struct Verification {
  std::optional<Violation> violation;  ///< Empty if the basis is reduced.
  std::optional<int> accuracy;         ///< As in Reduction.
  Trace trace;
};

enum class Reason {
  kInvalidInput,
  kNotPositive,         ///< `witness` is a non-zero vector of norm <= 0.
  kInconsistentOracle,  ///< Two answers cannot both be true; the message names the entry.
  kOracleFailed,        ///< It threw, or answered with the wrong shape.
  kAccuracyLimit,       ///< `witness`, if any, is a nearly null vector.
  kPrecisionLimit,
  kSizeLimit,
  kTimeLimit,
  kCancelled,
  kUnavailable,  ///< No server could be reached, or it is busy or shutting down.
  kRefused,      ///< The server does not accept the caller.
  kInternal,
};

struct Failure {
  Reason reason = Reason::kInternal;
  std::string message;    ///< The cause and the remedy. Short: it never holds a big integer.
  IntegerVector witness;  ///< In the ambient basis; may be empty.
  /// With kAccuracyLimit, a guess at the accuracy that would let the job go on.
  std::optional<int> accuracy_wanted;
  std::optional<Checkpoint> checkpoint;  ///< The work so far. It is not certified as reduced.
  Trace trace;
};

template <class Answer>
using Outcome = std::variant<Answer, Failure>;

}  // namespace certlat
