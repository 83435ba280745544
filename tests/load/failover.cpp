// Usage: failover KILLS [READ_TIMEOUT_SECONDS]
//
// Puts two replicas behind nginx with deploy/nginx.conf, all on loopback. It kills the busy one in
// each of KILLS jobs, and then runs an oracle that is slower than nginx's read timeout. Only the
// addresses and folders of the configuration change, and the timeout if one is given.
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <iostream>
#include <thread>
#include <utility>

#include "certlat/client.h"
#include "tests/service_support/lattices.h"
#include "tests/service_support/processes.h"

namespace certlat::testing {
namespace {

constexpr int kShippedReadTimeout = 60;

std::string free_address() {
  const int probe = socket(AF_INET, SOCK_STREAM, 0);
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  const bool found = bind(probe, generic, size) == 0 && getsockname(probe, generic, &size) == 0;
  close(probe);
  if (!found) throw std::runtime_error("no port is free");
  return "127.0.0.1:" + std::to_string(ntohs(address.sin_port));
}

void replace_all(std::string& text, const std::string& old, const std::string& with) {
  std::size_t at = text.find(old);
  if (at == text.npos) throw std::runtime_error("nginx.conf has no '" + old + "'");
  for (; at != text.npos; at = text.find(old, at + with.size())) text.replace(at, old.size(), with);
}

class Fleet {
 public:
  explicit Fleet(int read_timeout)
      : replicas_{Daemon(flags(read_timeout)), Daemon(flags(read_timeout))} {
    std::string config = read_text(NGINX_CONFIG);
    const std::string options = " max_fails=1 fail_timeout=2s;";
    replace_all(config, "server certlatd:50051" + options,
                "server " + replicas_[0].address() + options + " server " + replicas_[1].address() +
                    options);
    replace_all(config, "listen 50051", "listen " + address_);
    replace_all(config, "/tmp/", folder_.path / "");
    replace_all(config, "grpc_read_timeout " + std::to_string(kShippedReadTimeout),
                "grpc_read_timeout " + std::to_string(read_timeout));
    const std::string path = folder_.path / "nginx.conf";
    std::ofstream(path) << config;
    nginx_.emplace(std::vector<std::string>{"/usr/sbin/nginx", "-e", "stderr", "-c", path, "-g",
                                            "daemon off;"},
                   folder_.path / "log");
    await("nginx", [this] { return !client().check_health(); });
  }
  ~Fleet() { nginx_->end(SIGTERM); }

  [[nodiscard]] Client client() const { return Client({.servers = {address_}}); }

  /// Returns the replica, if one had a job.
  Daemon* kill_busy_replica() {
    for (Daemon& replica : replicas_) {
      if (!replica.has_job()) continue;
      replica.process().end(SIGKILL);
      return &replica;
    }
    return nullptr;
  }

 private:
  static std::vector<std::string> flags(int read_timeout) {
    if (read_timeout == kShippedReadTimeout) return {};
    return {"--heartbeat-seconds", std::to_string(read_timeout / 10.0)};
  }

  ScratchFolder folder_;
  std::array<Daemon, 2> replicas_;
  const std::string address_ = free_address();
  std::optional<Process> nginx_;
};

std::string fault_of(const Outcome<Reduction>& outcome, const IntegerMatrix& input,
                     const IntegerMatrix& gram) {
  if (const auto* failure = std::get_if<Failure>(&outcome)) return failure->message;
  return find_fault(input, gram, std::get<Reduction>(outcome));
}

/// Takes exact and oracle forms in turn, under both guarantees. Returns what went wrong.
std::string survive_kill(Fleet& fleet, unsigned seed, Seconds& longest_gap) {
  const bool exact = seed % 2 == 0;
  const IntegerMatrix input = knapsack(40, exact ? 6000 : 1500, seed, 2);
  const IntegerMatrix gram = diagonal_gram(input.columns());
  const Form form = exact ? Form(ExactForm{gram}) : OracleForm{oracle_for(gram)};
  const ReduceOptions options{.guarantee = seed % 4 < 2 ? Guarantee::kPath : Guarantee::kResult,
                              .want_transform = true};
  Daemon* victim = nullptr;
  std::optional<Round> first_round;
  std::optional<std::chrono::steady_clock::time_point> lost;
  int retries = 0;
  const auto on_checkpoint = [&](const SavedWork& saved) {
    if (victim != nullptr || saved.checkpoint.generators == input) return;
    victim = fleet.kill_busy_replica();
    first_round = saved.trace.at(0);
  };
  const auto on_progress = [&](const Progress&) {
    if (lost)
      longest_gap = std::max<Seconds>(longest_gap, std::chrono::steady_clock::now() - *lost);
    lost.reset();
  };
  const auto on_retry = [&](const std::string&) {
    if (retries++ == 0) lost = std::chrono::steady_clock::now();
  };
  const auto outcome = reduce(fleet.client(), {input, form}, options,
                              {.timeout = Seconds(120),
                               .checkpoint_interval = Seconds(0.01),
                               .on_progress = on_progress,
                               .on_checkpoint = on_checkpoint,
                               .on_retry = on_retry});
  if (victim != nullptr) victim->restart();
  if (std::string fault = fault_of(outcome, input, gram); !fault.empty()) return fault;
  if (victim == nullptr || retries == 0) return "the job ended before its replica was killed";
  const auto& reduction = std::get<Reduction>(outcome);
  if (reduction.trace[0].exchanges < first_round->exchanges) return "the trace lost its start";
  return reduction.guarantee == options.guarantee ? "" : "the guarantee changed";
}

std::string survive_slow_oracle(const Fleet& fleet, Seconds delay) {
  const IntegerMatrix input = knapsack(5, 20, 1);
  const IntegerMatrix gram = diagonal_gram(input.columns());
  const Oracle slow = [&](int accuracy) {
    std::this_thread::sleep_for(std::exchange(delay, Seconds(0)));
    return oracle_for(gram)(accuracy);
  };
  std::string broken;
  const auto outcome = reduce(fleet.client(), {input, OracleForm{slow}}, {.want_transform = true},
                              {.on_retry = [&](const std::string& why) { broken = why; }});
  return broken.empty() ? fault_of(outcome, input, gram) : "the stream broke: " + broken;
}

bool run(int kills, int read_timeout) {
  Fleet fleet(read_timeout);
  int proved = 0;
  Seconds longest_gap{0};
  for (int job = 0; job < kills; ++job) {
    const std::string fault = survive_kill(fleet, job, longest_gap);
    if (!fault.empty()) std::cout << "job " << job << ": " << fault << std::endl;
    proved += fault.empty() ? 1 : 0;
  }
  std::cout << proved << " of " << kills << " jobs were proved after a kill; the longest time from "
            << "a loss to new progress was " << longest_gap.count() << " s" << std::endl;
  const Seconds delay(read_timeout * 1.5);
  const std::string fault = survive_slow_oracle(fleet, delay);
  std::cout << "an oracle of " << delay.count() << " s behind a read timeout of " << read_timeout
            << " s: " << (fault.empty() ? "proved" : fault) << '\n';
  return proved == kills && fault.empty();
}

}  // namespace
}  // namespace certlat::testing

int main(int argc, char** argv) try {
  using namespace certlat::testing;
  if (argc < 2 || argc > 3) throw std::invalid_argument("usage: failover KILLS [READ_TIMEOUT]");
  return run(std::stoi(argv[1]), argc == 3 ? std::stoi(argv[2]) : kShippedReadTimeout) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
