// All that the core sees of the outside, apart from the oracle.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>

#include "certlat/outcome.h"
#include "certlat/trace.h"
#include "core/arithmetic/instruction_set.h"
#include "core/job/thread_budget.h"

namespace certlat::core {

/// Each callback is optional, runs on the job's own thread, and may block to hold the job back.
struct Observer {
  /// About every 50 ms of work.
  std::function<void(const Progress&)> on_progress;
  std::function<void(const Round&)> on_round;
  /// About every `checkpoint_interval`, with the trace so far, the running round included.
  std::function<void(const Checkpoint&, const Trace&)> on_checkpoint;
  /// Every operation, under Guarantee::kPath only.
  std::function<void(const Step&)> on_step;
};

struct Environment {
  using Clock = std::chrono::steady_clock;

  std::stop_token stop;
  std::optional<Clock::time_point> deadline;
  Observer observer;
  Clock::duration checkpoint_interval = std::chrono::seconds(10);
  /// The most threads that the job uses, its own included. The answer does not depend on it.
  int threads = 1;
  /// Where the other threads come from; with none, they are simply taken.
  ThreadBudget* budget = nullptr;
  InstructionSet instruction_set = best_instruction_set();
};

}  // namespace certlat::core
