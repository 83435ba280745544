// The Gram-Schmidt data of a basis, as far as doubles show it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/heuristic/digit_matrix.h"

namespace certlat::core::heuristic {

/// log2 of each Gram-Schmidt length.
using Profile = std::vector<double>;

/// The furthest that a profile falls below an earlier point.
double descent(std::span<const double> profile);
/// What each exchange of LLL lowers.
double potential(const Profile& profile);

class Shape {
 public:
  explicit Shape(const Machine& machine) : machine_(machine) {}

  /// Takes the rows of `basis`, with column c multiplied by 2^scales[c].
  void compute(const DigitMatrix& basis, std::span<const Bits> scales);

  [[nodiscard]] std::size_t size() const { return profile_.size(); }
  [[nodiscard]] const Profile& profile() const { return profile_; }
  /// About log2 of each row's length.
  [[nodiscard]] std::span<const double> sizes() const { return sizes_; }

  /// The most bits by which a row is longer than its Gram-Schmidt vector. Near 53, or if it is
  /// infinite, nothing else here means anything.
  [[nodiscard]] double loss() const { return loss_; }
  /// log2 of the condition number, with rows of unit length. It costs a triangular inverse, and
  /// unlike `loss` it also shows a basis that is far from size-reduced.
  [[nodiscard]] double condition() const;

  /// The coefficients of the basis whose row i is divided by 2^shifts[i].
  void coefficients(std::span<const Bits> shifts, Dense& mu) const;

 private:
  const Machine& machine_;
  std::vector<double> sizes_;
  Dense triangle_;  ///< R, with column i divided by 2^sizes_[i].
  Profile profile_;
  double loss_ = 0;
};

}  // namespace certlat::core::heuristic
