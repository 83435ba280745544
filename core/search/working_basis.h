// A basis that is improved step by step, and is proved LLL-reduced after each.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>

#include "core/reducer.h"
#include "core/search/profile.h"
#include "core/search/tours.h"

namespace certlat::core {

/// The calls that do work throw JobFailure, and need `reduce` to have come first.
class WorkingBasis {
 public:
  /// The arguments must have passed check_arguments, and `lattice` must outlive this object.
  WorkingBasis(const Lattice& lattice, const ReduceOptions& options, Job& job);

  void reduce();
  /// Adopts one proposal of unverified tours. Returns whether the basis changed.
  bool take_tours(const Profile& profile, Schedule& schedule);
  /// Puts a non-zero combination of the rows from `place` on, made primitive, at `place`.
  void insert(std::span<const Term> vector, std::size_t place);
  /// Repeats the proof, if the oracle has answered since. Returns whether it had.
  bool catch_up();

  /// Runs rounds of `work` on the profile of `generators`, whose first rows are the basis or a
  /// multiple of it, until one is not undecided.
  using Work = std::function<RoundResult::Kind(const Profile&)>;
  RoundEnd examine(Generators& generators, const Work& work);

  [[nodiscard]] bool is_reduced() const { return state_.has_value(); }
  /// The last state that was proved reduced, or before the first, the work so far.
  [[nodiscard]] Checkpoint state() const { return state_ ? *state_ : reducer_.work_so_far(); }
  /// The accuracy of that proof.
  [[nodiscard]] std::optional<int> accuracy() const { return accuracy_; }
  [[nodiscard]] std::size_t rank() const { return rank_; }
  AmbientForm& form() { return reducer_.form(); }

 private:
  void prove_reduced(Generators& generators);
  void keep(const Generators& generators);

  Job& job_;
  Conditions conditions_;
  Reducer reducer_;
  std::optional<Checkpoint> state_;
  std::optional<int> accuracy_;
  std::size_t rank_ = 0;
};

}  // namespace certlat::core
