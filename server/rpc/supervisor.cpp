#include "server/rpc/supervisor.h"

#include <malloc.h>

#include "server/jobs/machine.h"
#include "server/monitor/log.h"
#include "server/rpc/job_call.h"
#include "server/rpc/settings.h"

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

Supervisor::Supervisor(const Engine& engine)
    : engine_(engine),
      unreserved_bytes_(resident_bytes() + kBaseBytes + transit_bytes(engine.limits)),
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
  for (const auto& call : open_calls()) {
    if (!call->refuse(shutting_down())) call->interrupt(shutting_down());
  }
  await_no_calls(kHandBack, {});
}

void Supervisor::watch(const std::stop_token& stop) {
  std::uint64_t trimmed_bytes = resident_bytes();
  while (!stop.stop_requested()) {
    std::this_thread::sleep_for(kTick);
    const auto calls = open_calls();
    for (const auto& call : calls) call->tick();

    const std::uint64_t resident = resident_bytes();
    if (!calls.empty() && resident > unreserved_bytes_ + engine_.memory.reserved()) {
      guard_memory(calls);
    } else if (calls.empty() && resident > trimmed_bytes + kBaseBytes) {
      trim_heap();
      trimmed_bytes = resident_bytes();
    }
  }
}

// The process holds more than it should. Either an estimate was too low, or a message beyond the
// limit is on its way in: gRPC checks a message's size only once it has all of it, and does not
// tell whose it is. Calls with no job yet have the least to lose, so they go first.
void Supervisor::guard_memory(const std::vector<std::shared_ptr<JobCall>>& calls) const {
  trim_heap();
  const std::uint64_t resident = resident_bytes();
  if (resident <= unreserved_bytes_ + engine_.memory.reserved()) return;
  bool refused = false;
  for (const auto& call : calls) {
    refused |= call->refuse({Reason::kUnavailable,
                             "the server has no memory for more of this message; if it is within "
                             "the server's --max-message, try later"});
  }
  if (refused || resident <= unreserved_bytes_ + engine_.limits.max_memory_bytes) return;

  log(LogLevel::kWarning, "memory is over the limit", {{"resident_bytes", resident}});
  JobCall* largest = nullptr;
  for (const auto& call : calls) {
    if (largest == nullptr || call->reserved_bytes() > largest->reserved_bytes()) {
      largest = call.get();
    }
  }
  if (calls.size() == 1) {
    largest->interrupt({Reason::kSizeLimit,
                        "the job outgrew the server's memory; use one with a higher --max-memory"});
  } else {
    largest->interrupt({Reason::kUnavailable, "the server is short of memory; try later"});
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
