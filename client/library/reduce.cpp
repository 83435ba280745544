#include <algorithm>
#include <utility>
#include <vector>

#include "client/library/job.h"
#include "client/library/saved_work.h"
#include "proto/reduction.h"

namespace certlat {
namespace {

/// A reduction that may take several servers, each starting from the last one's checkpoint.
class ResumableReduction {
 public:
  ResumableReduction(const ReduceOptions& options, const JobControl& control,
                     std::optional<SavedWork> saved)
      : options_(options), control_(control), origin_(std::move(saved)) {}

  Outcome<Reduction> run(const Client& client, const Lattice& lattice) {
    v1::Start start = library::make_start(origin_ ? IntegerMatrix() : lattice.generators,
                                          lattice.form, options_.ladder);
    *start.mutable_reduce() = proto::encode(options_);
    start.mutable_reduce()->set_want_steps(control_.on_step != nullptr);
    restart(start);
    const library::TaskHooks hooks{
        .on_batch = [this](const v1::Batch& batch) { steps_.push_back(batch.steps()); },
        .on_checkpoint = [this](Checkpoint checkpoint,
                                const Trace& trace) { save(std::move(checkpoint), trace); },
        .on_restart = [this](v1::Start& again) { restart(again); },
    };
    auto outcome = library::decode_outcome(
        library::run_job(client, std::move(start), lattice.form, control_, hooks),
        [this](const v1::Result& result) { return complete(proto::decode_reduction(result)); });
    if (auto* failure = std::get_if<Failure>(&outcome)) complete(*failure);
    return outcome;
  }

 private:
  [[nodiscard]] SavedWork from_first_input(SavedWork work) const {
    if (!origin_) return work;
    return library::join(*origin_, std::move(work), options_.want_transform);
  }

  void save(Checkpoint checkpoint, const Trace& trace) {
    latest_ =
        from_first_input({std::move(checkpoint), trace, options_.guarantee, options_.conditions});
    release_steps();
    if (control_.on_checkpoint) control_.on_checkpoint(*latest_);
  }

  void restart(v1::Start& start) {
    steps_.clear();
    if (latest_) origin_ = std::exchange(latest_, std::nullopt);
    if (!origin_) return;
    *start.mutable_lattice()->mutable_generators() = proto::encode(origin_->checkpoint.generators);
    // The accuracy that was already needed will be needed again.
    int accuracy = origin_->trace.empty() ? 0 : origin_->trace.back().accuracy;
    accuracy = std::min(accuracy, options_.ladder.max_accuracy);
    start.mutable_ladder()->set_initial_accuracy(
        std::max(accuracy, options_.ladder.initial_accuracy));
  }

  // Steps are held back until they are safe: those after a lost server's last checkpoint are void.
  void release_steps() {
    for (const v1::Steps& steps : std::exchange(steps_, {})) {
      for (const Step& step : proto::decode(steps)) {
        if (control_.on_step) control_.on_step(step);
      }
    }
  }

  Reduction complete(Reduction last) {
    release_steps();
    SavedWork whole = from_first_input(
        {{std::move(last.basis), std::move(last.transform), std::move(last.relations)},
         std::move(last.trace),
         last.guarantee,
         last.conditions});
    auto& [basis, transform, relations] = whole.checkpoint;
    return {std::move(basis), std::move(transform), std::move(relations),   whole.guarantee,
            whole.conditions, last.accuracy,        std::move(whole.trace), last.block_size};
  }

  void complete(Failure& failure) {
    std::optional<SavedWork>& best = latest_ ? latest_ : origin_;
    if (!best) return;
    failure.checkpoint = std::move(best->checkpoint);
    if (failure.trace.empty()) {
      failure.trace = std::move(best->trace);
    } else if (origin_) {
      failure.trace.insert(failure.trace.begin(), origin_->trace.begin(), origin_->trace.end());
    }
  }

  const ReduceOptions& options_;
  const JobControl& control_;
  std::optional<SavedWork> origin_;  // Where the present server started, if not from the input.
  std::optional<SavedWork> latest_;  // Its last checkpoint.
  std::vector<v1::Steps> steps_;     // Its steps since then.
};

}  // namespace

Outcome<Reduction> reduce(const Client& client, const Lattice& lattice,
                          const ReduceOptions& options, const JobControl& control) {
  return ResumableReduction(options, control, std::nullopt).run(client, lattice);
}

Outcome<Reduction> resume(const Client& client, const Lattice& lattice, const SavedWork& saved,
                          const ReduceOptions& options, const JobControl& control) {
  try {
    library::check_resumable(lattice.generators, saved, options.want_transform);
  } catch (const proto::Error& error) {
    return error.failure();
  }
  return ResumableReduction(options, control, saved).run(client, lattice);
}

}  // namespace certlat
