// BKZ: unverified tours do the work, and an unpruned enumeration of each block proves the result.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/job/arguments.h"
#include "core/search/enumeration.h"
#include "core/search/search.h"
#include "core/search/working_basis.h"

namespace certlat::core {
namespace {

using Kind = RoundResult::Kind;

/// Looks for a vector of a block whose projection is below delta times the first one's norm.
class BlockTest final : public Goal {
 public:
  BlockTest(const Profile& profile, std::size_t begin, std::size_t end, const Rational& delta)
      : profile_(profile),
        begin_(begin),
        end_(end),
        threshold_(delta * profile.norms[begin]),
        worth_inserting_((1 + delta) / 2 * profile.norms[begin].lower) {}

  [[nodiscard]] Enclosure radius() const override {
    return verdict_ == Kind::kProved ? threshold_ : Enclosure{-1, -1};
  }

  // A vector at the threshold is still shorter than the first, so a tie needs no deciding.
  bool offer(std::span<const Term> vector) override {
    Point point(end_);
    for (const Term& term : vector) {
      profile_.subtract(point, shifted(term.mantissa, term.shift), term.row);
    }
    const Enclosure norm = profile_.norm(point, begin_, end_);
    if (norm.lower >= threshold_.upper) return false;
    verdict_ = norm.upper < worth_inserting_ ? Kind::kDisproved : Kind::kUndecided;
    witness_.assign(vector.begin(), vector.end());
    return true;
  }

  [[nodiscard]] Kind verdict() const { return verdict_; }
  [[nodiscard]] const std::vector<Term>& witness() const { return witness_; }

 private:
  const Profile& profile_;
  std::size_t begin_;
  std::size_t end_;
  Enclosure threshold_;
  Rational worth_inserting_;
  Kind verdict_ = Kind::kProved;
  std::vector<Term> witness_;
};

class Bkz {
 public:
  Bkz(WorkingBasis& basis, std::size_t block_size, Rational delta, Job& job)
      : basis_(basis), block_size_(block_size), delta_(std::move(delta)), job_(job) {}

  void run() {
    if (basis_.rank() < 2) return;
    block_size_ = std::min(block_size_, basis_.rank());
    // Smaller blocks first make the larger ones cheap to search.
    for (std::size_t size = 12; size + 4 < block_size_; size += size < 20 ? 8 : 4) {
      take_tours({.block_size = size, .pruning = Pruning::kLinear, .tours_left = 8});
    }
    do {
      take_tours({.block_size = block_size_});
    } while (!prove_blocks() || basis_.catch_up());
  }

 private:
  void take_tours(Schedule schedule) {
    // Stricter than the proof, so that rounding seldom leaves it a block to repair.
    schedule.factor = std::min(Rational(1 - (1 - delta_) / 8).get_d(), 1 - 0x1p-16);
    std::vector<double> before;
    while (schedule.tours_left > 0 && setbacks_ < kMostSetbacks) {
      Generators generators(basis_.state(), basis_.form(), job_);
      Profile profile;
      basis_.examine(generators, [&](const Profile& enclosed) {
        profile = enclosed;
        return Kind::kHandedOver;
      });
      std::vector<double> after = profile.log_norms();
      for (double& norm : after) norm -= basis_.form().accuracy().value_or(0);
      if (!before.empty() && !has_fallen(before, after, (1 - schedule.factor) / 2)) ++setbacks_;
      before = std::move(after);
      basis_.take_tours(profile, schedule);
    }
  }

  /// Each true step of BKZ lowers the first Gram-Schmidt norm that it changes.
  static bool has_fallen(const std::vector<double>& before, const std::vector<double>& after,
                         double noise) {
    const auto [old_norm, new_norm] = std::ranges::mismatch(
        before, after, [&](double a, double b) { return std::abs(a - b) < noise; });
    return old_norm != before.end() && *new_norm < *old_norm;
  }

  /// Proves every block, or else repairs one in exact arithmetic.
  bool prove_blocks() {
    Generators generators(basis_.state(), basis_.form(), job_);
    std::vector<Term> witness;
    std::size_t k = 0;
    const RoundEnd end = basis_.examine(generators, [&](const Profile& profile) {
      for (k = 0; k + 1 < profile.size(); ++k) {
        job_.progress().done = static_cast<double>(k) / static_cast<double>(profile.size());
        const std::size_t top = std::min(k + block_size_, profile.size());
        BlockTest test(profile, k, top, delta_);
        if (!enumerate(profile, k, top, Aim::kAll, test, job_)) return Kind::kUndecided;
        witness = test.witness();
        if (test.verdict() != Kind::kProved) return test.verdict();
      }
      return Kind::kProved;
    });
    if (end == RoundEnd::kProved) return true;
    basis_.insert(witness, k);
    ++setbacks_;
    return false;
  }

  /// After this many signs that doubles do not serve, only exact repairs are made, and those end.
  static constexpr int kMostSetbacks = 64;

  WorkingBasis& basis_;
  std::size_t block_size_;
  Rational delta_;
  Job& job_;
  int setbacks_ = 0;
};

}  // namespace

Outcome<Reduction> reduce_blocks(const Lattice& lattice, const ReduceOptions& options,
                                 const Environment& environment) {
  Environment watched = environment;
  watched.observer.on_step = nullptr;
  Job job(watched);
  std::optional<WorkingBasis> basis;
  Reduction reduction;
  std::optional<Failure> failure = job.attempt([&] {
    check_arguments(lattice, options.conditions, options.ladder);
    if (options.block_size < 2) fail(Reason::kInvalidInput, "a block size is at least 2; try 20");
    if (options.guarantee == Guarantee::kPath) {
      fail(Reason::kInvalidInput,
           "BKZ's insertions are not steps of LLL; ask for a block size or the path guarantee");
    }
    reduction.conditions = canonical(options.conditions);
    basis.emplace(lattice, options, job).reduce();
    Bkz(*basis, options.block_size, reduction.conditions.delta, job).run();
    reduction.block_size = options.block_size;
  });
  if (!basis) return std::move(failure).value_or(Failure{});
  Checkpoint state = basis->state();
  if (failure && !(failure->reason == Reason::kTimeLimit && basis->is_reduced())) {
    failure->checkpoint = std::move(state);
    return *std::move(failure);
  }
  reduction.basis = std::move(state.generators);
  reduction.transform = std::move(state.transform);
  reduction.relations = std::move(state.relations);
  reduction.accuracy = basis->accuracy();
  reduction.trace = job.trace();
  return reduction;
}

}  // namespace certlat::core
