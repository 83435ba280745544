// Searches in a lattice, and for integer relations: their options and their answers.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <variant>
#include <vector>

#include "certlat/lattice.h"
#include "certlat/matrix.h"
#include "certlat/options.h"
#include "certlat/trace.h"

namespace certlat {

struct SearchOptions {
  Ladder ladder;
};

/// A shortest non-zero vector, or a vector closest to a target.
struct Minimum {
  /// For an exact form one row: the lexicographically greatest that reaches the minimum. For an
  /// oracle form, every vector that may reach it, greatest first; several mean a tie that the
  /// oracle did not break. Of shortest vectors v and -v only the greater counts.
  IntegerMatrix vectors;
  /// The least squared norm or distance lies between these. They are equal for an exact form.
  Rational lower;
  Rational upper;
  /// Whether a tie is left because the accuracy ran out, and not because it held to 512 bits.
  bool out_of_accuracy = false;
  std::optional<int> accuracy;  ///< The oracle's last, if it was asked.
  Trace trace;
};

/// Takes some vectors, one a row, that are proved to be within the bound.
using VectorSink = std::function<void(const IntegerMatrix&)>;

/// The end of a list of short vectors. Of each pair v, -v within the bound, the greater went to
/// the sink or is in `borderline`.
struct Listing {
  std::uint64_t count = 0;  ///< Of the vectors that went to the sink.
  /// Those whose norms an oracle did not tell from the bound.
  IntegerMatrix borderline;
  bool out_of_accuracy = false;  ///< As in Minimum.
  std::optional<int> accuracy;
  Trace trace;
};

/// Given an accuracy n >= 0, returns integers X with |2^n x_i - X_i| <= 1 for the numbers x.
using NumberOracle = std::function<std::variant<IntegerVector, Refusal>(int accuracy)>;

struct RelationOptions {
  Ladder ladder;
  /// Search until every relation of a smaller Euclidean norm is excluded. Without it the search
  /// ends at 10^20, or where the digits do.
  std::optional<Integer> max_norm;
  /// The numbers are 1, x, x^2, ..., and the polynomial of least degree is wanted.
  bool powers = false;
};

struct Relation {
  enum class Kind {
    kCandidate,     ///< `coefficients` fit with many digits to spare. That is not a proof.
    kNone,          ///< There is no candidate, and `norm_bound` is as high as was asked.
    kTooFewDigits,  ///< Neither. Any `coefficients` fit, but chance could explain that.
  };
  Kind kind = Kind::kTooFewDigits;
  IntegerVector coefficients;
  /// The decimal digits to which the coefficients fit, less those that a search among all vectors
  /// of their size would match by chance.
  int spare_digits = 0;
  /// Proved for every kind: no relation has a Euclidean norm below this.
  Integer norm_bound;
  std::optional<int> accuracy;
  Trace trace;
};

}  // namespace certlat
