// How jobs share the threads and the memory.
#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "proto/error.h"
#include "server/jobs/job.h"
#include "tests/service_support/processes.h"

namespace certlat::server {
namespace {

using certlat::testing::await;
using Place = Scheduler::Place;

bool take_turn(Place& place, Seconds wait = proto::kForEver) {
  return place.take_turn({}, proto::after(wait));
}

template <class Action>
std::optional<Reason> reason_of(Action action) {
  try {
    action();
    return std::nullopt;
  } catch (const proto::Error& error) {
    return error.failure().reason;
  }
}

TEST(Scheduler, LendsOnlyIdleThreads) {
  Scheduler scheduler({.threads = 3});
  Place first(scheduler);
  Place second(scheduler);
  ASSERT_TRUE(take_turn(first));
  EXPECT_EQ(scheduler.borrow(5), 2);
  EXPECT_EQ(scheduler.borrow(1), 0);
  EXPECT_FALSE(take_turn(second, Seconds(0)));

  std::jthread waiter([&] { take_turn(second); });
  await("the waiter", [&] { return scheduler.load().waiting == 1; });
  scheduler.give_back(2);
  EXPECT_EQ(scheduler.borrow(5), 1);
}

TEST(Scheduler, NeverExceedsItsThreads) {
  Scheduler scheduler({.threads = 3});
  std::atomic<int> computing = 0;
  std::vector<std::jthread> jobs(12);
  for (std::jthread& job : jobs) {
    job = std::jthread([&] {
      Place place(scheduler);
      for (int turn = 0; turn < 100; ++turn) {
        take_turn(place);
        const int lent = scheduler.borrow(turn % 3);
        EXPECT_LE(computing += 1 + lent, 3);
        std::this_thread::sleep_for(Seconds(1e-5));
        computing -= 1 + lent;
        scheduler.give_back(lent);
      }
    });
  }
  jobs.clear();
  EXPECT_EQ(scheduler.load().busy_threads, 0);
}

TEST(Scheduler, RefusesJobsBeyondItsQueue) {
  Scheduler scheduler({.threads = 1, .max_running = 1, .max_queued = 1});
  const Place running(scheduler);
  std::optional<Place> queued(scheduler);
  EXPECT_EQ(reason_of([&] { const Place third(scheduler); }), Reason::kUnavailable);
  queued.reset();
  EXPECT_EQ(reason_of([&] { const Place third(scheduler); }), std::nullopt);
}

TEST(Scheduler, ServesShortJobsFirstAndQueuedOnesLast) {
  Scheduler scheduler({.threads = 2, .max_running = 1});
  Place running(scheduler);
  Place queued(scheduler);
  Place newcomer(scheduler);
  take_turn(running);
  take_turn(queued);
  std::this_thread::sleep_for(Scheduler::kShortJob * 1.01);
  running.end_turn();
  queued.end_turn();

  ASSERT_EQ(scheduler.borrow(2), 2);
  std::vector<Place*> order;
  std::vector<std::jthread> waiters;
  for (Place* place : {&queued, &running, &newcomer}) {
    waiters.emplace_back([&order, place] {
      take_turn(*place);
      order.push_back(place);
      place->end_turn();
    });
    await("the waiter", [&] { return scheduler.load().waiting == waiters.size(); });
  }
  scheduler.give_back(1);
  waiters.clear();
  EXPECT_EQ(order, (std::vector{&newcomer, &running, &queued}));
}

TEST(MemoryBudget, TellsNeverFromNotNow) {
  MemoryBudget budget(1000);
  MemoryBudget::Reservation small(budget);
  {
    MemoryBudget::Reservation large(budget);
    large.grow_to(700);
    EXPECT_EQ(reason_of([&] { small.grow_to(301); }), Reason::kUnavailable);
    EXPECT_EQ(reason_of([&] { small.grow_to(1e300); }), Reason::kSizeLimit);
    small.grow_to(300);
    large.shrink_to(100);
    EXPECT_EQ(budget.reserved(), 400);
  }
  small.grow_to(1000);
  EXPECT_EQ(budget.reserved(), 1000);
}

/// Makes and frees buffers on the job's thread, as the core does, when a round ends.
struct GreedyLink final : Link {
  [[nodiscard]] bool is_stream() const override { return true; }
  void send(const v1::ServerMessage& /*message*/) override {
    for (int k = 0; k < 10; ++k) std::vector<char>().reserve(bytes);
  }
  bool is_congested() override { return false; }
  void await_reader(const std::stop_token&, proto::Clock::time_point) override {}
  std::optional<v1::ClientMessage> ask(const v1::ServerMessage&, const std::stop_token&,
                                       proto::Clock::time_point) override {
    return std::nullopt;
  }

  std::size_t bytes = 0;
};

TEST(MemoryBudget, IsChargedForBuffersBeyondTheEstimate) {
  Engine engine({.max_memory_bytes = 100 << 20, .threads = 1});
  const auto reason_with = [&](std::size_t mebibytes) {
    v1::Start start;
    *start.mutable_lattice()->mutable_generators() = proto::encode(IntegerMatrix{{1, 0}, {5, 2}});
    start.mutable_verify();
    start.mutable_control()->set_want_progress(true);
    GreedyLink link;
    link.bytes = mebibytes << 20;
    return Job(engine, link).run(start).failure().reason();
  };
  EXPECT_EQ(reason_with(60), v1::REASON_UNSPECIFIED);
  EXPECT_EQ(reason_with(101), v1::REASON_SIZE_LIMIT);
  MemoryBudget::Reservation other(engine.memory);
  other.grow_to(50 << 20);
  EXPECT_EQ(reason_with(60), v1::REASON_UNAVAILABLE);
}

}  // namespace
}  // namespace certlat::server
