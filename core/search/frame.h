// What the searches for short and for close vectors share.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "certlat/search.h"
#include "core/search/enumeration.h"
#include "core/search/working_basis.h"

namespace certlat::core {

/// Integer bounds on a squared distance, in the frame's unit.
struct Range {
  Integer lower;
  Integer upper;
};

/// A well reduced basis and a target, scaled to integers. Vectors are combinations of the basis,
/// counted from a lattice vector near the target; they hold until the next `search`.
class Frame {
 public:
  /// Checks the arguments and reduces the lattice, which must outlive this object. An empty target
  /// means none. Throws JobFailure, as the other calls may.
  Frame(const Lattice& lattice, std::span<const Rational> target, const SearchOptions& options,
        Job& job);

  /// Improves the basis for as long as that pays, then enumerates. Each attempt begins with a call
  /// of `start`.
  void search(Aim aim, const std::function<Goal&(const Profile&)>& start);

  /// Asks the oracle for more until `is_settled`, and returns false if it runs out first. The unit
  /// changes with each answer.
  bool settle(const std::function<bool()>& is_settled);

  /// The squared distance from the target, or from 0.
  Range distance(std::span<const Term> vector);
  /// In the ambient basis. With no target, the greater of the vector and its negative.
  IntegerVector coordinates(std::span<const Term> vector);

  /// A squared length of 1, in the frame's unit.
  [[nodiscard]] const Integer& unit() const { return unit_; }
  /// Whether more accuracy is unlikely to separate the numbers in `range`.
  [[nodiscard]] bool is_tie(const Range& range) const;

  [[nodiscard]] std::size_t rank() const { return basis_.rank(); }
  [[nodiscard]] std::optional<int> accuracy() { return basis_.form().accuracy(); }

 private:
  [[nodiscard]] Checkpoint scaled_rows() const;
  void read(Generators& generators);
  /// The scaled target less the vector, given `rows_`; its products with them, given `gram_`.
  IntegerRow difference(std::span<const Term> vector, const std::vector<IntegerRow>& rows);

  Job& job_;
  WorkingBasis basis_;
  IntegerRow::Workspace workspace_;
  Integer denominator_ = 1;
  IntegerVector target_;  ///< Times the denominator.
  std::size_t columns_;
  Integer unit_;
  double log_least_norm_ = 0;  ///< Of the Gram-Schmidt norms, in the user's unit.

  // The scaled basis, then what is left of the target, which is 0 if there is none.
  std::vector<IntegerRow> rows_;
  std::vector<IntegerRow> gram_;
  std::vector<std::size_t> places_;  ///< 0, 1, 2, ...
};

/// Throws JobFailure if the undecided vectors that a search holds have too many `entries` in all.
void check_held(std::size_t entries);

/// A search's own states are of no use to its caller, so it sends none.
Environment without_checkpoints(Environment environment);

}  // namespace certlat::core
