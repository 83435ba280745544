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

/// The bits by which a row may be longer than one above it before tau blurs their coefficient.
constexpr Bits kRange = 600;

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
        rows_(generators.size()) {
    const auto count = static_cast<double>(generators.size());
    epsilon_ = (std::ceil(count / 8) + 16) * kRoundoff<Real> * 1.01;  // (1)
    root_epsilon_ = std::sqrt(epsilon_);
    gamma_ = (count + 4) * kRoundoff<Real> * 1.01;  // (5)
  }

  void load(std::size_t k) override {
    k_ = k;
    const Integer& norm = generators_.norm(k);
    const Bits exponent = (bit_length(norm) + 1) / 2;
    norm_ = to_real<Real>(leading(norm), -2 * exponent);
    slack_ = leading(generators_.slack(k));
    solve(whole_, k, exponent);
    view_ = &whole_;
  }

  Finding size_condition() override {
    for (view_ = &whole_;; zoom_in()) {
      const Finding finding = size_condition_in_view();
      if (!certainly(finding.verdict) || view_->first == 0) return finding;
    }
  }

  Finding lovasz_condition(std::size_t j) override {
    const Ball& norm = rows_[j].norm;
    const Ball projected = enclose(scaled_projection(j), j);
    const Bits power = 2 * (whole_.exponent - rows_[j].exponent);
    const double low = times_power_of_two(projected.lower(), power) / norm.upper();
    const double high = times_power_of_two(projected.upper(), power) / norm.lower();
    // A negative ratio is no bound on the true one, but has the right sign.
    return {verdict_of(low > delta_ * (1 + kSlop), high < delta_ * (1 - kSlop)),
            high - low + 4 * kSlop};
  }

  // It measures the longest component that has to go.
  double nearest_plane(std::vector<Term>& terms) override {
    Bits longest = std::numeric_limits<int>::min();
    Bits shift = 0;
    scratch_ = view_->factor;
    for (std::size_t j = view_->end; j-- > view_->first;) {
      const Row& row = rows_[j];
      const Bits power = view_->exponent - row.exponent;
      const double mu = head(scratch_[j] * row.inverse_diagonal);
      if (!std::isfinite(mu)) return kInfinity;
      if (std::abs(times_power_of_two(mu, power)) <= 0.5) continue;
      // Terms with one shift are added up in machine words, so keep it while it leaves enough bits.
      const Bits bits = binade(mu) + power;
      if (bits - shift > 60 || (shift > 0 && bits - shift < 32))
        shift = std::max<Bits>(0, bits - 48);
      const double unrounded = times_power_of_two(mu, power - shift);
      const auto mantissa = static_cast<std::int64_t>(unrounded + std::copysign(0.5, unrounded));
      terms.push_back({j, mantissa, shift});
      longest = std::max(longest, binade(head(scratch_[j])) + view_->exponent);
      const Real multiple{times_power_of_two(static_cast<double>(mantissa), shift - power)};
      scratch_.subtract(multiple, row.factor, j, kernels_);
    }
    return static_cast<double>(longest);
  }

  bool accept(std::size_t place) override {
    const Real projected = scaled_projection(place);
    Row& row = rows_[place];
    row.exponent = whole_.exponent;
    row.least_exponent =
        place == 0 ? row.exponent : std::min(row.exponent, rows_[place - 1].least_exponent);
    row.norm = enclose(projected, place);
    row.inverse_diagonal = approximate_inverse_root(projected);
    const Real miss = row.inverse_diagonal * row.inverse_diagonal * projected - Real{1};
    if (!(row.norm.lower() > 0 && std::abs(head(miss)) <= 8 * kRoundoff<Real>)) return false;
    std::swap(row.factor, whole_.factor);

    const double slack = whole_.slack + kFloor;
    const double error = root_epsilon_ * std::sqrt(head(norm_)) + slack;  // (2)
    row.oracle_part = std::max(slack / error, place == 0 ? 0 : rows_[place - 1].oracle_part);
    row.weight = error + gamma_ * whole_.drift[place];
    row.sensitivity = sensitivity(place);
    row.weight += gamma_ * row.sensitivity / head(row.inverse_diagonal);
    const double earlier = place == 0 ? 0 : rows_[place - 1].perturbation;
    row.perturbation = earlier + row.sensitivity * row.sensitivity;
    row.amplification = kInflation / (1 - row.perturbation);
    return row.perturbation < 0.5;
  }

  std::optional<Enclosure> coefficient(std::size_t j) override {
    for (view_ = &whole_; j < view_->first;) zoom_in();
    return scaled_coefficient(j).exactly(view_->exponent - rows_[j].exponent);
  }

  std::optional<Enclosure> projected_norm(std::size_t j) override {
    return enclose(scaled_projection(j), j).exactly(2 * whole_.exponent);
  }

  [[nodiscard]] double log_length(std::size_t j) const override {
    return static_cast<double>(rows_[j].exponent) + std::log2(rows_[j].norm.centre) / 2;
  }

 private:
  struct Row {
    RealRow<Real> factor;     ///< Of L, left of the diagonal.
    Real inverse_diagonal{};  ///< rho. The diagonal of L is defined as its exact inverse.
    Bits exponent = 0;
    Bits least_exponent = 0;   ///< Among the rows up to this one.
    Ball norm{};               ///< Of b*.
    double sensitivity = 0;    ///< f.
    double weight = 0;         ///< g + gamma S.
    double oracle_part = 0;    ///< theta, for the rows up to this one.
    double perturbation = 0;   ///< phi, for the rows up to this one.
    double amplification = 0;  ///< At least 1 / (1 - phi), with kInflation.
  };

  /// The loaded row against the first `end` rows, at one scale.
  struct View {
    std::size_t end = 0;
    Bits exponent = 0;
    RealRow<Real> factor;       ///< l.
    double slack = 0;           ///< w.
    std::vector<double> drift;  ///< h without its term in w, for each length of prefix.
    /// The rows before this one are too short for the scale, and want `finer_exponent`.
    std::size_t first = 0;
    Bits finer_exponent = 0;
  };

  /// floor(log2 |value|), or -1023 for what is too small to have one.
  static Bits binade(double value) { return (std::bit_cast<Bits>(value) >> 52 & 0x7ff) - 1023; }

  void solve(View& view, std::size_t end, Bits exponent) {
    const Generators::Products products = generators_.products(k_);
    view.end = end;
    view.exponent = exponent;
    view.factor.reserve(end);
    view.drift.resize(end + 1);
    view.slack = to_real<double>(slack_, -exponent);
    view.drift[0] = kFloor;
    for (std::size_t j = 0; j < end; ++j) {
      const Row& row = rows_[j];
      const Real product = to_real<Real>(products.leading_bits(j), -exponent - row.exponent);
      view.factor.set(j,
                      (product - view.factor.dot(row.factor, j, kernels_)) * row.inverse_diagonal);
      const double drift =
          view.drift[j] + (row.sensitivity + root_epsilon_) * view.factor.magnitude(j);
      view.drift[j + 1] = drift < kCeiling ? drift : kInfinity;
    }

    // Any choice of scales is sound.
    view.first = 0;
    if (end == 0 || exponent - rows_[end - 1].least_exponent <= kRange) return;
    Bits needed = 0;
    for (std::size_t j = 0; j < end; ++j) {
      const auto product = static_cast<Bits>(std::max(0.0, log2_of(products.leading_bits(j))));
      needed = std::max({needed, rows_[j].exponent, product - rows_[j].exponent});
      if (exponent - needed <= kRange / 2) return;
      view.first = j + 1;
      view.finer_exponent = needed;
    }
  }

  void zoom_in() {
    solve(detail_, view_->first, view_->finer_exponent);
    view_ = &detail_;
  }

  [[nodiscard]] Finding size_condition_in_view() const {
    Finding finding{Verdict::kYes};
    for (std::size_t j = view_->first; j < view_->end; ++j) {
      const Ball mu = scaled_coefficient(j);
      const Bits power = view_->exponent - rows_[j].exponent;
      if (times_power_of_two(std::abs(mu.centre) + mu.radius, power) < eta_ * (1 - kSlop)) continue;
      if (times_power_of_two(std::abs(mu.centre) - mu.radius, power) > eta_ * (1 + kSlop)) {
        return {.verdict = Verdict::kNo, .column = j};
      }
      const double blur = times_power_of_two(2 * mu.radius, power) + 4 * kSlop;
      finding = {Verdict::kUndecided, std::max(finding.blur, std::fmin(blur, kInfinity))};
    }
    return finding;
  }

  [[nodiscard]] Ball scaled_coefficient(std::size_t j) const {  // (3)
    const Row& row = rows_[j];
    const double rho = head(row.inverse_diagonal);
    const double centre = head(view_->factor[j]) * rho;
    const double drift = view_->drift[j + 1] + row.oracle_part * view_->slack;
    const double radius = row.sensitivity * drift * row.amplification * rho;
    return {centre, radius + kSlop * std::abs(centre)};
  }

  [[nodiscard]] Real scaled_projection(std::size_t j) const {
    return norm_ - whole_.factor.dot(whole_.factor, j, kernels_);
  }

  [[nodiscard]] Ball enclose(const Real& projected, std::size_t j) const {  // (4)
    const double amplification = j == 0 ? kInflation : rows_[j - 1].amplification;
    const double drift = whole_.drift[j] + whole_.slack;
    const double radius = (epsilon_ * std::abs(head(norm_)) + drift * drift) * amplification;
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
  Real norm_{};
  Leading slack_;
  View whole_;
  View detail_;
  View* view_ = &whole_;  ///< Where the last coefficient was read.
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
