// Integer relations. docs/relation.md derives the bound, and says how spare digits are counted.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/job/arguments.h"
#include "core/search/frame.h"
#include "core/search/search.h"

namespace certlat::core {
namespace {

constexpr double kConvincingDigits = 8;
/// With fewer to spare, a fit is what any numbers would show.
constexpr double kNotableDigits = 3;
/// A lower bound than this is no answer, unless it was asked for.
constexpr int kLeastUsefulBound = 10;
constexpr const char* kDefaultMaxNorm = "100000000000000000000";
/// Where the numbers allow, a candidate must hold at this accuracy, and at twice its first.
constexpr int kConfirmingAccuracy = 1024;
/// Below this accuracy, a number that looks like 0 is taken to be small.
constexpr int kZeroAccuracy = 1 << 14;

/// Coefficients that the approximations do not refute.
struct Fit {
  IntegerVector coefficients;
  double spare_digits = 0;
  bool on_zeros = false;  ///< Each number that it involves looks like 0.

  [[nodiscard]] bool convinces() const { return spare_digits >= kConvincingDigits; }
};

/// The numbers at one accuracy.
struct Approximation {
  IntegerVector values;
  int accuracy = 0;

  /// Nothing if `m`, which is not 0, is proved not to be a relation among the first numbers.
  [[nodiscard]] std::optional<Fit> fit(std::span<const Integer> m) const {
    Integer sum;
    Integer error;
    Integer squares;
    Integer largest;
    for (std::size_t i = 0; i < m.size(); ++i) {
      const Integer term = m[i] * values[i];
      sum += term;
      error += abs(m[i]);
      squares += m[i] * m[i];
      largest = std::max<Integer>(largest, abs(term));
    }
    if (abs(sum) > error) return std::nullopt;
    const bool on_zeros = largest <= error;
    if (on_zeros) largest = accuracy < kZeroAccuracy ? error : shifted(1, accuracy);

    // Unit cubes about the integer vectors no longer than m lie in a slightly larger ball.
    const auto count = static_cast<double>(m.size());
    const double length = log2_of(squares) / 2;
    const double radius = length + std::log2(1 + std::sqrt(count) / 2 * std::exp2(-length));
    const double rivals = log_ball_volume(m.size()) + count * radius;
    const double spare = (log2_of(largest) - log2_of(error) - rivals) * std::log10(2);
    return Fit{{m.begin(), m.end()}, spare, on_zeros};
  }

  /// Whether the polynomial changes sign across the range of x, the second number.
  [[nodiscard]] bool has_root(std::span<const Integer> polynomial) const {
    const auto sign_at = [&](const Integer& x) {
      Integer value;
      Bits scale = 0;
      for (std::size_t i = polynomial.size(); i-- > 0; scale += accuracy) {
        value = value * x + shifted(polynomial[i], scale);
      }
      return sgn(value);
    };
    return sign_at(values[1] - 1) * sign_at(values[1] + 1) <= 0;
  }
};

/// The lattice of the vectors (w m, m . X), in which each relation m is short.
class RelationLattice {
 public:
  /// For the first `count` numbers.
  RelationLattice(std::size_t count, const Ladder& ladder, Job& job)
      : ladder_(ladder),
        job_(job),
        weight_(sqrt(Integer(count - 1)) + 1),
        basis_(IntegerMatrix::identity(count)) {}

  /// Goes on from the last basis. Returns the proved bound on the norm of a relation.
  Integer reduce(const Approximation& numbers) {
    const std::size_t count = basis_.rows();
    Lattice lattice{IntegerMatrix(count, count + 1)};
    for (std::size_t i = 0; i < count; ++i) {
      job_.check();
      for (std::size_t j = 0; j < count; ++j) {
        lattice.generators(i, j) = weight_ * basis_(i, j);
        add_product(lattice.generators(i, count), basis_(i, j), numbers.values[j]);
      }
    }
    WorkingBasis reduced(lattice, {.ladder = ladder_}, job_);
    reduced.reduce();
    const Checkpoint state = reduced.state();
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j) basis_(i, j) = state.generators(i, j) / weight_;
    }
    Integer squared_bound;
    Generators generators(state, reduced.form(), job_);
    reduced.examine(generators, [&](const Profile& profile) {
      squared_bound = profile.least_norm(0, count) / (weight_ * weight_ + count);
      return RoundResult::Kind::kProved;
    });
    return sqrt(squared_bound);
  }

  /// The first row that convinces, or else the one that comes nearest.
  [[nodiscard]] std::optional<Fit> best_fit(const Approximation& numbers) const {
    std::optional<Fit> best;
    for (std::size_t i = 0; i < basis_.rows(); ++i) {
      std::optional<Fit> fit = numbers.fit(basis_.row(i));
      if (fit && fit->convinces()) return fit;
      if (fit && (!best || fit->spare_digits > best->spare_digits)) best = std::move(fit);
    }
    return best;
  }

  [[nodiscard]] std::size_t convincing_rows(const Approximation& numbers) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < basis_.rows(); ++i) {
      if (numbers.fit(basis_.row(i)).value_or(Fit{}).convinces()) ++count;
    }
    return count;
  }

 private:
  Ladder ladder_;
  Job& job_;
  Integer weight_;
  IntegerMatrix basis_;  ///< The m; a basis of all integer vectors.
};

