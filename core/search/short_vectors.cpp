// All vectors up to a bound, sent on as they are found.
#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "core/search/frame.h"
#include "core/search/search.h"

namespace certlat::core {
namespace {

class Lister final : public Goal {
 public:
  Lister(Frame& frame, Rational bound, std::size_t columns, const VectorSink& sink, Job& job)
      : frame_(frame), bound_(std::move(bound)), sink_(sink), job_(job), batch_(0, columns) {}

  /// Takes the bound to the frame's current unit. Distances are integers there.
  void rescale() { limit_ = bound_.get_num() * frame_.unit() / bound_.get_den(); }

  [[nodiscard]] Enclosure radius() const override {
    const Rational radius = bound_ * frame_.unit();
    return {radius, radius};
  }

  bool offer(std::span<const Term> vector) override {
    const Range norm = frame_.distance(vector);
    if (norm.upper <= limit_) {
      send(frame_.coordinates(vector));
    } else if (norm.lower <= limit_) {
      all_tied_ = all_tied_ && frame_.is_tie(norm);
      undecided_.emplace_back(vector.begin(), vector.end());
      check_held(undecided_.size() * (vector.size() + batch_.columns()));
    }
    return false;
  }

  Listing finish() {
    const bool settled = frame_.settle([this] {
      rescale();
      all_tied_ = true;
      for (const std::vector<Term>& vector : std::exchange(undecided_, {})) {
        job_.poll();
        offer(vector);
      }
      return all_tied_;
    });
    flush();
    Listing listing{count_, batch_, !settled, frame_.accuracy(), job_.trace()};
    for (const std::vector<Term>& vector : undecided_) {
      listing.borderline.append_row(frame_.coordinates(vector));
    }
    return listing;
  }

  void flush() {
    if (batch_.rows() > 0) sink_(std::exchange(batch_, IntegerMatrix(0, batch_.columns())));
    bits_ = 0;
  }

 private:
  void send(const IntegerVector& vector) {
    constexpr Bits kBatchBits = 1 << 20;
    batch_.append_row(vector);
    ++count_;
    bits_ += std::ssize(vector) * (64 + bit_length(vector));
    if (bits_ >= kBatchBits) flush();
  }

  Frame& frame_;
  Rational bound_;
  const VectorSink& sink_;
  Job& job_;
  Integer limit_;
  IntegerMatrix batch_;
  Bits bits_ = 0;  ///< About the size of the batch.
  std::uint64_t count_ = 0;
  std::vector<std::vector<Term>> undecided_;
  bool all_tied_ = true;
};

}  // namespace

Outcome<Listing> short_vectors(const Lattice& lattice, const Rational& bound,
                               const VectorSink& sink, const SearchOptions& options,
                               const Environment& environment) {
  std::optional<Lister> lister;
  // In a long search for few vectors, none waits for its batch to fill.
  Environment flushing = without_checkpoints(environment);
  flushing.observer.on_progress = [&](const Progress& progress) {
    if (lister) lister->flush();
    if (environment.observer.on_progress) environment.observer.on_progress(progress);
  };
  Job job(flushing);
  Listing listing;
  std::optional<Failure> failure = job.attempt([&] {
    if (bound.get_den() <= 0 || bound.get_num() < 0) {
      fail(Reason::kInvalidInput, "the bound is a squared norm, so it must not be negative");
    }
    Frame frame(lattice, {}, options, job);
    Lister& goal = lister.emplace(frame, Rational(bound.get_num()) / bound.get_den(),
                                  lattice.generators.columns(), sink, job);
    frame.search(Aim::kAll, [&](const Profile& /*profile*/) -> Goal& {
      goal.rescale();
      return goal;
    });
    listing = goal.finish();
  });
  if (failure) return *std::move(failure);
  return listing;
}

}  // namespace certlat::core
