#include "core/search/frame.h"

#include <algorithm>
#include <numeric>
#include <string>

#include "core/job/arguments.h"

namespace certlat::core {
namespace {

/// Norms that agree to this many bits below the least Gram-Schmidt norm count as tied.
constexpr double kTieBits = 512;

const Lattice& checked(const Lattice& lattice, const SearchOptions& options) {
  check_arguments(lattice, {}, options.ladder);
  return lattice;
}

/// Whether more tours are likely to save more than they cost.
bool needs_tours(const Profile& profile, const Rational& radius, const Schedule& last) {
  if (last.block_size + 8 > profile.size() || radius <= 0) return false;
  const auto size = static_cast<double>(profile.size());
  const double overhead = size * size * (400 + size);
  return expected_nodes(profile.log_norms(), log2_of(radius)) > 16 * (last.work + overhead);
}

}  // namespace

Frame::Frame(const Lattice& lattice, std::span<const Rational> target, const SearchOptions& options,
             Job& job)
    : job_(job),
      basis_(checked(lattice, options), {.ladder = options.ladder}, job),
      workspace_{kernels(job.environment().instruction_set), job.team()},
      columns_(lattice.generators.columns()) {
  for (const Rational& entry : target) {
    job.check();
    if (entry.get_den() == 0) fail(Reason::kInvalidInput, "the target has a denominator of 0");
    denominator_ = lcm(denominator_, entry.get_den());
  }
  for (const Rational& entry : target) {
    job.check();
    target_.push_back(denominator_ / entry.get_den() * entry.get_num());
  }
  basis_.reduce();
}

Checkpoint Frame::scaled_rows() const {
  Checkpoint rows = basis_.state();
  for (Integer& entry : rows.generators.entries()) entry *= denominator_;
  if (!target_.empty()) rows.generators.append_row(target_);
  return rows;
}

void Frame::search(Aim aim, const std::function<Goal&(const Profile&)>& start) {
  Schedule schedule{.block_size = 8, .pruning = Pruning::kLinear, .tours_left = 0};
  while (true) {
    Generators generators(scaled_rows(), basis_.form(), job_);
    std::optional<Profile> unready;
    basis_.examine(generators, [&](const Profile& profile) {
      read(generators);
      if (rank() > 0) log_least_norm_ = log2_of(Rational(profile.least_norm(0, rank()) / unit_));
      Goal& goal = start(profile);
      if (needs_tours(profile, goal.radius().upper, schedule)) {
        unready = profile;
        return RoundResult::Kind::kHandedOver;
      }
      return enumerate(profile, 0, rank(), aim, goal, job_) ? RoundResult::Kind::kProved
                                                            : RoundResult::Kind::kUndecided;
    });
    if (!unready) return;
    schedule.block_size += schedule.block_size < 20 ? 6 : 4;
    schedule.tours_left = 4;
    basis_.take_tours(*unready, schedule);
  }
}

bool Frame::settle(const std::function<bool()>& is_settled) {
  AmbientForm& form = basis_.form();
  while (true) {
    const int accuracy = form.accuracy().value_or(0);
    if (!form.is_exact())
      job_.begin_round({.arithmetic = Arithmetic::kExact, .accuracy = accuracy});
    const bool settled = is_settled();
    if (!form.is_exact()) job_.end_round(settled ? RoundEnd::kProved : RoundEnd::kNeedsAccuracy);
    if (settled || form.is_exact() || !form.refine()) return settled;

    IntegerMatrix rows(0, columns_);
    for (const IntegerRow& row : rows_) rows.append_row(row.entries());
    Generators generators(starting_point(rows, false), form, job_);
    generators.reach(rank());
    read(generators);
  }
}

void Frame::read(Generators& generators) {
  unit_ = shifted(denominator_ * denominator_, accuracy().value_or(0));
  rows_.assign(rank() + 1, IntegerRow(IntegerVector(columns_)));
  gram_.assign(rank() + 1, IntegerRow(IntegerVector(rank() + 1)));
  places_.resize(rank() + 1);
  std::iota(places_.begin(), places_.end(), 0);
  for (std::size_t i = 0; i < generators.size(); ++i) {
    job_.check();
    rows_[i] = generators.row(i);
    IntegerVector products(rank() + 1);
    const Generators::Products centres = generators.products(i);
    for (std::size_t j = 0; j < generators.size(); ++j) {
      products[j] = i == j ? generators.norm(i) : centres[j];
    }
    gram_[i] = IntegerRow(products);
  }
}

IntegerRow Frame::difference(std::span<const Term> vector, const std::vector<IntegerRow>& rows) {
  IntegerRow result = rows.back();
  result.subtract(vector, rows, workspace_);
  return result;
}

Range Frame::distance(std::span<const Term> vector) {
  const IntegerRow products = difference(vector, gram_);
  Integer centre = products[rank()];
  products.subtract_entries_from(centre, vector, places_, workspace_);
  if (basis_.form().is_exact()) return {centre, centre};
  const Integer slack = difference(vector, rows_).one_norm();
  return {centre - slack * slack, centre + slack * slack};
}

IntegerVector Frame::coordinates(std::span<const Term> vector) {
  IntegerVector entries = difference(vector, rows_).entries();
  for (std::size_t j = 0; j < target_.size(); ++j) {
    entries[j] = target_[j] - entries[j];
    divide_exactly(entries[j], denominator_);
  }
  const auto first = std::ranges::find_if(entries, [](const Integer& entry) { return entry != 0; });
  if (target_.empty() && first != entries.end() && *first < 0) {
    for (Integer& entry : entries) entry = -entry;
  }
  return entries;
}

bool Frame::is_tie(const Range& range) const {
  return log2_of(Integer(range.upper - range.lower)) - log2_of(unit_) < log_least_norm_ - kTieBits;
}

void check_held(std::size_t entries) {
  if (entries < std::size_t{1} << 23) return;
  fail(Reason::kSizeLimit,
       "too many vectors are tied under the oracle; give an exact Gram matrix, or a bound that "
       "is not one of the norms");
}

Environment without_checkpoints(Environment environment) {
  environment.observer.on_checkpoint = nullptr;
  environment.observer.on_step = nullptr;
  return environment;
}

}  // namespace certlat::core
