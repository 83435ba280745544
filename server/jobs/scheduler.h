#pragma once

#include <condition_variable>
#include <cstddef>
#include <list>
#include <mutex>
#include <stop_token>

#include "certlat/limits.h"
#include "core/job/thread_budget.h"
#include "proto/clock.h"

namespace certlat::server {

/// Shares the server's threads among its jobs. Each job has a thread of the system to itself, but
/// computes only during its turns. Threads that no job waits for are lent to those that run.
///
/// A job is short until it has computed for kShortJob. When both kinds wait, short and long jobs
/// get half of the time each, so neither starves the other. The oldest `max_running` long jobs
/// take turns; later ones run only when none of those wants to.
class Scheduler final : public core::ThreadBudget {
 public:
  static constexpr Seconds kShortJob{0.25};

  /// One admitted job. Only its own thread uses it.
  class Place {
   public:
    /// Throws proto::Error with kUnavailable if the scheduler is full.
    explicit Place(Scheduler& scheduler);
    Place(const Place&) = delete;
    Place& operator=(const Place&) = delete;
    ~Place();

    /// Ends the job's turn, if it has one, and waits for its next. Returns false, without a turn,
    /// on a stop or at the deadline.
    bool take_turn(const std::stop_token& stop, proto::Clock::time_point deadline);
    void end_turn();

   private:
    friend Scheduler;
    [[nodiscard]] bool is_short() const { return used_ < kShortJob; }

    Scheduler& scheduler_;
    std::condition_variable_any granted_;
    bool waiting_ = false;
    bool running_ = false;
    proto::Clock::time_point since_;  // The start of this wait or this turn.
    Seconds used_{0};
  };

  struct Load {
    std::size_t jobs = 0;
    std::size_t waiting = 0;  ///< Jobs that would compute if they had a thread.
    int busy_threads = 0;
  };

  explicit Scheduler(const Limits& limits);

  int borrow(int wanted) override;
  void give_back(int count) override;
  [[nodiscard]] Load load() const;

 private:
  // These three need the mutex.
  void release(Place& place);
  void grant_free_threads();
  [[nodiscard]] Place* next() const;

  const int threads_;
  const std::size_t max_running_;
  const std::size_t max_jobs_;
  mutable std::mutex mutex_;
  std::list<Place*> places_;  // Oldest first.
  int free_threads_;          // Positive only while no job waits.
  Seconds lead_of_long_jobs_{0};
};

}  // namespace certlat::server
