// Shortest and closest vectors. The enumeration only proposes; integers compare the proposals.
#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "core/search/frame.h"
#include "core/search/search.h"

namespace certlat::core {
namespace {

/// The vectors that may be nearest, of those offered so far.
class Contest final : public Goal {
 public:
  Contest(Frame& frame, const Profile& profile, bool has_target, Job& job)
      : frame_(frame), off_span_(profile.off_span), job_(job) {
    if (has_target) offer({});
    for (std::size_t i = 0; !has_target && i < frame.rank(); ++i) offer({{{i, 1}}});
  }

  [[nodiscard]] Enclosure radius() const override {
    return Enclosure{best_.lower, best_.upper} - off_span_;
  }

  bool offer(std::span<const Term> vector) override {
    Range distance = frame_.distance(vector);
    if (!entries_.empty() && distance.lower > best_.upper) return false;
    const bool is_best = entries_.empty() || distance.upper < best_.upper;
    if (is_best) best_ = distance;
    entries_.insert({frame_.coordinates(vector), {{vector.begin(), vector.end()}, distance}});
    if (is_best) drop_beaten();
    // Exact ties are real ones, and any of them is an answer.
    if (!frame_.accuracy()) entries_.erase(std::next(entries_.begin()), entries_.end());
    check_held(entries_.size() * (vector.size() + entries_.begin()->first.size()));
    return is_best;
  }

  Minimum finish() {
    Range range;
    const bool settled = frame_.settle([&] {
      range = reassess();
      const bool is_narrow = shifted(range.upper - range.lower, kDoublePrecision) <= range.upper;
      return (entries_.size() == 1 && is_narrow) || frame_.is_tie(range);
    });
    if (range.upper < 0) {
      fail(Reason::kNotPositive,
           "the form is not positive: the target's squared distance from the lattice is below 0; "
           "check the Gram matrix");
    }
    Minimum minimum{.vectors = IntegerMatrix(0, entries_.begin()->first.size()),
                    .lower = Rational(std::max<Integer>(range.lower, 0)) / frame_.unit(),
                    .upper = Rational(range.upper) / frame_.unit(),
                    .out_of_accuracy = !settled && entries_.size() > 1,
                    .accuracy = frame_.accuracy(),
                    .trace = job_.trace()};
    for (const auto& entry : entries_) minimum.vectors.append_row(entry.first);
    return minimum;
  }

 private:
  struct Entry {
    std::vector<Term> vector;
    Range distance;
  };

  void drop_beaten() {
    std::erase_if(entries_,
                  [&](const auto& entry) { return entry.second.distance.lower > best_.upper; });
  }

  /// Measures all entries at the current accuracy, and encloses the minimum.
  Range reassess() {
    std::optional<Range> range;
    for (auto& [coordinates, entry] : entries_) {
      job_.poll();
      entry.distance = frame_.distance(entry.vector);
      if (!range) range = entry.distance;
      range->lower = std::min(range->lower, entry.distance.lower);
      range->upper = std::min(range->upper, entry.distance.upper);
    }
    best_ = range.value_or(best_);
    drop_beaten();
    return best_;
  }

  Frame& frame_;
  Enclosure off_span_;
  Job& job_;
  std::map<IntegerVector, Entry, std::greater<>> entries_;
  Range best_;  ///< The distance with the least upper bound.
};

Outcome<Minimum> find_minimum(const Lattice& lattice,
                              std::optional<std::span<const Rational>> target,
                              const SearchOptions& options, const Environment& environment) {
  const Environment quiet = without_checkpoints(environment);
  Job job(quiet);
  Minimum minimum;
  std::optional<Failure> failure = job.attempt([&] {
    if (const std::size_t size = lattice.generators.columns(); target && target->size() != size) {
      fail(Reason::kInvalidInput, "the target has " + std::to_string(target->size()) +
                                      " coordinates, but the generators have " +
                                      std::to_string(size) + "; they must agree");
    }
    Frame frame(lattice, target.value_or(std::span<const Rational>()), options, job);
    if (!target && frame.rank() == 0) {
      fail(Reason::kInvalidInput,
           "the lattice has rank 0, so it has no shortest non-zero vector; check the generators");
    }
    std::unique_ptr<Contest> contest;
    frame.search(Aim::kMinimum, [&](const Profile& profile) -> Goal& {
      contest = std::make_unique<Contest>(frame, profile, target.has_value(), job);
      return *contest;
    });
    minimum = contest->finish();
  });
  if (failure) return *std::move(failure);
  return minimum;
}

}  // namespace

Outcome<Minimum> shortest(const Lattice& lattice, const SearchOptions& options,
                          const Environment& environment) {
  return find_minimum(lattice, std::nullopt, options, environment);
}

Outcome<Minimum> closest(const Lattice& lattice, std::span<const Rational> target,
                         const SearchOptions& options, const Environment& environment) {
  return find_minimum(lattice, target, options, environment);
}

}  // namespace certlat::core
