// Gram-Schmidt in integers. With d_j the Gram determinant of the first j rows, both
// lambda_j = d_(j+1) mu_j and t_j = d_j s_j are integers, and every division below is exact.
#include <algorithm>
#include <limits>
#include <utility>

#include "core/certified/gram_schmidt.h"

namespace certlat::core {
namespace {

Enclosure point(const Integer& numerator, const Integer& denominator) {
  const Rational value = Rational(numerator) / denominator;
  return {value, value};
}

class ExactGramSchmidt final : public GramSchmidt {
 public:
  ExactGramSchmidt(Generators& generators, Thresholds thresholds, Job& job)
      : generators_(generators),
        job_(job),
        thresholds_(std::move(thresholds)),
        rows_(generators.size()),
        d_(generators.size() + 1, 1) {}

  void load(std::size_t k) override {
    lambda_.resize(k);
    t_.resize(k + 1);
    t_[0] = generators_.norm(k);
    const Generators::Products products = generators_.products(k);
    for (std::size_t j = 0; j < k; ++j) {
      lambda_[j] = products[j];
      for (std::size_t i = 0; i < j; ++i) project(lambda_[j], i, rows_[j][i]);
      t_[j + 1] = t_[j];
      project(t_[j + 1], j, lambda_[j]);
    }
  }

  Finding size_condition() override {
    const Rational& eta = thresholds_.conditions.eta;
    for (std::size_t j = 0; j < lambda_.size(); ++j) {
      const int order = cmp(abs(lambda_[j]) * eta.get_den(), d_[j + 1] * eta.get_num());
      if (order > 0 || (order == 0 && thresholds_.half_open && lambda_[j] > 0)) {
        return {.verdict = Verdict::kNo, .column = j};
      }
    }
    return {Verdict::kYes};
  }

  Finding lovasz_condition(std::size_t j) override {
    const Rational& delta = thresholds_.conditions.delta;
    const bool holds = t_[j] * delta.get_den() >= d_[j + 1] * delta.get_num();
    return {verdict_of(holds, !holds)};
  }

  double nearest_plane(std::vector<Term>& terms) override {
    double largest = -std::numeric_limits<double>::infinity();
    IntegerVector rest = lambda_;
    for (std::size_t j = rest.size(); j-- > 0;) {
      job_.poll();
      largest = std::max(largest, log2_of(lambda_[j]) - log2_of(d_[j + 1]));
      const Integer multiple = rounded_quotient(rest[j], d_[j + 1]);
      append_terms(terms, j, multiple);
      for (std::size_t i = 0; i < j; ++i) subtract_product(rest[i], multiple, rows_[j][i]);
    }
    return largest;
  }

  bool accept(std::size_t place) override {
    std::swap(rows_[place], lambda_);
    std::swap(d_[place + 1], t_[place]);
    return d_[place + 1] > 0;
  }

  std::optional<Enclosure> coefficient(std::size_t j) override {
    return point(lambda_[j], d_[j + 1]);
  }
  std::optional<Enclosure> projected_norm(std::size_t j) override { return point(t_[j], d_[j]); }

  [[nodiscard]] double log_length(std::size_t j) const override {
    return (log2_of(d_[j + 1]) - log2_of(d_[j])) / 2;
  }

 private:
  /// Takes b_i* out of a scaled inner product of b with a vector whose lambda_i is `other`.
  void project(Integer& product, std::size_t i, const Integer& other) const {
    job_.poll();
    product *= d_[i + 1];
    subtract_product(product, lambda_[i], other);
    divide_exactly(product, d_[i]);
  }

  Generators& generators_;
  Job& job_;
  Thresholds thresholds_;
  std::vector<IntegerVector> rows_;
  IntegerVector d_;
  IntegerVector lambda_;
  IntegerVector t_;
};

}  // namespace

std::unique_ptr<GramSchmidt> exact_gram_schmidt(Generators& generators,
                                                const Thresholds& thresholds, Job& job) {
  return std::make_unique<ExactGramSchmidt>(generators, thresholds, job);
}

}  // namespace certlat::core