class RelationSearch {
 public:
  RelationSearch(const Lattice& numbers, const RelationOptions& options, Job& job)
      : count_(numbers.generators.columns()),
        options_(options),
        job_(job),
        oracle_(numbers.form, count_, options.ladder, job),
        lattice_(count_, options.ladder, job) {}

  Relation run() {
    using Kind = Relation::Kind;
    const Integer goal = options_.max_norm.value_or(Integer(kDefaultMaxNorm));
    int found_at = 0;
    while (refine()) {
      const bool is_worth_keeping = fit_ && (fit_->convinces() || fit_->on_zeros);
      fit_ = is_worth_keeping ? numbers_.fit(fit_->coefficients) : std::nullopt;
      if (!fit_) {
        bound_ = std::max(bound_, lattice_.reduce(numbers_));
        fit_ = lattice_.best_fit(numbers_);
        found_at = numbers_.accuracy;
      }
      const bool is_confirmed = numbers_.accuracy >= std::max(kConfirmingAccuracy, 2 * found_at);
      if (is_confirmed && has_candidate()) return answer(Kind::kCandidate);
      if (bound_ >= goal && !(fit_ && fit_->convinces())) return answer(Kind::kNone);
      record(RoundEnd::kNeedsAccuracy);
    }
    if (has_candidate()) return answer(Kind::kCandidate);
    const bool is_notable = fit_.value_or(Fit{}).spare_digits >= kNotableDigits;
    const bool is_enough = bound_ >= options_.max_norm.value_or(kLeastUsefulBound);
    return answer(is_enough && !is_notable ? Kind::kNone : Kind::kTooFewDigits);
  }

 private:
  bool refine() {
    if (!oracle_.refine()) return false;
    numbers_ = {IntegerVector(count_), oracle_.accuracy().value_or(0)};
    for (std::size_t i = 0; i < count_; ++i) numbers_.values[i] = oracle_.centre()(i, i);
    return true;
  }

  bool has_candidate() {
    if (!fit_ || !fit_->convinces()) return false;
    if (!options_.powers) return true;
    fit_ = of_least_degree(*fit_);
    // Near a root of a small polynomial, its powers fit well and mean nothing.
    if (numbers_.has_root(fit_->coefficients)) return true;
    fit_.reset();
    return false;
  }

  /// A multiple of the minimal polynomial may well be the shorter vector.
  Fit of_least_degree(Fit fit) {
    const auto degree_of = [](const IntegerVector& polynomial) {
      std::size_t degree = polynomial.size() - 1;
      while (polynomial[degree] == 0) --degree;
      return degree;
    };
    // Among k independent polynomials with n coefficients, some combination has n - k + 1.
    std::size_t count = degree_of(fit.coefficients);
    while (count > 1) {
      RelationLattice lower(count, options_.ladder, job_);
      lower.reduce(numbers_);
      const std::size_t rows = lower.convincing_rows(numbers_);
      if (rows == 0) break;
      fit = lower.best_fit(numbers_).value_or(fit);
      count = std::min(degree_of(fit.coefficients), count - rows + 1);
    }
    // Judged again as one of all the polynomials that were allowed.
    fit.coefficients.resize(count_);
    const Fit among_all = numbers_.fit(fit.coefficients).value_or(fit);
    return among_all.convinces() ? among_all : fit;
  }

  /// Leaves in the trace what the reductions do not know: the accuracy of the numbers.
  void record(RoundEnd end) {
    job_.begin_round({.arithmetic = Arithmetic::kExact, .accuracy = numbers_.accuracy});
    job_.end_round(end);
  }

  Relation answer(Relation::Kind kind) {
    if (kind != Relation::Kind::kTooFewDigits) record(RoundEnd::kProved);
    Relation relation{
        .kind = kind, .norm_bound = bound_, .accuracy = oracle_.accuracy(), .trace = job_.trace()};
    if (kind == Relation::Kind::kNone || !fit_ || fit_->spare_digits < kNotableDigits) {
      return relation;
    }
    relation.spare_digits = static_cast<int>(fit_->spare_digits);
    relation.coefficients = fit_->coefficients;
    int sign = 0;  // Of the first term, or of a polynomial's leading one.
    for (const Integer& entry : relation.coefficients) {
      if (entry != 0 && (sign == 0 || options_.powers)) sign = sgn(entry);
    }
    for (Integer& entry : relation.coefficients) entry *= sign;
    return relation;
  }

  std::size_t count_;
  const RelationOptions& options_;
  Job& job_;
  AmbientForm oracle_;
  RelationLattice lattice_;
  Approximation numbers_;
  std::optional<Fit> fit_;
  Integer bound_ = 1;
};

}  // namespace

Outcome<Relation> find_relation(const Lattice& numbers, const RelationOptions& options,
                                const Environment& environment) {
  const Environment quiet = without_checkpoints(environment);
  Job job(quiet);
  Relation relation;
  std::optional<Failure> failure = job.attempt([&] {
    check_arguments(numbers, {}, options.ladder);
    if (!std::holds_alternative<OracleForm>(numbers.form) || numbers.generators.columns() < 2) {
      fail(Reason::kInvalidInput, "a relation needs an oracle for at least two numbers");
    }
    if (options.max_norm && *options.max_norm < 1) {
      fail(Reason::kInvalidInput, "the largest norm to search must be at least 1");
    }
    relation = RelationSearch(numbers, options, job).run();
  });
  if (failure) return *std::move(failure);
  return relation;
}

}  // namespace certlat::core
