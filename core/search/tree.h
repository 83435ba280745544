// Schnorr-Euchner enumeration in doubles. window.h says how far its rounding can be trusted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/job/job.h"

namespace certlat::core {

/// The integer vectors x, with the norm sum_j norms[j] (x_j - c_j)^2 about the centres
/// c_j = target[j] - sum_(i > j) x_i mu(j, i).
struct Tree {
  explicit Tree(std::size_t size) : mu(size, size), norms(size), target(size) {}

  [[nodiscard]] std::size_t size() const { return norms.size(); }

  Matrix<double> mu;
  std::vector<double> norms;  ///< Positive.
  std::vector<double> target;
  /// The target is 0, so of x and -x only that whose last non-zero entry is positive is wanted.
  bool symmetric = true;
};

enum class Pruning {
  kNone,
  kLinear,  ///< Far faster, and may miss any vector.
};

/// Takes a vector, and returns the limit from now on, which must not be higher than before.
using LeafVisitor = std::function<double(std::span<const double> x, double norm)>;

/// Visits, on this thread, each vector whose computed norm is within the limit, 0 included. The
/// order does not depend on the job's threads. Returns the number of nodes. Given a guess at that
/// number, it keeps up the job's progress.
std::uint64_t traverse(const Tree& tree, double limit, Pruning pruning, Job& job,
                       const LeafVisitor& visit, double guessed_nodes = 0);

/// The Gaussian heuristic's guess at the nodes of a search for a minimum. Both arguments are log2
/// of squared lengths.
double expected_nodes(std::span<const double> log_norms, double log_radius);

/// log2 of the volume of the unit ball.
double log_ball_volume(std::size_t dimension);

/// The nearest integer, for |value| < 2^51.
inline double nearest_integer(double value) {
  constexpr double kShifter = 0x1.8p52;
  return (value + kShifter) - kShifter;
}

}  // namespace certlat::core
