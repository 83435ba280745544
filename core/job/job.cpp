#include "core/job/job.h"

#include <algorithm>
#include <cfenv>
#include <chrono>
#include <new>
#include <string>

namespace certlat::core {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{50};

}  // namespace

Job::Job(const Environment& environment)
    : environment_(environment),
      team_(environment.threads, environment.budget),
      last_poll_(Clock::now()),
      next_progress_(last_poll_ + kProgressInterval) {
  schedule_checkpoint({});
}

void Job::check() const { check(Clock::now()); }

void Job::check(Clock::time_point now) const {
  if (environment_.stop.stop_requested()) fail(Reason::kCancelled, "the job was cancelled");
  if (environment_.deadline && now >= *environment_.deadline) {
    fail(Reason::kTimeLimit, "the time limit was reached; allow more time");
  }
}

void Job::poll() {
  if (std::this_thread::get_id() != own_thread_) return check();
  last_poll_ = Clock::now();
  check(last_poll_);
  if (last_poll_ < next_progress_ || !round_start_) return;
  next_progress_ = last_poll_ + kProgressInterval;
  timed_round();
  if (environment_.observer.on_progress) environment_.observer.on_progress(progress_);
}

const Round& Job::timed_round() {
  const Clock::time_point now = Clock::now();
  progress_.round.seconds = std::chrono::duration<double>(now - round_start_.value_or(now)).count();
  return progress_.round;
}

void Job::begin_round(const Round& round) {
  if (std::fegetround() != FE_TONEAREST) {
    fail(Reason::kInternal, "the error bounds need round-to-nearest; restore the rounding mode");
  }
  progress_ = {.round = round};
  round_start_ = Clock::now();
}

void Job::end_round(RoundEnd end) {
  progress_.round.end = end;
  trace_.push_back(timed_round());
  round_start_.reset();
  if (end != RoundEnd::kStopped) checkpoint_.reset();
  if (environment_.observer.on_round) environment_.observer.on_round(trace_.back());
}

void Job::record_checkpoint(std::optional<Checkpoint> checkpoint, Clock::time_point start) {
  if (checkpoint) {
    checkpoint_ = std::move(checkpoint);
    if (environment_.observer.on_checkpoint) {
      Trace so_far = trace_;
      if (round_start_) so_far.push_back(timed_round());
      environment_.observer.on_checkpoint(*checkpoint_, so_far);
    }
  }
  schedule_checkpoint(Clock::now() - start);
}

// Checkpoints take at most a tenth of the time. Some come shortly before a deadline, because
// unverified work that has not been through one is lost when the job stops.
void Job::schedule_checkpoint(Clock::duration last_cost) {
  const Clock::time_point now = Clock::now();
  Clock::duration wait = std::chrono::years(1);
  if (environment_.observer.on_checkpoint) wait = std::min(wait, environment_.checkpoint_interval);
  if (environment_.deadline) wait = std::min(wait, (*environment_.deadline - now) / 3 * 2);
  next_checkpoint_ = now + std::max(wait, 9 * last_cost);
}

std::optional<Failure> Job::attempt(const std::function<void()>& work) {
  Failure failure;
  try {
    work();
    return std::nullopt;
  } catch (JobFailure& thrown) {
    failure = std::move(thrown.failure);
  } catch (const std::bad_alloc&) {
    failure = {Reason::kSizeLimit, "out of memory; use a smaller input or a larger machine"};
  } catch (const std::exception& error) {
    failure = {Reason::kInternal, std::string("internal error: ") + error.what()};
  }
  if (round_start_) {
    end_round(failure.reason == Reason::kNotPositive ? RoundEnd::kDisproved : RoundEnd::kStopped);
  }
  failure.trace = trace_;
  return failure;
}

}  // namespace certlat::core
