#include "core/certified/driver.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "core/certified/judge.h"

namespace certlat::core {
namespace {

/// The hardware rungs of the ladder have fixed widths.
int supported_precision(int precision) {
  if (precision <= kDoublePrecision) return kDoublePrecision;
  return std::max(precision, kDoubleDoublePrecision);
}

/// log2 of the oracle's radius over the centre, for the squared length of row i.
double relative_radius(const Generators& generators, std::size_t i) {
  return 2 * log2_of(generators.slack(i)) - std::max(0.0, log2_of(generators.norm(i)));
}

/// log2 of the largest relative error that the oracle puts into a test on row k. Rounding puts in
/// about 2^-precision, and the test amplifies both alike.
double oracle_share(Generators& generators, std::size_t k) {
  double share = relative_radius(generators, k);
  const double slack = log2_of(generators.slack(k));
  const Generators::Products products = generators.products(k);
  for (std::size_t j = 0; j < k; ++j) {
    const double scale = std::max(log2_of(generators.norm(j)), log2_of(products.leading_bits(j)));
    share = std::max(
        {share, relative_radius(generators, j), slack + log2_of(generators.slack(j)) - scale});
  }
  return share;
}

bool has_nonzero_row(const Generators& generators) {
  for (std::size_t i = 0; i < generators.size(); ++i) {
    if (!generators.row(i).is_zero()) return true;
  }
  return false;
}

}  // namespace

bool is_provably_positive(const Generators& generators, std::size_t k) {
  const Integer& norm = generators.norm(k);
  if (generators.form().is_exact() && norm > 0) return true;
  const Integer radius = generators.slack(k) * generators.slack(k);
  if (norm + radius <= 0 && !generators.is_sketch()) {
    fail(Reason::kNotPositive,
         "the form is not positive: a non-zero vector of the lattice has a norm of at most 0; "
         "check the Gram matrix",
         generators.row(k).entries());
  }
  return norm > radius;
}

Driver::Driver(AmbientForm& form, const Ladder& ladder, Job& job)
    : form_(form),
      ladder_(ladder),
      job_(job),
      precision_(supported_precision(ladder.initial_precision)) {
  if (precision_ > ladder.max_precision) precision_ = kDoublePrecision;
}

RoundEnd Driver::run_round(Generators& generators, const Work& work) {
  if (!form_.is_exact() && !form_.accuracy() && has_nonzero_row(generators) && !form_.refine()) {
    throw JobFailure(form_.exhausted());
  }
  job_.begin_round({.arithmetic = arithmetic_for(precision_),
                    .precision = precision_,
                    .accuracy = form_.accuracy().value_or(0)});
  const RoundResult result = work(precision_);
  const auto end_with = [&](RoundEnd end) {
    job_.end_round(end);
    return end;
  };
  if (result.kind == RoundResult::Kind::kProved) return end_with(RoundEnd::kProved);
  if (result.kind == RoundResult::Kind::kDisproved) return end_with(RoundEnd::kDisproved);
  if (result.kind == RoundResult::Kind::kHandedOver) return end_with(RoundEnd::kHandedOver);

  // A round trip to the oracle is the dearer step, so a near draw goes to the precision.
  constexpr int kBias = 6;
  const double share = form_.is_exact() ? -std::numeric_limits<double>::infinity()
                                        : oracle_share(generators, result.row);
  if (share > kBias - precision_) {
    end_with(RoundEnd::kNeedsAccuracy);
    raise_accuracy(generators, result.row, share);
    return RoundEnd::kNeedsAccuracy;
  }
  end_with(RoundEnd::kNeedsPrecision);
  raise_precision();
  return RoundEnd::kNeedsPrecision;
}

RoundEnd Driver::run(Generators& generators, const Work& work) {
  while (true) {
    const RoundEnd end = run_round(generators, work);
    if (end != RoundEnd::kNeedsPrecision && end != RoundEnd::kNeedsAccuracy) return end;
  }
}

void Driver::raise_precision() {
  const int next =
      supported_precision(next_rung(precision_, ladder_.growth, ladder_.max_precision));
  if (next <= precision_ || next > ladder_.max_precision) {
    fail(Reason::kPrecisionLimit, "undecided at a precision of " + std::to_string(precision_) +
                                      " bits, the last within the limit; raise the limit");
  }
  precision_ = next;
}

void Driver::raise_accuracy(Generators& generators, std::size_t row, double oracle_share) {
  if (form_.refine()) return generators.forget_centres();

  Failure failure = form_.exhausted();
  // The tests need about 8 bits, and lose about a third of a bit with each row.
  const double missing = std::max(1.0, oracle_share + 8 + static_cast<double>(row) / 3);
  failure.accuracy_wanted = form_.accuracy().value_or(0) + static_cast<int>(std::min(missing, 1e9));
  std::size_t thinnest = 0;
  for (std::size_t i = 1; i <= row; ++i) {
    if (relative_radius(generators, i) > relative_radius(generators, thinnest)) thinnest = i;
  }
  constexpr double kNearlyNull = -16;
  if (relative_radius(generators, thinnest) > kNearlyNull) {
    failure.witness = generators.row(thinnest).entries();
  }
  throw JobFailure(std::move(failure));
}

}  // namespace certlat::core
