// The paper's Gram-Schmidt recurrence with an MPFR interval for every quantity.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/arithmetic/interval.h"
#include "core/certified/gram_schmidt.h"

namespace certlat::core {
namespace {

// MPFR's comparisons with a rational return 0 for a NaN, so these strict ones are then false.
bool is_below(mpfr_srcptr value, const Rational& bound) {
  return mpfr_cmp_q(value, bound.get_mpq_t()) < 0;
}
bool is_above(mpfr_srcptr value, const Rational& bound) {
  return mpfr_cmp_q(value, bound.get_mpq_t()) > 0;
}

std::optional<Enclosure> ends_of(const Interval& interval) {
  if (mpfi_bounded_p(interval) == 0) return std::nullopt;
  Enclosure ends;
  mpfr_get_q(ends.lower.get_mpq_t(), interval.lower());
  mpfr_get_q(ends.upper.get_mpq_t(), interval.upper());
  return ends;
}

class IntervalGramSchmidt final : public GramSchmidt {
 public:
  IntervalGramSchmidt(Generators& generators, const Thresholds& thresholds, Job& job, int precision)
      : generators_(generators),
        job_(job),
        conditions_(thresholds.conditions),
        precision_(precision),
        slacks_(generators.size()),
        scratch_(precision) {}

  void load(std::size_t k) override {
    k_ = k;
    for (Intervals* list : {&mu_, &r_, &s_}) lengthen(*list, k + 1);
    slack_ = generators_.slack(k);
    set_ball(s_[0], generators_.norm(k), slack_ * slack_);
    const Generators::Products products = generators_.products(k);
    for (std::size_t j = 0; j < k; ++j) {
      job_.poll();
      set_ball(r_[j], products[j], slack_ * slacks_[j]);
      for (std::size_t i = 0; i < j; ++i) subtract_product(r_[j], r_[j], rows_[j][i], r_[i]);
      mpfi_div(mu_[j], r_[j], norms_[j]);
      subtract_product(s_[j + 1], s_[j], mu_[j], r_[j]);
    }
  }

  Finding size_condition() override {
    Finding finding{Verdict::kYes};
    for (std::size_t j = 0; j < k_; ++j) {
      mpfi_abs(scratch_, mu_[j]);
      if (is_below(scratch_.upper(), conditions_.eta)) continue;
      if (is_above(scratch_.lower(), conditions_.eta))
        return {.verdict = Verdict::kNo, .column = j};
      finding = {Verdict::kUndecided, std::max(finding.blur, width_of_scratch())};
    }
    return finding;
  }

  Finding lovasz_condition(std::size_t j) override {
    mpfi_div(scratch_, s_[j], norms_[j]);
    const Verdict verdict = verdict_of(is_above(scratch_.lower(), conditions_.delta),
                                       is_below(scratch_.upper(), conditions_.delta));
    return {verdict, width_of_scratch()};
  }

  // Works on midpoints, which it keeps in the first halves of the intervals `r_`.
  double nearest_plane(std::vector<Term>& terms) override {
    double largest = -std::numeric_limits<double>::infinity();
    for (std::size_t j = 0; j < k_; ++j) {
      if (mpfi_bounded_p(mu_[j]) == 0) return std::numeric_limits<double>::infinity();
      mpfi_mid(r_[j].first(), mu_[j]);
      if (mpfr_regular_p(r_[j].first())) {
        largest = std::max(largest, static_cast<double>(mpfr_get_exp(r_[j].first())));
      }
    }
    Integer multiple;
    for (std::size_t j = k_; j-- > 0;) {
      mpfr_get_z(multiple.get_mpz_t(), r_[j].first(), MPFR_RNDN);
      if (multiple == 0) continue;
      job_.poll();
      append_terms(terms, j, multiple);
      for (std::size_t i = 0; i < j; ++i) {
        mpfi_mid(scratch_.first(), rows_[j][i]);
        mpfr_mul_z(scratch_.first(), scratch_.first(), multiple.get_mpz_t(), MPFR_RNDN);
        mpfr_sub(r_[i].first(), r_[i].first(), scratch_.first(), MPFR_RNDN);
      }
    }
    std::ranges::stable_sort(terms, {}, &Term::shift);
    return largest;
  }

  bool accept(std::size_t place) override {
    if (mpfi_bounded_p(s_[place]) == 0 || !is_above(s_[place].lower(), 0)) return false;
    lengthen(norms_, place + 1);
    rows_.resize(std::max(rows_.size(), place + 1));
    std::swap(norms_[place], s_[place]);
    std::swap(rows_[place], mu_);
    slacks_[place] = slack_;
    return true;
  }

  std::optional<Enclosure> coefficient(std::size_t j) override { return ends_of(mu_[j]); }
  std::optional<Enclosure> projected_norm(std::size_t j) override { return ends_of(s_[j]); }

  [[nodiscard]] double log_length(std::size_t j) const override {
    long exponent = 0;
    const double mantissa = mpfr_get_d_2exp(&exponent, norms_[j].upper(), MPFR_RNDN);
    return (std::log2(mantissa) + static_cast<double>(exponent)) / 2;
  }

 private:
  using Intervals = std::vector<Interval>;

  void lengthen(Intervals& list, std::size_t size) const {
    while (list.size() < size) list.emplace_back(precision_);
  }

  static void set_ball(Interval& interval, const Integer& centre, const Integer& radius) {
    const Integer lower = centre - radius;
    const Integer upper = centre + radius;
    mpfi_interv_z(interval, lower.get_mpz_t(), upper.get_mpz_t());
  }

  /// result = from - a b.
  void subtract_product(Interval& result, const Interval& from, const Interval& a,
                        const Interval& b) {
    mpfi_mul(scratch_, a, b);
    mpfi_sub(result, from, scratch_);
  }

  double width_of_scratch() {
    if (mpfi_bounded_p(scratch_) == 0) return std::numeric_limits<double>::infinity();
    mpfr_sub(scratch_.first(), scratch_.upper(), scratch_.lower(), MPFR_RNDU);
    return mpfr_get_d(scratch_.first(), MPFR_RNDU);
  }

  Generators& generators_;
  Job& job_;
  Conditions conditions_;
  int precision_;

  // The accepted rows.
  std::vector<Intervals> rows_;  ///< mu.
  Intervals norms_;              ///< |b*|^2.
  IntegerVector slacks_;

  // The loaded row.
  std::size_t k_ = 0;
  Integer slack_;
  Intervals mu_;
  Intervals r_;  ///< <b, b_j*>; only `load` reads it.
  Intervals s_;
  Interval scratch_;
};

}  // namespace

std::unique_ptr<GramSchmidt> interval_gram_schmidt(Generators& generators,
                                                   const Thresholds& thresholds, Job& job,
                                                   int precision) {
  return std::make_unique<IntervalGramSchmidt>(generators, thresholds, job, precision);
}

}  // namespace certlat::core
