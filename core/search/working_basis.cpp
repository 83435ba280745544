#include "core/search/working_basis.h"

#include <utility>
#include <vector>

#include "core/certified/l2.h"
#include "core/job/arguments.h"
#include "core/lattice/same_lattice.h"

namespace certlat::core {

WorkingBasis::WorkingBasis(const Lattice& lattice, const ReduceOptions& options, Job& job)
    : job_(job),
      conditions_(canonical(options.conditions)),
      reducer_(starting_point(lattice.generators, options.want_transform), lattice.form, options,
               job) {}

void WorkingBasis::reduce() {
  reducer_.reduce();
  keep(reducer_.generators());
}

bool WorkingBasis::take_tours(const Profile& profile, Schedule& schedule) {
  job_.begin_round({.certified = false,
                    .precision = kDoublePrecision,
                    .accuracy = form().accuracy().value_or(0)});
  const std::optional<IntegerMatrix> transform = propose_tours(profile, schedule, job_);
  const std::optional<Checkpoint> next =
      transform ? apply_if_unimodular(*transform, state(), job_) : std::nullopt;
  job_.end_round(transform && !next ? RoundEnd::kRejected : RoundEnd::kProposed);
  if (!next) {
    schedule.tours_left = 0;
    return false;
  }
  Generators generators(*next, form(), job_);
  prove_reduced(generators);
  return true;
}

void WorkingBasis::insert(std::span<const Term> vector, std::size_t place) {
  IntegerVector x(rank_);
  for (const Term& term : vector) x[term.row] += shifted(term.mantissa, term.shift);
  Generators generators(state(), form(), job_);
  generators.reach(rank_ - 1);
  // Euclid's algorithm on neighbouring coefficients.
  for (std::size_t i = rank_ - 1; i > place; --i) {
    while (x[i] != 0) {
      const Integer quotient = x[i - 1] / x[i];
      std::vector<Term> terms;
      append_terms(terms, i - 1, -quotient);
      generators.subtract(i, terms);
      generators.move(i, i - 1);
      subtract_product(x[i - 1], quotient, x[i]);
      std::swap(x[i - 1], x[i]);
    }
  }
  prove_reduced(generators);
}

bool WorkingBasis::catch_up() {
  if (accuracy_ == form().accuracy()) return false;
  Generators generators(state(), form(), job_);
  prove_reduced(generators);
  return true;
}

RoundEnd WorkingBasis::examine(Generators& generators, const Work& work) {
  return reducer_.driver().run(generators, [&](int precision) -> RoundResult {
    const std::optional<Profile> profile = enclose_profile(generators, rank_, precision, job_);
    const RoundResult::Kind kind = profile ? work(*profile) : RoundResult::Kind::kUndecided;
    if (kind != RoundResult::Kind::kUndecided) return {kind};
    generators.reach(generators.size() - 1);
    return {kind, generators.size() - 1};
  });
}

void WorkingBasis::prove_reduced(Generators& generators) {
  reducer_.driver().run(generators, [&](int precision) {
    return run_l2(generators, {conditions_}, /*reserved=*/0, precision, job_);
  });
  keep(generators);
}

void WorkingBasis::keep(const Generators& generators) {
  state_ = generators.snapshot();
  accuracy_ = form().accuracy();
  rank_ = generators.size();
}

}  // namespace certlat::core
