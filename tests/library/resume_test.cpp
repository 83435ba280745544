// Several servers, and jobs that outlive them.
#include <gmock/gmock.h>

#include <array>
#include <csignal>

#include "certlat/embedded.h"
#include "client/library/remote.h"
#include "tests/library/outcomes.h"
#include "tests/service_support/lattices.h"
#include "tests/service_support/processes.h"

namespace certlat::testing {
namespace {

using Rows = std::vector<IntegerVector>;

Rows rows_of(const IntegerMatrix& matrix) {
  Rows rows(matrix.rows());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].assign(matrix.row(i).begin(), matrix.row(i).end());
  }
  return rows;
}

void replay(const Step& step, Rows& rows) {
  const auto at = [&](std::size_t i) { return rows.begin() + static_cast<std::ptrdiff_t>(i); };
  if (step.kind == Step::Kind::kDrop) {
    rows.erase(at(step.row));
  } else if (step.kind == Step::Kind::kMove) {
    std::rotate(at(step.other), at(step.row), at(step.row + 1));
  } else {
    for (std::size_t j = 0; j < rows[0].size(); ++j) {
      rows.at(step.row)[j] -= step.multiple * rows.at(step.other)[j];
    }
  }
}

std::uint64_t exchanges_of(const Trace& trace) {
  std::uint64_t exchanges = 0;
  for (const Round& round : trace) exchanges += round.exchanges;
  return exchanges;
}

/// A job that waits for its oracle many times, at known points, with relations early and late.
class Resume : public ::testing::Test {
 protected:
  static IntegerMatrix make_input() {
    const IntegerMatrix rows = knapsack(10, 400, 3, 2);
    IntegerMatrix input(1, rows.columns());
    for (std::size_t i = 0; i < rows.rows(); ++i) input.append_row(rows.row(i));
    return input;
  }

  /// Stops the job at the oracle's third request.
  SavedWork save(const Client& client, const ReduceOptions& asked) {
    std::stop_source stop;
    SavedWork saved;
    int requests = 0;
    reduce(client, lattice, asked,
           {.stop = stop.get_token(),
            .on_accuracy_request = [&](int) { ++requests == 3 && stop.request_stop(); },
            .on_checkpoint = [&](const SavedWork& work) { saved = work; }});
    return saved;
  }

  const IntegerMatrix input = make_input();
  const IntegerMatrix gram = diagonal_gram(11);
  const Lattice lattice{input, OracleForm{oracle_for(gram)}};
  const ReduceOptions options{.ladder = {.initial_accuracy = 4, .growth = 1.2},
                              .guarantee = Guarantee::kPath,
                              .want_transform = true};
};

TEST_F(Resume, KeepsTheTransformTheRelationsAndTheTrace) {
  const Client client(embedded_server());
  const SavedWork saved = save(client, options);
  ASSERT_GT(saved.checkpoint.relations.rows(), 0);
  ASSERT_GT(exchanges_of(saved.trace), 0);
  const Reduction whole = answer_of(resume(client, lattice, saved, options));
  EXPECT_EQ(find_fault(input, gram, whole), "");
  EXPECT_EQ(whole.relations.rows(), 3);
  EXPECT_EQ(whole.guarantee, Guarantee::kPath);
  ASSERT_GT(whole.trace.size(), saved.trace.size());
  EXPECT_EQ(whole.trace[0].seconds, saved.trace[0].seconds);

  const Failure idle = failure_of(resume(client, lattice, saved, options, {.timeout = Seconds(0)}));
  EXPECT_EQ(idle.checkpoint.value().transform, saved.checkpoint.transform);
  EXPECT_EQ(exchanges_of(idle.trace), exchanges_of(saved.trace));
}

TEST_F(Resume, ClaimsThePathOnlyIfAllOfItWasCertified) {
  const Client client(embedded_server());
  SavedWork saved = save(client, options);
  ReduceOptions looser = options;
  looser.conditions.delta = Rational(3, 4);
  EXPECT_EQ(answer_of(resume(client, lattice, saved, looser)).guarantee, Guarantee::kResult);
  saved.guarantee = Guarantee::kResult;
  EXPECT_EQ(answer_of(resume(client, lattice, saved, options)).guarantee, Guarantee::kResult);
}

TEST_F(Resume, RefusesACheckpointThatDoesNotFit) {
  const Client client(embedded_server());
  ReduceOptions plain = options;
  plain.want_transform = false;
  EXPECT_THAT(failure_of(resume(client, lattice, save(client, plain), options)).message,
              ::testing::HasSubstr("without a transform"));
  SavedWork saved = save(client, options);
  EXPECT_EQ(answer_of(resume(client, lattice, saved, plain)).transform, IntegerMatrix());
  ++saved.checkpoint.generators(0, 0);
  EXPECT_EQ(failure_of(resume(client, lattice, saved, options)).reason, Reason::kInvalidInput);
}

