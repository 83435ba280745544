// Usage: soak CLIENTS JOBS [SECONDS_THAT_THE_SERVER_WAITS_FOR_AN_ORACLE]
//
// Starts certlatd on loopback and sends it mixed jobs, each client over its own connection. A tenth
// are cancelled, malformed or silent. Fails on a wrong answer, a lost job or growing memory.
#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>
#include <mutex>
#include <thread>

#include "certlat/client.h"
#include "core/reduce.h"
#include "tests/service_support/lattices.h"
#include "tests/service_support/processes.h"

namespace certlat::testing {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kOracleSeconds = 4;
constexpr unsigned kSamples = 61;

/// A job, and its answer as checked in exact arithmetic.
struct Sample {
  Lattice lattice;
  ReduceOptions options;
  Reduction answer;
};

Sample make_sample(unsigned seed) {
  const std::size_t size = 4 + seed % 23;
  const IntegerMatrix gram =
      seed % 3 == 0 ? IntegerMatrix::identity(size + 1) : diagonal_gram(size + 1);
  Sample sample{
      {knapsack(size, static_cast<int>(30 + 5 * seed), seed, seed % 4)},
      {.guarantee = seed % 2 == 0 ? Guarantee::kResult : Guarantee::kPath, .want_transform = true}};
  if (seed % 3 == 1) sample.lattice.form = ExactForm{gram};
  if (seed % 3 == 2) sample.lattice.form = OracleForm{oracle_for(gram)};
  sample.answer = std::get<Reduction>(core::reduce(sample.lattice, sample.options));
  const std::string fault = find_fault(sample.lattice.generators, gram, sample.answer);
  if (!fault.empty()) throw std::runtime_error(fault);
  return sample;
}

/// Each kind of job returns what went wrong, or nothing.
using Fault = std::optional<std::string>;

template <class Answer>
Fault expect_failure(const Outcome<Answer>& outcome, Reason reason) {
  const auto* failure = std::get_if<Failure>(&outcome);
  if (failure == nullptr) return "it should have failed";
  return failure->reason == reason ? Fault() : failure->message;
}

Fault reduce_sample(const Client& client, const Sample& sample) {
  const auto outcome = reduce(client, sample.lattice, sample.options);
  if (const auto* failure = std::get_if<Failure>(&outcome)) return failure->message;
  const auto& got = std::get<Reduction>(outcome);
  const bool right = got.basis == sample.answer.basis && got.transform == sample.answer.transform &&
                     got.relations == sample.answer.relations;
  return right ? Fault() : "a wrong answer";
}

Fault verify_sample(const Client& client, const Sample& sample, bool reduced) {
  const auto outcome = verify(
      client, {reduced ? sample.answer.basis : sample.lattice.generators, sample.lattice.form});
  if (const auto* failure = std::get_if<Failure>(&outcome)) return failure->message;
  return std::get<Verification>(outcome).violation.has_value() != reduced ? Fault()
                                                                          : "a wrong verdict";
}

Fault cancel(const Client& client, bool mid_job) {
  static const Lattice endless{knapsack(60, 10000, 1)};
  std::stop_source stop;
  if (!mid_job) stop.request_stop();
  const JobControl control{.stop = stop.get_token(),
                           .on_progress = [&](const Progress&) { stop.request_stop(); }};
  return expect_failure(reduce(client, endless, {.guarantee = Guarantee::kPath}, control),
                        Reason::kCancelled);
}

Fault send_malformed(const Client& client, const Sample& sample, bool too_large) {
  if (too_large)
    return expect_failure(reduce(client, {IntegerMatrix(1 << 30, 0)}), Reason::kSizeLimit);
  return expect_failure(reduce(client, {sample.lattice.generators, ExactForm{diagonal_gram(2)}}),
                        Reason::kInvalidInput);
}

/// The oracle does not answer until the server has given up on it.
Fault fall_silent(const Client& client, Seconds limit) {
  const Oracle silent = [limit](int) {
    std::this_thread::sleep_for(1.5 * limit);
    return Refusal{};
  };
  return expect_failure(reduce(client, {{{1, 0}, {5, 2}}, OracleForm{silent}}), Reason::kTimeLimit);
}

Fault run_job(const Client& client, int number, const Sample& sample, Seconds oracle_limit) {
  const bool variant = number / 30 % 2 == 0;
  if (number % 30 == 0) return fall_silent(client, oracle_limit);
  if (number % 30 == 10) return cancel(client, variant);
  if (number % 30 == 20) return send_malformed(client, sample, variant);
  if (number % 10 == 5) return verify_sample(client, sample, variant);
  return reduce_sample(client, sample);
}

/// The median of the server's memory in each fifth of the run.
std::vector<double> fifths(std::vector<double> mebibytes) {
  std::vector<double> medians;
  const auto length = std::ssize(mebibytes) / 5;
  for (auto first = mebibytes.begin(); medians.size() < 5; first += length) {
    std::nth_element(first, first + length / 2, first + length);
    medians.push_back(first[length / 2]);
  }
  return medians;
}

bool soak(int clients, int jobs, int oracle_seconds) {
  std::vector<Sample> samples;
  for (unsigned seed = 0; seed < kSamples; ++seed) samples.push_back(make_sample(seed));
  Daemon daemon({"--max-oracle-seconds", std::to_string(oracle_seconds)});

  std::atomic<int> next = 0;
  std::atomic<int> faults = 0;
  std::vector<double> mebibytes(jobs);
  std::mutex output;
  const auto began = Clock::now();
  std::vector<std::jthread> threads(clients);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      const Client client({.servers = {daemon.address()}});
      await("the server", [&] { return !client.check_health(); });
      for (int job = next++; job < jobs; job = next++) {
        const Fault fault = run_job(client, job, samples[job % kSamples], Seconds(oracle_seconds));
        mebibytes[job] = daemon.process().resident_mebibytes();
        if (!fault) continue;
        ++faults;
        const std::lock_guard lock(output);
        std::cout << "job " << job << ": " << *fault << '\n';
      }
    });
  }
  threads.clear();
  const Seconds took = Clock::now() - began;

  const int status = daemon.process().end(SIGTERM);
  const int unfinished = daemon.count("job started") - daemon.count("job ended");
  const std::vector<double> memory = fifths(mebibytes);
  std::cout << jobs << " jobs from " << clients << " clients in " << took.count()
            << " s: " << faults << " wrong or lost\nserver's MiB in each fifth of the run:";
  for (const double median : memory) std::cout << ' ' << median;
  std::cout << '\n';
  if (status != 0) std::cout << "the server ended with status " << status << '\n' << daemon.log();
  const bool flat = memory[4] < 1.2 * memory[1] + 16;
  return faults == 0 && unfinished <= 0 && status == 0 && flat;
}

}  // namespace
}  // namespace certlat::testing

int main(int argc, char** argv) try {
  using namespace certlat::testing;
  if (argc < 3 || argc > 4 || std::stoi(argv[1]) < 1 || std::stoi(argv[2]) < 5) {
    throw std::invalid_argument("usage: soak CLIENTS JOBS [SECONDS], with at least 5 jobs");
  }
  const int oracle_seconds = argc == 4 ? std::stoi(argv[3]) : kOracleSeconds;
  return soak(std::stoi(argv[1]), std::stoi(argv[2]), oracle_seconds) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
