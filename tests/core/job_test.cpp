#include <gtest/gtest.h>

#include <cfenv>

#include "core/job/team.h"
#include "core/reduce.h"
#include "core/reducer.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

void expect_valid(const Checkpoint& checkpoint, const IntegerMatrix& rows) {
  EXPECT_EQ(exact::times(checkpoint.transform, rows), checkpoint.generators);
  EXPECT_EQ(abs(exact::determinant(checkpoint.transform)), 1);
}

TEST(Job, ACancelledPathKeepsTheStepsThatItReported) {
  const IntegerMatrix rows = samples::Random(24).knapsack(12, 3000);
  std::stop_source source;
  Environment environment{.stop = source.get_token()};
  int steps = 0;
  IntegerMatrix replayed = rows;
  environment.observer.on_step = [&](const Step& step) {
    exact::replay(step, replayed);
    if (++steps == 500) source.request_stop();
  };
  const auto failure = std::get<Failure>(
      reduce({rows}, {.guarantee = Guarantee::kPath, .want_transform = true}, environment));
  EXPECT_EQ(failure.reason, Reason::kCancelled);
  EXPECT_EQ(failure.trace.back().end, RoundEnd::kStopped);
  EXPECT_NE(failure.checkpoint.value().generators, rows);
  EXPECT_EQ(failure.checkpoint.value().generators, replayed);
  expect_valid(failure.checkpoint.value(), rows);
}

TEST(Job, ACancelledHeuristicKeepsItsLastCheckpoint) {
  const IntegerMatrix rows = samples::Random(24).knapsack(12, 3000);
  std::stop_source source;
  Environment environment{.stop = source.get_token(), .checkpoint_interval = {}};
  environment.observer.on_checkpoint = [](const Checkpoint&, const Trace&) {};
  const Proposer interrupted = [&](const ProposalRequest& request, Job& job) {
    const IntegerMatrix transform =
        heuristic::propose(
            {request.generators, request.form, request.conditions, 0, [](const auto&) {}}, job)
            ->transform;
    for (bool taken = false; !taken; job.poll()) {
      request.offer([&] {
        taken = true;
        return transform;
      });
    }
    source.request_stop();
    job.poll();
    return Proposal{};
  };
  Job job(environment);
  const Form form;
  Reducer reducer(starting_point(rows, true), form, {}, job, interrupted);
  EXPECT_EQ(job.attempt([&] { reducer.reduce(); }).value().reason, Reason::kCancelled);
  expect_valid(reducer.work_so_far(), rows);
  EXPECT_EQ(exact::why_not_reduced(exact::gram(reducer.work_so_far().generators), {}), "");
}

TEST(Job, CheckpointsDoNotChangeTheAnswer) {
  const IntegerMatrix rows = samples::Random(25).knapsack(12, 1500);
  int checkpoints = 0;
  Environment environment{.checkpoint_interval = {}};
  environment.observer.on_checkpoint = [&](const Checkpoint&, const Trace&) { ++checkpoints; };
  EXPECT_EQ(samples::answer_of(reduce({rows}, {}, environment)).basis,
            samples::answer_of(reduce({rows}, {})).basis);
  EXPECT_GT(checkpoints, 0);
}

TEST(Job, APastDeadlineIsATimeLimit) {
  const IntegerMatrix rows = samples::Random(26).knapsack(5, 50);
  const auto failure =
      std::get<Failure>(reduce({rows}, {}, {.deadline = Environment::Clock::now()}));
  EXPECT_EQ(failure.reason, Reason::kTimeLimit);
  EXPECT_EQ(failure.checkpoint.value().generators, rows);
}

TEST(Job, AnotherRoundingModeIsRefused) {
  std::fesetround(FE_UPWARD);
  const Outcome<Reduction> outcome = reduce({IntegerMatrix::identity(2)}, {});
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(std::get<Failure>(outcome).reason, Reason::kInternal);
}

struct CountingBudget : ThreadBudget {
  int borrow(int wanted) override {
    most_wanted = std::max(most_wanted, wanted);
    ++lent;
    return 1;
  }
  void give_back(int count) override { lent -= count; }

  int most_wanted = 0;
  int lent = 0;
};

TEST(Team, RunsEachIndexOnceAndReturnsItsThreadsEvenAfterAnError) {
  CountingBudget budget;
  Team team(4, &budget);
  std::vector<int> visits(100);
  for (int loop = 0; loop < 50; ++loop)
    team.for_each(visits.size(), 1e9, [&](std::size_t i) { ++visits[i]; });
  EXPECT_EQ(visits, std::vector<int>(100, 50));
  EXPECT_THROW(team.for_each(100, 1e9, [](std::size_t) { throw std::range_error("task"); }),
               std::range_error);
  EXPECT_EQ(budget.most_wanted, 3);
  EXPECT_EQ(budget.lent, 0);
}

}  // namespace
}  // namespace certlat::core
