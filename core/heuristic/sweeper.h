// One sweep of reduction in doubles: from a shape to a transform.
#pragma once

#include <cstdint>
#include <optional>

#include "core/heuristic/segments.h"
#include "core/heuristic/seysen.h"

namespace certlat::core::heuristic {

struct Sweep {
  DigitMatrix transform;
  std::uint64_t exchanges = 0;
  /// Whether no cut was in the way of an exchange.
  bool is_complete = false;
  /// Whether the kernel stopped early, to keep the transform exact.
  bool overflowed = false;
  /// Whether the new basis is also size-reduced.
  bool is_size_reduced = false;
  /// An estimate of Shape::loss for the new basis.
  double loss = 0;
};

class Sweeper {
 public:
  explicit Sweeper(const Machine& machine) : machine_(machine), seysen_(machine) {}

  /// LLL on each segment, side by side, after Seysen reduction if there are several. Empty if
  /// doubles cannot hold the transform.
  std::optional<Sweep> sweep(const Shape& shape, double delta);

  /// Size-reduces a basis that Seysen's reduction has left well conditioned.
  std::optional<DigitMatrix> size_reduce(const Shape& shape);

 private:
  struct Piece {
    Dense transform;
    std::uint64_t exchanges = 0;
    bool finished = false;
  };

  Piece reduce_segment(Segment segment, double delta, double limit, Profile& profile);
  DigitMatrix to_digits(const Division& division);

  const Machine& machine_;
  Seysen seysen_;
  std::size_t sweeps_ = 0;
  Dense mu_;
  Dense triangular_;
  Dense transform_;
  Dense transposed_;
};

}  // namespace certlat::core::heuristic
