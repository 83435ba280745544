// The inner product of the ambient space, as far as it is known.
#pragma once

#include <optional>

#include "certlat/lattice.h"
#include "certlat/options.h"
#include "core/job/job.h"

namespace certlat::core {

/// An integer matrix X, the centre. An exact form equals it. For an oracle form G, the entries of
/// 2^accuracy G - X are at most 1. That scale changes no condition, so the core never removes it.
class AmbientForm {
 public:
  /// `form` must outlive this object. An oracle is not asked before the first `refine`.
  AmbientForm(const Form& form, std::size_t dimension, const Ladder& ladder, Job& job);

  [[nodiscard]] bool is_exact() const { return oracle_ == nullptr; }
  [[nodiscard]] bool is_identity() const { return centre_ == nullptr; }
  /// Not for the identity.
  [[nodiscard]] const IntegerMatrix& centre() const { return *centre_; }
  /// That of the oracle's last answer; empty for an exact form and before the first answer.
  [[nodiscard]] std::optional<int> accuracy() const { return accuracy_; }

  /// Gets a more accurate answer from the oracle. Returns false if the ladder or the oracle has
  /// none left. Throws JobFailure if the oracle fails or contradicts itself.
  bool refine();

  /// The failure to report once `refine` has returned false.
  [[nodiscard]] Failure exhausted() const;

 private:
  /// What all answers so far say of one entry: it lies in [X + low, X + high].
  struct Overlap {
    int low = -1;
    int high = 1;
  };

  OracleReply ask(int accuracy);
  void adopt(IntegerMatrix answer, int accuracy);

  const Oracle* oracle_ = nullptr;
  const IntegerMatrix* centre_ = nullptr;
  std::size_t dimension_;
  Ladder ladder_;
  Job& job_;
  std::optional<int> accuracy_;
  int ceiling_;  ///< The ladder's limit, or the oracle's once it has refused.
  IntegerMatrix answer_;
  Matrix<Overlap> overlap_;
};

/// The rung of a ladder after `current`: `growth` times as high, but at most `limit`.
int next_rung(int current, double growth, int limit);

}  // namespace certlat::core
