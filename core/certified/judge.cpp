#include "core/certified/judge.h"

#include <algorithm>
#include <utility>

namespace certlat::core {
namespace {

/// An enclosure wider than this shows that the precision is failing, and not that a test is close.
constexpr double kCloseCall = 0x1p-3;
/// An enclosure this narrow most likely holds an exact tie.
constexpr double kLikelyTie = 0x1p-30;
/// Past this share of all loads, second opinions cost more than the next precision would.
constexpr double kSecondOpinionShare = 0.25;

}  // namespace

Arithmetic arithmetic_for(int precision) {
  if (precision <= kDoublePrecision) return Arithmetic::kDouble;
  return precision <= kDoubleDoublePrecision ? Arithmetic::kDoubleDouble
                                             : Arithmetic::kMpfrInterval;
}

std::unique_ptr<GramSchmidt> make_gram_schmidt(Generators& generators, const Thresholds& thresholds,
                                               Job& job, int precision) {
  switch (arithmetic_for(precision)) {
    case Arithmetic::kDouble:
      return double_gram_schmidt(generators, thresholds, job);
    case Arithmetic::kDoubleDouble:
      return double_double_gram_schmidt(generators, thresholds, job);
    default:
      return interval_gram_schmidt(generators, thresholds, job, precision);
  }
}

Judge::Judge(Generators& generators, Thresholds thresholds, Job& job, int precision)
    : generators_(generators),
      thresholds_(std::move(thresholds)),
      job_(job),
      precision_(precision),
      main_(make_gram_schmidt(generators, thresholds_, job, precision)),
      allowance_(0) {}

void Judge::load(std::size_t k) {
  job_.poll();
  k_ = k;
  allowance_ += kSecondOpinionShare;
  generators_.reach(k);
  main_->load(k);
}

bool Judge::accept(std::size_t place) {
  for (Arbiter* arbiter : {&wider_, &exact_})
    arbiter->accepted = std::min(arbiter->accepted, place);
  if (!main_->accept(place)) return false;
  Progress& progress = job_.progress();
  const double done = static_cast<double>(place + 1) / static_cast<double>(generators_.size());
  if (done >= progress.done && !generators_.is_sketch()) {
    progress.done = done;
    progress.drop = main_->log_length(0) - main_->log_length(place);
  }
  return true;
}

Finding Judge::appeal(const Question& question, Finding finding) {
  const auto cost = static_cast<double>(k_ + 1 - wider_.accepted);
  if (precision_ <= kDoublePrecision && finding.blur < kCloseCall && cost <= allowance_) {
    allowance_ -= cost;
    if (!wider_.gram_schmidt) {
      wider_.gram_schmidt = double_double_gram_schmidt(generators_, thresholds_, job_);
    }
    finding = consult(wider_, question);
  }
  if (undecided(finding.verdict) && finding.blur < kLikelyTie && generators_.form().is_exact()) {
    if (!exact_.gram_schmidt) {
      exact_.gram_schmidt = exact_gram_schmidt(generators_, thresholds_, job_);
    }
    finding = consult(exact_, question);
  }
  if (!undecided(finding.verdict)) ++job_.progress().round.ties;
  return finding;
}

Finding Judge::consult(Arbiter& arbiter, const Question& question) {
  GramSchmidt& gram_schmidt = *arbiter.gram_schmidt;
  for (; arbiter.accepted < k_; ++arbiter.accepted) {
    job_.poll();
    gram_schmidt.load(arbiter.accepted);
    if (!gram_schmidt.accept(arbiter.accepted)) {
      arbiter = {};
      return {Verdict::kUndecided, 1};
    }
  }
  gram_schmidt.load(k_);
  const Finding finding = question(gram_schmidt);
  main_->load(k_);
  return finding;
}

}  // namespace certlat::core
