#pragma once

#include <functional>
#include <optional>
#include <string>

#include "certlat/lattice.h"
#include "client/formats/writer.h"
#include "client/oracles/flint.h"

namespace certlat::oracles {

/// Balls around the entries of a real matrix.
struct Balls {
  flint::BallMatrix matrix;
  /// Whether part of their width may stay at any precision.
  bool limited = false;
};

/// Computes finite balls around the same matrix at each working precision.
using Computation = std::function<Balls(slong precision)>;

/// A real matrix whose balls are narrowed on demand, and kept for later calls.
class Enclosure {
 public:
  /// `loss` guesses by how many bits the accuracy falls short of the precision. Without it, a cheap
  /// first run measures that, as it hardly depends on the precision.
  explicit Enclosure(Computation compute, std::optional<slong> loss = std::nullopt)
      : compute_(std::move(compute)), loss_(loss) {}

  /// Tries to make every radius at most 2^-(accuracy + 1), and returns whether it is.
  bool reach(slong accuracy);

  /// The highest accuracy reached so far; it may be negative.
  [[nodiscard]] slong accuracy() const { return accuracy_; }
  /// Whether accuracy() can rise no more.
  [[nodiscard]] bool exhausted() const { return exhausted_; }
  [[nodiscard]] const flint::BallMatrix& balls() const { return balls_; }

  /// An oracle's reply for 2^-shift times the matrix, which must be symmetric.
  OracleReply reply(int accuracy, slong shift = 0);

  /// Writes each entry to `digits` significant digits, or to as many as are known, correct to one
  /// unit in the last. One that stays indistinguishable from zero is written as zero.
  formats::TextMatrix write(int digits);

 private:
  Computation compute_;
  std::optional<slong> loss_;
  flint::BallMatrix balls_;
  slong precision_ = 0;
  slong accuracy_ = 0;
  bool exhausted_ = false;
};

}  // namespace certlat::oracles
