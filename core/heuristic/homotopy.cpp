#include "core/heuristic/homotopy.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/heuristic/sweeper.h"

namespace certlat::core::heuristic {
namespace {

/// A shape that has lost more bits than this is not worth a sweep.
constexpr double kWorstLoss = 48;
/// Sweeps in a row that may fail to lower the potential.
constexpr int kMostStalls = 6;
/// How much of a double a move may use up.
constexpr double kUsableBits = 42;
/// With less room than this, more sweeps are better value than a move.
constexpr double kShortestStride = 16;
/// A longer stretch is halved.
constexpr Bits kLongestWalk = 300;
/// Short of the end, exchanges that gain little are wasted: the next move undoes them.
constexpr double kPassingDelta = 0.75;

/// Time counts the bits that the fastest column has grown.
class Homotopy {
 public:
  Homotopy(const Start& start, double delta, const Offer& offer, const Machine& machine)
      : excess_(start.excess),
        end_(std::ranges::max(excess_)),
        delta_(delta),
        offer_(offer),
        machine_(machine),
        shape_(machine),
        sweeper_(machine) {}

  /// Turns a transform of the basis at hand into one of the job's generators.
  using Lift = std::function<IntegerMatrix(const DigitMatrix&)>;

  Proposal run(const DigitMatrix& basis, const Lift& lift) {
    IntegerMatrix transform = lift(advance(basis, end_, lift));
    return {std::move(transform), !broken_};
  }

 private:
  [[nodiscard]] std::vector<Bits> scales_at(Bits time) const {
    std::vector<Bits> scales;
    for (const Bits excess : excess_)
      scales.push_back(end_ == 0 ? 0 : excess * time / end_ - excess);
    return scales;
  }

  /// Drops the digits that make no difference before `goal`.
  void truncate(DigitMatrix& basis, Bits goal) const {
    basis.truncate(scales_at(goal), basis.sizes(scales_at(now_), machine_),
                   guard_bits(basis.rows()));
  }

  /// Returns a transform that takes `basis`, reduced for the present time, on to `goal`. Only the
  /// leading goal - now bits matter, so halving the stretch halves the integers.
  DigitMatrix advance(DigitMatrix basis, Bits goal, const Lift& lift) {
    truncate(basis, goal);
    if (goal - now_ <= kLongestWalk) return walk(std::move(basis), goal, lift);
    basis.compact();
    DigitMatrix first = advance(basis, (now_ + goal) / 2, lift);
    if (broken_) return first;
    first.compact();
    basis = product(first, basis, machine_);
    const auto after_first = [&](const DigitMatrix& part) {
      return product(part, first, machine_);
    };
    const auto lift_second = [&](const DigitMatrix& part) { return lift(after_first(part)); };
    return after_first(advance(std::move(basis), goal, lift_second));
  }

  /// Alternates moves and sweeps, and applies each sweep to the rows.
  DigitMatrix walk(DigitMatrix basis, Bits goal, const Lift& lift) {
    DigitMatrix transform = basis.identity_on_rows();
    const auto apply = [&](const DigitMatrix& step, DigitMatrix& matrix) {
      spare_.set_product(step, matrix, machine_);
      std::swap(spare_, matrix);
    };
    while (true) {
      machine_.job.poll();
      offer_([&] { return lift(transform); });
      const std::optional<Sweep> sweep = move_and_sweep(basis, goal);
      if (!sweep) return give_up(std::move(transform));
      apply(sweep->transform, transform);
      record(*sweep);
      if (stalls_ > kMostStalls) return give_up(std::move(transform));
      if (now_ == goal && goal < end_) return transform;
      const bool is_done = quiet_sweeps_ >= (sweep->is_complete ? 1 : 2);
      if (is_done && sweep->is_size_reduced) return transform;
      apply(sweep->transform, basis);
      if (is_done) break;
      truncate(basis, goal);
    }
    shape_.compute(basis, scales_at(now_));
    if (const auto last = sweeper_.size_reduce(shape_)) apply(*last, transform);
    return transform;
  }

  /// Moves on by the stride, or by less if that is too much for doubles, and sweeps there. Empty
  /// if doubles cannot see the basis even where it is.
  std::optional<Sweep> move_and_sweep(const DigitMatrix& basis, Bits goal) {
    for (Bits stride = std::min(stride_, goal - now_);; stride /= 2) {
      shape_.compute(basis, scales_at(now_ + stride));
      const double delta = now_ + stride == end_ ? delta_ : std::min(delta_, kPassingDelta);
      std::optional<Sweep> sweep;
      if (shape_.loss() <= kWorstLoss) sweep = sweeper_.sweep(shape_, delta);
      if (stride == 0) return sweep;
      if (sweep && !sweep->overflowed) {
        now_ += stride;
        lowest_potential_ = std::numeric_limits<double>::infinity();
        caution_ *= 0.95;
        return sweep;
      }
      caution_ += 4;
    }
  }

  /// Notes what a sweep did, and chooses the next stride.
  void record(const Sweep& sweep) {
    const double before = potential(shape_.profile());
    stalls_ = before < lowest_potential_ - (1 - delta_) / 4 ? 0 : stalls_ + 1;
    lowest_potential_ = std::min(lowest_potential_, before);
    quiet_sweeps_ =
        sweep.exchanges == 0 && !sweep.overflowed && now_ == end_ ? quiet_sweeps_ + 1 : 0;

    // A size-reduced basis is conditioned exponentially badly in its dimension.
    const double conditioning = static_cast<double>(std::min(shape_.size(), kLargestBlock)) / 12;
    const double room = kUsableBits - conditioning - caution_ - sweep.loss;
    const bool is_settled = sweep.is_complete || sweep.exchanges == 0;
    const bool may_move = !sweep.overflowed && (is_settled || room >= kShortestStride);
    stride_ = may_move ? std::max<Bits>(2, std::lround(room)) : 0;

    Progress& progress = machine_.job.progress();
    progress.round.exchanges += sweep.exchanges;
    progress.drop = shape_.profile().front() - shape_.profile().back();
    progress.done = static_cast<double>(now_) / (static_cast<double>(end_) + shape_.loss() + 1);
  }

  DigitMatrix give_up(DigitMatrix so_far) {
    broken_ = true;
    return so_far;
  }

  const std::vector<Bits>& excess_;
  Bits end_;
  double delta_;
  const Offer& offer_;
  const Machine& machine_;
  Shape shape_;
  Sweeper sweeper_;
  DigitMatrix spare_;

  Bits now_ = 0;
  Bits stride_ = 0;
  double caution_ = 0;  ///< Bits held back from the stride since a move went too far.
  double lowest_potential_ = std::numeric_limits<double>::infinity();
  int stalls_ = 0;
  int quiet_sweeps_ = 0;
  bool broken_ = false;
};

}  // namespace

Proposal follow_homotopy(const Start& start, double delta, const Offer& offer,
                         const Machine& machine) {
  return Homotopy(start, delta, offer, machine).run(start.basis, [&](const DigitMatrix& part) {
    if (start.transform) return product(part, *start.transform, machine).integers(machine);
    IntegerMatrix sorted = part.integers(machine);
    if (start.order.empty()) return sorted;
    IntegerMatrix transform(sorted.rows(), sorted.rows());
    for (std::size_t i = 0; i < sorted.rows(); ++i) {
      for (std::size_t j = 0; j < sorted.rows(); ++j)
        transform(i, start.order[j]).swap(sorted(i, j));
    }
    return transform;
  });
}

}  // namespace certlat::core::heuristic
