// Cholesky factorisation in plain floating point, a row at a time, with enclosures drawn from its
// backward error. The numbers in brackets and the letters are those of docs/error-bounds.md.
//
// Row i is scaled by 2^-exponent so that its squared length is about 1. An infinity or a NaN
// anywhere makes every comparison below false, and so the finding undecided.
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/arithmetic/real_row.h"
#include "core/certified/gram_schmidt.h"

namespace certlat::core {
namespace {

/// Covers the rounding of a bound itself: fewer than 2^30 operations on non-negative doubles.
constexpr double kInflation = 1 + 0x1p-20;
/// Covers the handful of roundings in a final comparison.
constexpr double kSlop = 0x1p-48;
/// tau, which covers underflow.
constexpr double kFloor = 0x1p-900;
/// Past this the radius is of no use, and values might be near overflow.
constexpr double kCeiling = 0x1p400;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A centre and a radius.
struct Ball {
  double centre;
  double radius;

  [[nodiscard]] double lower() const { return centre - radius; }
  [[nodiscard]] double upper() const { return centre + radius; }

  [[nodiscard]] std::optional<Enclosure> exactly(Bits power) const {
    if (!std::isfinite(centre) || !std::isfinite(radius)) return std::nullopt;
    const Rational scale(shifted(1, std::max<Bits>(power, 0)),
                         shifted(1, std::max<Bits>(-power, 0)));
    return Enclosure{(Rational(centre) - radius) * scale, (Rational(centre) + radius) * scale};
  }
};

template <class Real>
class BackwardGramSchmidt final : public GramSchmidt {
 public:
  BackwardGramSchmidt(Generators& generators, const Thresholds& thresholds, Job& job)
      : generators_(generators),
        kernels_(kernels(job.environment().instruction_set)),
        delta_(thresholds.conditions.delta.get_d()),
        eta_(thresholds.conditions.eta.get_d()),
        rows_(generators.size()),
        drift_(generators.size() + 1) {
    const auto count = static_cast<double>(generators.size());
    epsilon_ = (std::ceil(count / 8) + 16) * kRoundoff<Real> * 1.01;  // (1)
    root_epsilon_ = std::sqrt(epsilon_);
    gamma_ = (count + 4) * kRoundoff<Real> * 1.01;  // (5)
  }

  void load(std::size_t k) override {
    k_ = k;
    const Integer& norm = generators_.norm(k);
    exponent_ = (bit_length(norm) + 1) / 2;
    norm_ = to_real<Real>(leading(norm), -2 * exponent_);
    slack_ = to_real<double>(leading(generators_.slack(k)), -exponent_) + kFloor;

    const Generators::Products products = generators_.products(k);
    factor_.reserve(k);
    drift_[0] = slack_;
    for (std::size_t j = 0; j < k; ++j) {
      const Row& row = rows_[j];
      const Real product = to_real<Real>(products.leading_bits(j), -exponent_ - row.exponent);
      factor_.set(j, (product - factor_.dot(row.factor, j, kernels_)) * row.inverse_diagonal);
      const double drift = drift_[j] + (row.sensitivity + root_epsilon_) * factor_.magnitude(j);
      drift_[j + 1] = drift < kCeiling ? drift : kInfinity;
    }
  }

  Finding size_condition() override {
    Finding finding{Verdict::kYes};
    for (std::size_t j = 0; j < k_; ++j) {
      const Ball mu = scaled_coefficient(j);
      const Bits power = exponent_ - rows_[j].exponent;
      if (times_power_of_two(std::abs(mu.centre) + mu.radius, power) < eta_ * (1 - kSlop)) continue;
      if (times_power_of_two(std::abs(mu.centre) - mu.radius, power) > eta_ * (1 + kSlop)) {
        return {.verdict = Verdict::kNo, .column = j};
      }
      const double blur = times_power_of_two(2 * mu.radius, power) + 4 * kSlop;
      if (!(blur <= finding.blur) && !std::isnan(finding.blur)) finding.blur = blur;
      finding.verdict = Verdict::kUndecided;
    }
    return finding;
  }

  Finding lovasz_condition(std::size_t j) override {
    const Ball& norm = rows_[j].norm;
    const Ball projected = enclose(scaled_projection(j), j);
    const Bits power = 2 * (exponent_ - rows_[j].exponent);
    const double low = times_power_of_two(projected.lower(), power) / norm.upper();
    const double high = times_power_of_two(projected.upper(), power) / norm.lower();
    // A negative ratio is no bound on the true one, but has the right sign.
    return {verdict_of(low > delta_ * (1 + kSlop), high < delta_ * (1 - kSlop)),
            high - low + 4 * kSlop};
  }

  double nearest_plane(std::vector<Term>& terms) override {
    Bits largest = std::numeric_limits<int>::min();
    for (std::size_t j = 0; j < k_; ++j) {
      const double mu = factor_.magnitude(j) * head(rows_[j].inverse_diagonal);
      if (!std::isfinite(mu)) return kInfinity;
      largest = std::max(largest, binade(mu) + exponent_ - rows_[j].exponent);
    }
    // One shift for all terms lets the integer rows add them up in machine words.
    const Bits common_shift = std::max<Bits>(0, largest - kMultiplierBits);
    scratch_ = factor_;
    for (std::size_t j = k_; j-- > 0;) {
      const Row& row = rows_[j];
      const Bits power = exponent_ - row.exponent;
      const double mu = head(scratch_[j] * row.inverse_diagonal);
      if (!std::isfinite(mu)) break;
      const Bits shift = std::max(common_shift, binade(mu) + power - 60);
      const double unrounded = times_power_of_two(mu, power - shift);
      if (std::abs(unrounded) <= 0.5) continue;
      const auto mantissa = static_cast<std::int64_t>(unrounded + std::copysign(0.5, unrounded));
      terms.push_back({j, mantissa, shift});
      const Real multiple{times_power_of_two(static_cast<double>(mantissa), shift - power)};
      scratch_.subtract(multiple, row.factor, j, kernels_);
    }
    return static_cast<double>(largest);
  }

