#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "core/job/thread_budget.h"

namespace certlat::core {

/// The threads of one job. They start with the first parallel loop, and sleep between loops.
class Team {
 public:
  using Body = std::function<void(std::size_t)>;

  /// `threads` counts the caller. `budget` may be null.
  Team(int threads, ThreadBudget* budget) : threads_(threads), budget_(budget) {}

  /// Calls body(i) for each i < count, in any order and on any thread, and rethrows the first
  /// exception. `cost` estimates the whole loop in nanoseconds: a short one stays on this thread,
  /// as does a loop within a loop.
  void for_each(std::size_t count, double cost, const Body& body);

 private:
  void serve(const std::stop_token& stop);
  void work();

  int threads_;
  ThreadBudget* budget_;

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::atomic<int> openings_ = 0;  ///< Helpers that may still join the running loop.
  std::atomic<int> helping_ = 0;
  std::exception_ptr error_;

  std::atomic<const Body*> body_ = nullptr;
  std::size_t count_ = 0;
  std::atomic<std::size_t> next_ = 0;

  std::vector<std::jthread> helpers_;  // Last, so that they end before the rest is destroyed.
};

}  // namespace certlat::core
