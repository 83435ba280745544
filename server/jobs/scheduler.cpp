#include "server/jobs/scheduler.h"

#include <algorithm>
#include <string>

#include "proto/error.h"

namespace certlat::server {
namespace {

/// Time that one kind of job had while the other did not want it is soon forgotten.
constexpr Seconds kMaxLead{0.1};

}  // namespace

Scheduler::Place::Place(Scheduler& scheduler) : scheduler_(scheduler) {
  const std::lock_guard lock(scheduler_.mutex_);
  if (scheduler_.places_.size() >= scheduler_.max_jobs_) {
    throw proto::Error(Reason::kUnavailable, "the server is full, with " +
                                                 std::to_string(scheduler_.max_jobs_) +
                                                 " jobs running or queued; try later");
  }
  scheduler_.places_.push_back(this);
}

Scheduler::Place::~Place() {
  const std::lock_guard lock(scheduler_.mutex_);
  scheduler_.release(*this);
  scheduler_.places_.remove(this);
  scheduler_.grant_free_threads();
}

bool Scheduler::Place::take_turn(const std::stop_token& stop, proto::Clock::time_point deadline) {
  std::unique_lock lock(scheduler_.mutex_);
  scheduler_.release(*this);
  waiting_ = true;
  since_ = proto::Clock::now();
  scheduler_.grant_free_threads();
  granted_.wait_until(lock, stop, deadline, [this] { return running_; });
  waiting_ = false;
  return running_;
}

void Scheduler::Place::end_turn() {
  const std::lock_guard lock(scheduler_.mutex_);
  scheduler_.release(*this);
  scheduler_.grant_free_threads();
}

Scheduler::Scheduler(const Limits& limits)
    : threads_(static_cast<int>(limits.threads)),
      max_running_(limits.max_running),
      max_jobs_(limits.max_running + limits.max_queued),
      free_threads_(threads_) {}

int Scheduler::borrow(int wanted) {
  const std::lock_guard lock(mutex_);
  const int lent = std::clamp(wanted, 0, free_threads_);
  free_threads_ -= lent;
  return lent;
}

void Scheduler::give_back(int count) {
  const std::lock_guard lock(mutex_);
  free_threads_ += count;
  grant_free_threads();
}

Scheduler::Load Scheduler::load() const {
  const std::lock_guard lock(mutex_);
  Load load{.jobs = places_.size(), .busy_threads = threads_ - free_threads_};
  for (const Place* place : places_) load.waiting += place->waiting_ ? 1 : 0;
  return load;
}

void Scheduler::release(Place& place) {
  if (!place.running_) return;
  const Seconds turn = proto::Clock::now() - place.since_;
  place.used_ += turn;
  lead_of_long_jobs_ =
      std::clamp(lead_of_long_jobs_ + (place.is_short() ? -turn : turn), -kMaxLead, kMaxLead);
  place.running_ = false;
  ++free_threads_;
}

void Scheduler::grant_free_threads() {
  while (free_threads_ > 0) {
    Place* place = next();
    if (place == nullptr) return;
    --free_threads_;
    place->waiting_ = false;
    place->running_ = true;
    place->since_ = proto::Clock::now();
    place->granted_.notify_one();
  }
}

Scheduler::Place* Scheduler::next() const {
  Place* short_job = nullptr;
  Place* long_job = nullptr;
  std::size_t long_jobs = 0;
  for (Place* place : places_) {
    const bool queued = !place->is_short() && ++long_jobs > max_running_;
    if (!place->waiting_) continue;
    Place*& best = place->is_short() ? short_job : long_job;
    if (best == nullptr || (!queued && place->since_ < best->since_)) best = place;
  }
  const bool short_first = long_job == nullptr || lead_of_long_jobs_ >= Seconds(0);
  return short_job != nullptr && short_first ? short_job : long_job;
}

}  // namespace certlat::server