class Failover : public Resume {
 protected:
  void lose_server(int signal) {
    Daemon& busy = daemons[0].has_job() ? daemons[0] : daemons[1];
    busy.process().end(signal);
    busy.restart();
  }

  std::array<Daemon, 2> daemons{Daemon({"--drain-seconds", "0"}), Daemon({"--drain-seconds", "0"})};
  const Client client{{.servers = {daemons[0].address(), daemons[1].address()}}};
};

TEST_F(Failover, SurvivesKillsAndDrainsWithEachStepReportedOnce) {
  int requests = 0;
  int retries = 0;
  Rows replayed = rows_of(input);
  const auto lose_servers = [&](int) {
    if (++requests == 3 || requests == 7) lose_server(SIGKILL);
    if (requests == 5) lose_server(SIGTERM);
  };
  const Reduction whole =
      answer_of(reduce(client, lattice, options,
                       {.checkpoint_interval = Seconds(0),
                        .on_accuracy_request = lose_servers,
                        .on_checkpoint =
                            [&](const SavedWork& work) {
                              EXPECT_TRUE(replayed == rows_of(work.checkpoint.generators));
                            },
                        .on_step = [&](const Step& step) { replay(step, replayed); },
                        .on_retry = [&](const std::string&) { ++retries; }}));
  EXPECT_GE(retries, 3);
  EXPECT_EQ(find_fault(input, gram, whole), "");
  EXPECT_EQ(whole.guarantee, Guarantee::kPath);
  EXPECT_EQ(replayed, rows_of(whole.basis));
  EXPECT_EQ(whole.trace.front().accuracy, options.ladder.initial_accuracy);
}

TEST_F(Failover, StillNoticesAnOracleThatChangesItsMind) {
  int requests = 0;
  bool moved = false;
  IntegerMatrix other = gram;
  ++other(0, 0);
  const Oracle fickle = [&](int accuracy) {
    if (++requests == 3) lose_server(SIGKILL);
    return oracle_for(moved ? other : gram)(accuracy);
  };
  const JobControl control{.on_retry = [&](const std::string&) { moved = true; }};
  EXPECT_EQ(failure_of(reduce(client, {input, OracleForm{fickle}}, options, control)).reason,
            Reason::kInconsistentOracle);
}

TEST_F(Failover, GivesUpWithTheLastCheckpoint) {
  const Client impatient({.servers = {daemons[0].address()}, .patience = Seconds(0.1)});
  int requests = 0;
  const auto stop_server = [&](int) {
    if (++requests == 3) daemons[0].process().end(SIGTERM);
  };
  const Failure failure =
      failure_of(reduce(impatient, lattice, options, {.on_accuracy_request = stop_server}));
  EXPECT_EQ(failure.reason, Reason::kUnavailable);
  EXPECT_NE(failure.checkpoint.value().generators, input);
  EXPECT_GT(exchanges_of(failure.trace), 0);
  EXPECT_EQ(impatient.check_health().value().reason, Reason::kUnavailable);
}

TEST_F(Failover, SpreadsJobsOverTheAddressesOfAName) {
  const auto resolver = [&](const std::string& host, const std::string& /*port*/) {
    if (host != "fleet.test") return std::vector<std::string>();
    return std::vector{"ipv4:" + daemons[0].address(), "ipv4:" + daemons[1].address()};
  };
  const Client fleet(library::remote_servers({.servers = {"fleet.test:1"}}, resolver));
  for (int job = 0; job < 6; ++job) answer_of(reduce(fleet, {{{1}}}));
  EXPECT_EQ(daemons[0].count("job started"), 3);
  EXPECT_EQ(daemons[1].count("job started"), 3);
  daemons[0].process().end(SIGKILL);
  for (int job = 0; job < 2; ++job) answer_of(reduce(fleet, {{{1}}}));
  EXPECT_FALSE(fleet.check_health());

  const Client unknown(library::remote_servers({.servers = {"none.test:1"}}, resolver));
  EXPECT_EQ(failure_of(reduce(unknown, {{{1}}})).message, "no address was found for none.test:1");
  EXPECT_EQ(library::resolve_by_system("::1", "7"), std::vector<std::string>{"ipv6:[::1]:7"});
}

}  // namespace
}  // namespace certlat::testing
