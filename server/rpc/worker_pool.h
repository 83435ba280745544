#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace certlat::server {

/// Starts each piece of work at once, on a new thread if none is idle. The scheduler bounds how
/// many there are, and how many of them compute. The destructor waits for all work.
class WorkerPool {
 public:
  /// Thread-safe. Throws std::system_error if a thread is needed and cannot be had.
  void run(std::function<void()> work);

 private:
  void serve(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::deque<std::function<void()>> pending_;
  std::size_t idle_ = 0;  // Threads with no work of their own, in hand or pending.
  std::vector<std::jthread> threads_;
};

}  // namespace certlat::server
