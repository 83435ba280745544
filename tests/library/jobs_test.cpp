// Jobs behave alike on an embedded server and over loopback TCP.
#include <gmock/gmock.h>

#include <thread>

#include "certlat/client.h"
#include "certlat/embedded.h"
#include "core/reduce.h"
#include "tests/library/outcomes.h"
#include "tests/service_support/lattices.h"
#include "tests/service_support/processes.h"

namespace certlat::testing {
namespace {

using ::testing::HasSubstr;

class Jobs : public ::testing::TestWithParam<bool> {
 protected:
  std::optional<Daemon> daemon;
  const Client client =
      GetParam() ? Client({.servers = {daemon.emplace().address()}}) : Client(embedded_server());
  const IntegerMatrix rows = knapsack(8, 200, 1, 2);
  const IntegerMatrix gram = diagonal_gram(9);
  const Lattice endless{knapsack(100, 20000, 1)};
  const ReduceOptions path{.guarantee = Guarantee::kPath};
};

INSTANTIATE_TEST_SUITE_P(, Jobs, ::testing::Bool(),
                         [](const auto& test) { return test.param ? "Remote" : "Embedded"; });

TEST_P(Jobs, GiveTheCoresAnswerForEachFormAndGuarantee) {
  for (const Form& form : {Form(), Form(ExactForm{gram}), Form(OracleForm{oracle_for(gram)})}) {
    for (const Guarantee guarantee : {Guarantee::kResult, Guarantee::kPath}) {
      const ReduceOptions options{{{3, 4}, {3, 5}}, {}, guarantee, /*want_transform=*/true};
      std::size_t rounds = 0;
      std::optional<int> accuracy;
      const Reduction reduction =
          answer_of(reduce(client, {rows, form}, options,
                           {.on_round = [&](const Round&) { ++rounds; },
                            .on_accuracy_request = [&](int asked) { accuracy = asked; }}));
      EXPECT_EQ(find_fault(rows, form.index() == 0 ? IntegerMatrix::identity(9) : gram, reduction),
                "");
      EXPECT_EQ(reduction.basis, answer_of(core::reduce({rows, form}, options)).basis);
      EXPECT_EQ(reduction.guarantee, guarantee);
      EXPECT_EQ(reduction.conditions, options.conditions);
      EXPECT_EQ(reduction.accuracy, accuracy);
      EXPECT_EQ(reduction.trace.size(), rounds);
    }
  }
}

TEST_P(Jobs, Verify) {
  EXPECT_EQ(answer_of(verify(client, {{{1, 0}, {0, 2}}})).violation, std::nullopt);
  EXPECT_EQ(answer_of(verify(client, {{{2, 0}, {0, 1}}})).violation,
            (Violation{Violation::Kind::kLovasz, 1, 0}));
}

TEST_P(Jobs, TakeEmptyAndHugeMatrices) {
  EXPECT_EQ(answer_of(reduce(client, {IntegerMatrix(0, 3)})).basis, IntegerMatrix(0, 3));
  IntegerMatrix wide(1, 4000);  // 19 MiB.
  for (Integer& entry : wide.entries()) entry = Integer(-3) << 40000;
  EXPECT_TRUE(answer_of(reduce(client, {wide})).basis == wide);
}

TEST_P(Jobs, NameTheOraclesFault) {
  const auto failure_with = [&](Oracle oracle) {
    return failure_of(reduce(client, {rows, OracleForm{std::move(oracle)}}));
  };
  const Failure thrown = failure_with([](int) -> OracleReply { throw std::runtime_error("oops"); });
  EXPECT_EQ(thrown.reason, Reason::kOracleFailed);
  EXPECT_THAT(thrown.message, HasSubstr("oops"));
  EXPECT_TRUE(thrown.checkpoint);
  EXPECT_THAT(failure_with(oracle_for(diagonal_gram(3))).message, HasSubstr("3 x 3"));
  IntegerMatrix lopsided = gram;
  lopsided(0, 1) = 1;
  EXPECT_THAT(failure_with(oracle_for(lopsided)).message, HasSubstr("row 2, column 1"));
  EXPECT_EQ(failure_with([](int) { return Refusal{}; }).reason, Reason::kAccuracyLimit);
  EXPECT_EQ(failure_with(nullptr).reason, Reason::kInvalidInput);
}

TEST_P(Jobs, StopWithACheckpoint) {
  std::stop_source stop;
  std::optional<SavedWork> saved;
  const Failure failure =
      failure_of(reduce(client, endless, path,
                        {.stop = stop.get_token(),
                         .on_progress = [&](const Progress&) { stop.request_stop(); },
                         .on_checkpoint = [&](const SavedWork& work) { saved = work; }}));
  EXPECT_EQ(failure.reason, Reason::kCancelled);
  EXPECT_TRUE(failure.checkpoint.value().generators != endless.generators);
  EXPECT_TRUE(saved.value().checkpoint.generators == failure.checkpoint->generators);
  EXPECT_EQ(saved->trace.size(), failure.trace.size());

  EXPECT_EQ(failure_of(reduce(client, endless, path, {.stop = stop.get_token()})).reason,
            Reason::kCancelled);
  for (const double seconds : {0.0, 0.1}) {
    EXPECT_EQ(failure_of(reduce(client, endless, path, {.timeout = Seconds(seconds)})).reason,
              Reason::kTimeLimit);
  }
}

TEST_P(Jobs, PassOnACallbacksException) {
  const JobControl control{.on_progress = [](const Progress&) { throw std::range_error("mine"); }};
  EXPECT_THROW(reduce(client, endless, path, control), std::range_error);
}

TEST_P(Jobs, ReportHealthAndLimits) {
  EXPECT_FALSE(client.check_health());
  EXPECT_GE(answer_of(client.info()).limits.max_rows, Limits().max_rows);
}

TEST(Connections, RefuseMalformedOptions) {
  for (const char* server : {"", "host", "host:", ":1", "host:0", "host:65536", "::1:80",
                             "http://host:80", "host:80x"}) {
    EXPECT_THROW(Client({.servers = {server}}), std::invalid_argument) << server;
  }
  EXPECT_THROW(Client{ConnectOptions{}}, std::invalid_argument);
  EXPECT_THROW(Client({.servers = {"[::1]:1"}, .token = "a\nb"}), std::invalid_argument);
  EXPECT_THROW(Client({.servers = {"[::1]:1"}, .tls = TlsOptions{.authorities = "ca.pem"}}),
               std::invalid_argument);
}

TEST(Connections, NameAServersLimits) {
  const Daemon daemon({"--max-message", "64KiB"});
  const Client client({.servers = {daemon.address()}});
  for (const int bits : {1 << 20, 1 << 26}) {
    const IntegerMatrix large{{Integer(1) << bits}};
    const OracleForm oracle{[&](int) { return IntegerMatrix(large); }};
    for (const Lattice& lattice : {Lattice{large}, Lattice{{{1}, {2}}, oracle}}) {
      const Failure failure = failure_of(reduce(client, lattice));
      EXPECT_EQ(failure.reason, Reason::kSizeLimit);
      EXPECT_THAT(failure.message, HasSubstr("--max-message"));
    }
  }
}

TEST(Connections, WaitForAFullServer) {
  const Daemon daemon({"--max-running", "1", "--max-queued", "0"});
  const Client client({.servers = {daemon.address()}});
  const Lattice small{{{1, 0}, {5, 2}}};
  std::jthread holder([&](const std::stop_token& stop) {
    reduce(client, {knapsack(100, 20000, 1)}, {.guarantee = Guarantee::kPath}, {.stop = stop});
  });
  await("the first job", [&] { return daemon.has_job(); });

  const Client impatient({.servers = {daemon.address()}, .patience = Seconds(0.05)});
  EXPECT_EQ(failure_of(reduce(impatient, small)).reason, Reason::kUnavailable);
  EXPECT_EQ(failure_of(reduce(client, small, {}, {.timeout = Seconds(0.05)})).reason,
            Reason::kTimeLimit);
  const JobControl control{.on_retry = [&](const std::string&) { holder.request_stop(); }};
  EXPECT_EQ(answer_of(reduce(client, small, {}, control)).basis, (IntegerMatrix{{1, 0}, {0, 2}}));
}

}  // namespace
}  // namespace certlat::testing
