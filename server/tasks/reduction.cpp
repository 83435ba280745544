#include "server/tasks/reduction.h"

#include <utility>

#include "core/reduce.h"
#include "core/verify.h"
#include "proto/reduction.h"

namespace certlat::server {
namespace {

/// Sends a job's steps in batches, and always before the checkpoint that they lead to.
class StepSender {
 public:
  explicit StepSender(Job& job) : job_(job) {}

  void observe(core::Observer& observer) {
    observer.on_step = [this](const Step& step) { add(step); };
    if (!observer.on_checkpoint) return;
    observer.on_checkpoint = [this, send = observer.on_checkpoint](const Checkpoint& checkpoint,
                                                                   const Trace& trace) {
      flush();
      send(checkpoint, trace);
    };
  }

  void flush() {
    if (batch_.has_steps()) job_.send(std::exchange(batch_, {}));
  }

 private:
  static constexpr std::size_t kBatchBytes = 1 << 16;

  void add(const Step& step) {
    v1::Steps& steps = *batch_.mutable_steps();
    proto::append(step, job_.encoding(), steps);
    const v1::Integers& multiples = steps.multiples();
    if (4 * steps.kinds_size() + multiples.data().size() + multiples.decimal().size() >
        kBatchBytes) {
      flush();
    }
  }

  Job& job_;
  v1::Batch batch_;
};

}  // namespace

Outcome<v1::Result> run_reduce(const v1::Start& start, Job& job) {
  const v1::ReduceTask& task = start.reduce();
  if (task.want_steps() && !job.is_stream()) {
    return Failure{Reason::kInvalidInput, "steps need the call Run"};
  }
  Problem problem = job.prepare(start, task.want_transform());
  StepSender steps(job);
  if (task.want_steps()) steps.observe(problem.environment.observer);
  auto outcome =
      core::reduce(problem.lattice, proto::decode(task, problem.ladder), problem.environment);
  steps.flush();
  if (auto* failure = std::get_if<Failure>(&outcome)) return std::move(*failure);
  return proto::encode(std::get<Reduction>(outcome), job.encoding());
}

Outcome<v1::Result> run_verify(const v1::Start& start, Job& job) {
  const Problem problem = job.prepare(start, /*with_transform=*/false);
  const VerifyOptions options{proto::decode(start.verify().conditions()), problem.ladder};
  auto outcome = core::verify(problem.lattice, options, problem.environment);
  if (auto* failure = std::get_if<Failure>(&outcome)) return std::move(*failure);
  return proto::encode(std::get<Verification>(outcome));
}

}  // namespace certlat::server
