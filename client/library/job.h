// What every task of the client library does: send a job, serve its oracle, report, and retry.
#pragma once

#include <functional>

#include "certlat/client.h"
#include "proto/common.h"

namespace certlat::library {

/// The part of a job that depends on its task. Each is optional. They may throw: proto::Error ends
/// the job as a fault of the server, and anything else passes to the caller.
struct TaskHooks {
  std::function<void(const v1::Batch&)> on_batch;
  /// Each checkpoint, a Failure's included, with the trace up to it. Both count from the latest
  /// Start. Without this hook, none is asked for.
  std::function<void(Checkpoint, const Trace&)> on_checkpoint;
  /// The job is about to be sent again. Forget what it will repeat, or change where it starts.
  std::function<void(v1::Start&)> on_restart;
};

/// A Start with no task yet.
v1::Start make_start(const IntegerMatrix& generators, const Form& form, const Ladder& ladder);

/// Runs `start` to its end. The trace, and a Failure's checkpoint, count from the latest Start.
Outcome<v1::Result> run_job(const Client& client, v1::Start start, const Form& form,
                            const JobControl& control, const TaskHooks& hooks = {});

/// The Failure of a job whose server sent something malformed.
Failure malformed_reply(const proto::Error& error);

/// Turns the outcome of run_job() into a task's own.
template <class Decode>
auto decode_outcome(Outcome<v1::Result> outcome, Decode decode)
    -> Outcome<decltype(decode(v1::Result()))> {
  if (auto* failure = std::get_if<Failure>(&outcome)) return std::move(*failure);
  try {
    return decode(std::get<v1::Result>(outcome));
  } catch (const proto::Error& error) {
    return malformed_reply(error);
  }
}

}  // namespace certlat::library