  bool accept(std::size_t place) override {
    const Real projected = scaled_projection(place);
    Row& row = rows_[place];
    row.exponent = exponent_;
    row.norm = enclose(projected, place);
    row.inverse_diagonal = approximate_inverse_root(projected);
    const Real miss = row.inverse_diagonal * row.inverse_diagonal * projected - Real{1};
    if (!(row.norm.lower() > 0 && std::abs(head(miss)) <= 8 * kRoundoff<Real>)) return false;
    std::swap(row.factor, factor_);

    const double error = root_epsilon_ * std::sqrt(head(norm_)) + slack_;  // (2)
    row.weight = error + gamma_ * drift_[place];
    row.sensitivity = sensitivity(place);
    row.weight += gamma_ * row.sensitivity / head(row.inverse_diagonal);
    const double earlier = place == 0 ? 0 : rows_[place - 1].perturbation;
    row.perturbation = earlier + row.sensitivity * row.sensitivity;
    row.amplification = kInflation / (1 - row.perturbation);
    return row.perturbation < 0.5;
  }

  std::optional<Enclosure> coefficient(std::size_t j) override {
    return scaled_coefficient(j).exactly(exponent_ - rows_[j].exponent);
  }

  std::optional<Enclosure> projected_norm(std::size_t j) override {
    return enclose(scaled_projection(j), j).exactly(2 * exponent_);
  }

  [[nodiscard]] double log_length(std::size_t j) const override {
    return static_cast<double>(rows_[j].exponent) + std::log2(rows_[j].norm.centre) / 2;
  }

 private:
  /// The bits of a multiplier that one pass tries to get right.
  static constexpr Bits kMultiplierBits = 48;

  struct Row {
    RealRow<Real> factor;     ///< Of L, left of the diagonal.
    Real inverse_diagonal{};  ///< rho. The diagonal of L is defined as its exact inverse.
    Bits exponent = 0;
    Ball norm{};               ///< Of b*.
    double sensitivity = 0;    ///< f.
    double weight = 0;         ///< g + gamma S.
    double perturbation = 0;   ///< phi, for the rows up to this one.
    double amplification = 0;  ///< At least 1 / (1 - phi), with kInflation.
  };

  /// floor(log2 |value|), or -1023 for what is too small to have one.
  static Bits binade(double value) { return (std::bit_cast<Bits>(value) >> 52 & 0x7ff) - 1023; }

  [[nodiscard]] Ball scaled_coefficient(std::size_t j) const {  // (3)
    const Row& row = rows_[j];
    const double rho = head(row.inverse_diagonal);
    const double centre = head(factor_[j]) * rho;
    const double radius = row.sensitivity * drift_[j + 1] * row.amplification * rho;
    return {centre, radius + kSlop * std::abs(centre)};
  }

  [[nodiscard]] Real scaled_projection(std::size_t j) const {
    return norm_ - factor_.dot(factor_, j, kernels_);
  }

  [[nodiscard]] Ball enclose(const Real& projected, std::size_t j) const {  // (4)
    const double amplification = j == 0 ? kInflation : rows_[j - 1].amplification;
    const double radius =
        (epsilon_ * std::abs(head(norm_)) + drift_[j] * drift_[j]) * amplification;
    return {head(projected), radius + kSlop * std::abs(head(projected)) + kFloor};
  }

  /// Bounds f for row `k` from that row of the inverse of L, found by back substitution. (5)
  double sensitivity(std::size_t k) {
    scratch_.reserve(k);
    for (std::size_t j = 0; j < k; ++j) scratch_.set(j, Real{0});
    double sum = 0;
    for (std::size_t j = k + 1; j-- > 0;) {
      const Real entry =
          j == k ? rows_[k].inverse_diagonal : scratch_[j] * rows_[j].inverse_diagonal;
      sum += std::abs(head(entry)) * rows_[j].weight;
      scratch_.subtract(entry, rows_[j].factor, j, kernels_);
    }
    return sum * kInflation;
  }

  Generators& generators_;
  const Kernels& kernels_;
  double delta_;
  double eta_;
  double epsilon_;
  double root_epsilon_;
  double gamma_;
  std::vector<Row> rows_;

  // The loaded row.
  std::size_t k_ = 0;
  Bits exponent_ = 0;
  Real norm_{};
  double slack_ = 0;           ///< w + tau.
  RealRow<Real> factor_;       ///< l.
  std::vector<double> drift_;  ///< h, for each length of prefix.
  RealRow<Real> scratch_;
};

}  // namespace

std::unique_ptr<GramSchmidt> double_gram_schmidt(Generators& generators,
                                                 const Thresholds& thresholds, Job& job) {
  return std::make_unique<BackwardGramSchmidt<double>>(generators, thresholds, job);
}

std::unique_ptr<GramSchmidt> double_double_gram_schmidt(Generators& generators,
                                                        const Thresholds& thresholds, Job& job) {
  return std::make_unique<BackwardGramSchmidt<DoubleDouble>>(generators, thresholds, job);
}

}  // namespace certlat::core
