#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <thread>
#include <unordered_set>
#include <vector>

#include "certlat/outcome.h"
#include "server/jobs/engine.h"

namespace certlat::server {

class JobCall;

/// Holds the open job calls, keeps their timers, watches the process's real memory, and drains.
/// Thread-safe.
class Supervisor {
 public:
  explicit Supervisor(const Engine& engine);

  void add(const std::shared_ptr<JobCall>& call);
  void remove(const std::shared_ptr<JobCall>& call);

  /// Refuses new jobs, and gives the others `grace`, or until `hurry`, to finish. The rest are
  /// told to hand back a checkpoint, and have a few seconds to do so.
  void drain(Seconds grace, const std::stop_token& hurry);
  [[nodiscard]] bool is_draining() const { return draining_; }
  static Failure shutting_down();

 private:
  void watch(const std::stop_token& stop);
  void guard_memory(const std::vector<std::shared_ptr<JobCall>>& calls) const;
  std::vector<std::shared_ptr<JobCall>> open_calls();
  void await_no_calls(Seconds wait, const std::stop_token& stop);

  const Engine& engine_;
  const std::uint64_t unreserved_bytes_;  // What the process may hold beside its jobs.
  std::atomic<bool> draining_ = false;
  std::mutex mutex_;
  std::condition_variable_any emptied_;
  std::unordered_set<std::shared_ptr<JobCall>> calls_;
  std::jthread watcher_;
};

}  // namespace certlat::server
