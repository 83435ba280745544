#pragma once

#include "core/heuristic/dense.h"

namespace certlat::core::heuristic {

/// Seysen's reduction of a unit lower triangular matrix. Size reduction lets the inverse grow
/// exponentially with the dimension; this keeps both small, and is made of matrix products.
class Seysen {
 public:
  explicit Seysen(const Machine& machine) : machine_(machine) {}

  /// Finds a unit lower triangular `transform`, and replaces `mu` by transform * mu.
  void reduce(Dense& mu, Dense& transform);

 private:
  void reduce(Dense& mu, Dense& transform, std::size_t start, std::size_t size);
  void reduce_corner(Dense& mu, Dense& transform, std::size_t start, std::size_t size);

  const Machine& machine_;
  Dense inverse_;
  Dense fractions_;
  Dense multiples_;
};

}  // namespace certlat::core::heuristic
