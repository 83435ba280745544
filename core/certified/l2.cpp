#include "core/certified/l2.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "core/certified/judge.h"

namespace certlat::core {
namespace {

using Kind = RoundResult::Kind;

class L2 {
 public:
  L2(Generators& generators, const Thresholds& thresholds, std::size_t reserved, int precision,
     Job& job)
      : generators_(generators),
        job_(job),
        judge_(generators, thresholds, job, precision),
        reserved_(reserved),
        tie_slack_(std::min(0x1p-64, Rational(1 - thresholds.conditions.delta).get_d() / 4)) {}

  // The rows above k are always a reduced basis of their span, and that has been proved.
  RoundResult run() {
    std::size_t k = 0;
    while (k < generators_.size()) {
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
      if (generators_.form().is_exact() || !(finding.blur <= tie_slack_)) return std::nullopt;
      ++job_.progress().round.ties;
    }
    return 0;
  }

  Generators& generators_;
  Job& job_;
  Judge judge_;
  std::size_t reserved_;
  double tie_slack_;
  std::vector<Term> terms_;
};

}  // namespace

RoundResult run_l2(Generators& generators, const Thresholds& thresholds, std::size_t reserved,
                   int precision, Job& job) {
  return L2(generators, thresholds, reserved, precision, job).run();
}

}  // namespace certlat::core
