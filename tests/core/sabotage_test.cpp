#include <gtest/gtest.h>

#include "core/reducer.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

using Sabotage = std::function<void(IntegerMatrix&)>;

/// Reduces with a heuristic whose every transform, offered or final, goes through `sabotage`.
Reduction reduce_sabotaged(const IntegerMatrix& rows, const samples::Setting& setting,
                           const Sabotage& sabotage) {
  const Proposer saboteur = [&](const ProposalRequest& request, Job& job) {
    const Offer offer = [&](const std::function<IntegerMatrix()>& so_far) {
      request.offer([&] {
        IntegerMatrix transform = so_far();
        sabotage(transform);
        return transform;
      });
    };
    std::optional<Proposal> proposal =
        heuristic::propose({request.generators, request.form, request.conditions, 0, offer}, job);
    sabotage(proposal.value().transform);
    proposal->finished = false;
    return proposal;
  };
  Environment environment = setting.environment();
  environment.checkpoint_interval = {};
  environment.observer.on_checkpoint = [&](const Checkpoint& checkpoint, const Trace&) {
    EXPECT_EQ(abs(exact::determinant(exact::stacked(checkpoint.transform, checkpoint.relations))),
              1);
  };
  Job job(environment);
  const Form form;
  Reducer reducer(starting_point(rows, true), form, setting.options(), job, saboteur);
  reducer.reduce();
  return reducer.result();
}

TEST(Sabotage, ABadHeuristicCannotGetACertificate) {
  samples::Random random(23);
  const std::vector<std::pair<Sabotage, RoundEnd>> cases{
      {[](IntegerMatrix& u) {
         for (Integer& entry : u.row(5)) entry *= 2;
       },
       RoundEnd::kRejected},  // A sublattice.
      {[](IntegerMatrix& u) { std::ranges::copy(u.row(1), u.row(0).begin()); },
       RoundEnd::kRejected},
      {[](IntegerMatrix& u) { u(0, 0) += Integer(1) << 64; }, RoundEnd::kRejected},
      {[](IntegerMatrix& u) { u = IntegerMatrix(u.rows(), u.rows() + 1); }, RoundEnd::kRejected},
      {[](IntegerMatrix& u) { u = IntegerMatrix::identity(u.rows() + 1); }, RoundEnd::kRejected},
      {[](IntegerMatrix& u) { u = IntegerMatrix::identity(u.rows()); },
       RoundEnd::kProposed},  // Unreduced.
      {[&](IntegerMatrix& u) { u = random.mixed(u, 20, 3); }, RoundEnd::kProposed}};
  const IntegerMatrix rows = random.knapsack(6, 80);
  for (const samples::Setting& setting : samples::settings()) {
    if (setting.guarantee == Guarantee::kPath) continue;
    for (const auto& [sabotage, end] : cases) {
      const Reduction answer = reduce_sabotaged(rows, setting, sabotage);
      EXPECT_EQ(exact::why_wrong(answer, rows, exact::rationals(IntegerMatrix::identity(7))), "");
      EXPECT_EQ(answer.trace.at(1).end, end);
      EXPECT_GT(answer.trace.back().exchanges, 0) << "the certified loop did the work";
    }
  }
}

}  // namespace
}  // namespace certlat::core
