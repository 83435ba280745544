#include "server/rpc/supervisor.h"

#include <malloc.h>

#include "server/jobs/machine.h"
#include "server/monitor/log.h"
#include "server/rpc/job_call.h"

namespace certlat::server {
namespace {

constexpr Seconds kTick{0.05};
constexpr Seconds kHandBack{5};
constexpr std::uint64_t kBaseBytes = 32 << 20;  // Threads and buffers, which no job reserves.

/// Returns freed memory to the system.
void trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace

Supervisor::Supervisor(const Limits& limits)
    : max_resident_bytes_(resident_bytes() + kBaseBytes + limits.max_memory_bytes),
      watcher_([this](const std::stop_token& stop) { watch(stop); }) {}

void Supervisor::add(const std::shared_ptr<JobCall>& call) {
  const std::lock_guard lock(mutex_);
  calls_.insert(call);
}

void Supervisor::remove(const std::shared_ptr<JobCall>& call) {
  const std::lock_guard lock(mutex_);
  calls_.erase(call);
  if (calls_.empty()) emptied_.notify_all();
}

Failure Supervisor::shutting_down() {
  return {Reason::kUnavailable, "the server is shutting down; try another"};
}

void Supervisor::drain(Seconds grace, const std::stop_token& hurry) {
  draining_ = true;
  await_no_calls(grace, hurry);
  const Failure failure = shutting_down();
  for (const auto& call : open_calls()) call->interrupt(failure.reason, failure.message);
  await_no_calls(kHandBack, {});
}

void Supervisor::watch(const std::stop_token& stop) {
  std::uint64_t trimmed_bytes = resident_bytes();
  while (!stop.stop_requested()) {
    std::this_thread::sleep_for(kTick);
    const auto calls = open_calls();
    for (const auto& call : calls) call->tick();

    const std::uint64_t resident = resident_bytes();
    if (resident > max_resident_bytes_) {
      guard_memory(calls);
    } else if (calls.empty() && resident > trimmed_bytes + kBaseBytes) {
      trim_heap();
      trimmed_bytes = resident_bytes();
    }
  }
}

// The last defence, for when estimates prove too low: the largest job hands back its checkpoint.
void Supervisor::guard_memory(const std::vector<std::shared_ptr<JobCall>>& calls) const {
  JobCall* largest = nullptr;
  std::uint64_t largest_bytes = 0;
  int jobs = 0;
  for (const auto& call : calls) {
    const std::uint64_t bytes = call->reserved_bytes();
    jobs += bytes > 0 ? 1 : 0;
    if (bytes <= largest_bytes) continue;
    largest = call.get();
    largest_bytes = bytes;
  }
  if (largest == nullptr) return;
  trim_heap();
  const std::uint64_t resident = resident_bytes();
  if (resident <= max_resident_bytes_) return;
  log(LogLevel::kWarning, "memory is over the limit", {{"resident_bytes", resident}});
  if (jobs == 1) {
    largest->interrupt(Reason::kSizeLimit,
                       "the job outgrew the server's memory; use one with a higher --max-memory");
  } else {
    largest->interrupt(Reason::kUnavailable, "the server is short of memory; try later");
  }
}

std::vector<std::shared_ptr<JobCall>> Supervisor::open_calls() {
  const std::lock_guard lock(mutex_);
  return {calls_.begin(), calls_.end()};
}

void Supervisor::await_no_calls(Seconds wait, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  emptied_.wait_until(lock, stop, proto::after(wait), [this] { return calls_.empty(); });
}

}  // namespace certlat::server
