// One running job: its clock, its trace, its checkpoints and its threads.
#pragma once

#include <functional>
#include <optional>
#include <thread>
#include <utility>

#include "certlat/outcome.h"
#include "certlat/trace.h"
#include "core/job/environment.h"
#include "core/job/failure.h"
#include "core/job/team.h"

namespace certlat::core {

/// Only `check`, `poll` and `environment` may be called from the team's other threads.
class Job {
 public:
  explicit Job(const Environment& environment);

  [[nodiscard]] const Environment& environment() const { return environment_; }
  Team& team() { return team_; }

  /// Throws JobFailure if the job is cancelled or out of time. It costs one look at the clock.
  void check() const;
  /// As `check`, and on the job's own thread it sends the progress if that is due.
  void poll();
  /// The running round and how far it is, for the work to fill in.
  Progress& progress() { return progress_; }

  void begin_round(const Round& round);
  void end_round(RoundEnd end);
  [[nodiscard]] const Trace& trace() const { return trace_; }

  /// If a checkpoint is due, makes one and sends it. `make` may decline.
  template <class Make>
  void offer_checkpoint(const Make& make) {
    if (last_poll_ < next_checkpoint_) return;
    const Clock::time_point start = Clock::now();
    record_checkpoint(make(), start);
  }
  /// The last checkpoint made in the running round, or in the round that failed.
  std::optional<Checkpoint>& checkpoint() { return checkpoint_; }

  /// Runs `work`. If that throws, returns the failure, with the trace.
  std::optional<Failure> attempt(const std::function<void()>& work);

 private:
  using Clock = Environment::Clock;

  void check(Clock::time_point now) const;
  const Round& timed_round();
  void record_checkpoint(std::optional<Checkpoint> checkpoint, Clock::time_point start);
  void schedule_checkpoint(Clock::duration last_cost);

  const Environment& environment_;
  std::thread::id own_thread_ = std::this_thread::get_id();
  Team team_;
  Trace trace_;
  Progress progress_;
  std::optional<Checkpoint> checkpoint_;
  std::optional<Clock::time_point> round_start_;
  Clock::time_point last_poll_;
  Clock::time_point next_progress_;
  Clock::time_point next_checkpoint_;
};

}  // namespace certlat::core
