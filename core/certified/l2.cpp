#include "core/certified/l2.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "core/certified/judge.h"
#include "core/lattice/sketch.h"

namespace certlat::core {
namespace {

using Kind = RoundResult::Kind;

class L2 {
 public:
  L2(Generators& generators, const Thresholds& thresholds, std::size_t reserved, int precision,
     Job& job)
      : generators_(generators),
        thresholds_(thresholds),
        precision_(precision),
        job_(job),
        judge_(generators, thresholds, job, precision),
        reserved_(reserved),
        tie_slack_(std::min(0x1p-64, Rational(1 - thresholds.conditions.delta).get_d() / 4)) {}

  // The rows above k are always a reduced basis of their span, and that has been proved.
  RoundResult run() {
    std::size_t k = 0;
    while (k < generators_.size()) {
      if (!generators_.is_sketch())
        job_.offer_checkpoint([this] { return generators_.snapshot(); });
      judge_.load(k);
      const Finding size = judge_.decide([&](GramSchmidt& gs) { return size_reduce(gs, k); });
      if (!certainly(size.verdict)) return {Kind::kUndecided, k};
      if (generators_.is_null(k)) {
        generators_.drop(k);
        continue;
      }
      if (!is_provably_positive(generators_, k)) return {Kind::kUndecided, k};

      const std::optional<std::size_t> place = find_place(k);
      if (!place) return {Kind::kUndecided, k};
      if (*place < k) {
        if (k + reserved_ >= generators_.size()) return {Kind::kHandedOver};
        generators_.move(k, *place);
        job_.progress().round.exchanges += k - *place;
        if (advance_on_sketch()) {
          k = 0;
          continue;
        }
      }
      if (!judge_.accept(*place)) return {Kind::kUndecided, *place};
      k = *place + 1;
    }
    return {Kind::kProved};
  }

 private:
  /// Lazy size reduction: each pass removes the leading bits of the coefficients. Passes that gain
  /// nothing mean that the enclosures are too wide.
  Finding size_reduce(GramSchmidt& gram_schmidt, std::size_t k) {
    constexpr double kLeastGain = 4;
    constexpr int kMostStalls = 3;
    double best = std::numeric_limits<double>::infinity();
    for (int stalls = 0;; gram_schmidt.load(k)) {
      const Finding finding = gram_schmidt.size_condition();
      if (certainly(finding.verdict)) return finding;
      terms_.clear();
      const double distance = gram_schmidt.nearest_plane(terms_);

      if (distance < best - kLeastGain) {
        best = distance;
      } else {
        ++stalls;
      }
      if (terms_.empty() || stalls > kMostStalls) {
        return {Verdict::kUndecided, undecided(finding.verdict) ? finding.blur : 1};
      }
      generators_.subtract(k, terms_);
      job_.poll();
    }
  }

  /// Where the exchanges of LLL would take row k; none if a test is undecided.
  std::optional<std::size_t> find_place(std::size_t k) {
    for (std::size_t place = k; place > 0; --place) {
      const Finding finding =
          judge_.decide([&](GramSchmidt& gs) { return gs.lovasz_condition(place - 1); });
      if (certainly(finding.verdict)) return place;
      if (certainly_not(finding.verdict)) continue;
      // No accuracy decides an exact tie. So close to delta, an exchange still lowers the
      // potential.
      const bool may_tie = !generators_.form().is_exact() && !generators_.is_sketch();
      if (!may_tie || !(finding.blur <= tie_slack_)) return std::nullopt;
      ++job_.progress().round.ties;
    }
    return 0;
  }

  /// Runs this same loop on the leading bits of the centres, for as long as they decide its tests.
  /// Returns whether it did, and so whether the rows may have changed.
  bool advance_on_sketch() {
    if (reserved_ > 0 || moves_before_sketch_-- > 0) return false;
    // A sketch costs about as much as this many moves.
    const std::size_t cost = 4 * generators_.reached() + 16;
    moves_before_sketch_ = cost;
    const std::optional<Bits> dropped = bits_to_drop(generators_, precision_);
    if (!dropped) return false;
    const std::uint64_t before = job_.progress().round.exchanges;
    Sketch sketch(generators_, *dropped, job_);
    L2(sketch.generators(), thresholds_, 0, precision_, job_).run();
    generators_.follow(sketch.generators());
    if (job_.progress().round.exchanges > before + cost) moves_before_sketch_ = 0;
    return true;
  }

  Generators& generators_;
  const Thresholds& thresholds_;
  int precision_;
  Job& job_;
  Judge judge_;
  std::size_t reserved_;
  double tie_slack_;
  std::size_t moves_before_sketch_ = 0;
  std::vector<Term> terms_;
};

}  // namespace

RoundResult run_l2(Generators& generators, const Thresholds& thresholds, std::size_t reserved,
                   int precision, Job& job) {
  return L2(generators, thresholds, reserved, precision, job).run();
}

}  // namespace certlat::core
