#include "core/reducer.h"

#include <algorithm>
#include <utility>

#include "core/arithmetic/product.h"
#include "core/certified/l2.h"
#include "core/job/arguments.h"
#include "core/lattice/hermite.h"
#include "core/lattice/same_lattice.h"

namespace certlat::core {

Reducer::Reducer(const Checkpoint& start, const Form& form, const ReduceOptions& options, Job& job,
                 Proposer proposer)
    : proposer_(std::move(proposer)),
      options_(options),
      job_(job),
      form_(form, start.generators.columns(), options.ladder, job),
      driver_(form_, options.ladder, job),
      generators_(start, form_, job) {
  options_.conditions = canonical(options.conditions);
}

// The certified loop always has the last word. For the result guarantee it hands over to the
// proposer when it would move a row that the proposer has not seen at the present accuracy.
void Reducer::reduce() {
  const bool is_path = options_.guarantee == Guarantee::kPath;
  const Thresholds thresholds{options_.conditions, is_path && 2 * options_.conditions.eta == 1};
  if (!is_path) take_hermite_basis();
  std::size_t unseen = generators_.size();
  while (true) {
    const RoundEnd end = driver_.run_round(generators_, [&](int precision) {
      return run_l2(generators_, thresholds, is_path ? 0 : unseen, precision, job_);
    });
    if (end == RoundEnd::kProved) return;
    if (end == RoundEnd::kNeedsAccuracy) unseen = generators_.size();
    if (end != RoundEnd::kHandedOver) continue;

    // Rows far beyond the rank are mostly in the lattice of the first ones, and cheap to drop.
    const std::size_t count = std::min(generators_.size(), 2 * generators_.columns() + 8);
    unseen = std::min(unseen, generators_.size() - count);
    // A proposer that stopped short starts afresh from the exact rows, which may be all that it
    // needs.
    constexpr int kMostAttempts = 16;
    for (int attempt = 0; attempt < kMostAttempts && take_proposal(count, attempt);) ++attempt;
  }
}

void Reducer::take_hermite_basis() {
  if (generators_.size() <= generators_.columns()) return;
  const Checkpoint state = generators_.snapshot();
  if (const auto basis = modular_hermite_basis(state, job_)) generators_.restart(*basis);
}

// Hands over the first `count` rows. Returns whether another attempt is worth while.
bool Reducer::take_proposal(std::size_t count, int attempt) {
  job_.begin_round({.certified = false,
                    .arithmetic = Arithmetic::kDouble,
                    .precision = kDoublePrecision,
                    .accuracy = form_.accuracy().value_or(0)});
  is_proposing_ = true;
  const Checkpoint state = generators_.snapshot();
  const auto offer = [&](const std::function<IntegerMatrix()>& so_far) {
    job_.offer_checkpoint([&] { return apply_if_unimodular(so_far(), state, job_); });
  };
  const std::optional<Proposal> proposal = proposer_(
      {first_rows(state.generators, count), form_, options_.conditions, attempt, offer}, job_);
  const std::optional<Checkpoint> next =
      proposal ? apply_if_unimodular(proposal->transform, state, job_) : std::nullopt;
  if (next) generators_.restart(*next);
  is_proposing_ = false;
  job_.end_round(next ? RoundEnd::kProposed : RoundEnd::kRejected);
  return next && !proposal->finished;
}

Reduction Reducer::result() const {
  Checkpoint state = generators_.snapshot();
  return {std::move(state.generators),
          std::move(state.transform),
          std::move(state.relations),
          options_.guarantee,
          options_.conditions,
          form_.accuracy(),
          job_.trace()};
}

Checkpoint Reducer::work_so_far() const {
  const std::optional<Checkpoint>& unverified_work = job_.checkpoint();
  return is_proposing_ && unverified_work ? *unverified_work : generators_.snapshot();
}

}  // namespace certlat::core
