#include "certlat/embedded.h"

#include <climits>

#include "proto/transport.h"
#include "server/jobs/job.h"
#include "server/jobs/machine.h"

namespace certlat {
namespace {

/// Hands each message straight to the client's listener.
class DirectLink final : public server::Link {
 public:
  explicit DirectLink(const Transport::Listener& listener) : listener_(listener) {}

  [[nodiscard]] bool is_stream() const override { return true; }
  void send(const v1::ServerMessage& message) override { listener_(message); }
  [[nodiscard]] bool is_congested() override { return false; }
  void await_reader(const std::stop_token& /*stop*/,
                    proto::Clock::time_point /*deadline*/) override {}

  std::optional<v1::ClientMessage> ask(const v1::ServerMessage& request,
                                       const std::stop_token& /*stop*/,
                                       proto::Clock::time_point /*deadline*/) override {
    return listener_(request);
  }

 private:
  const Transport::Listener& listener_;
};

class EmbeddedServer final : public Transport {
 public:
  explicit EmbeddedServer(const Limits& limits) : engine_(limits) {}

  Ending run(const v1::ClientMessage& start, const Listener& listener,
             const std::stop_token& stop) override {
    DirectLink link(listener);
    server::Job job(engine_, link);
    const std::stop_callback cancel(
        stop, [&job] { job.interrupt(Reason::kCancelled, "the job was cancelled"); });
    return {job.run(start.start())};
  }

  // A job that finds no memory waits for the caller's other jobs, which do end.
  [[nodiscard]] Seconds patience() const override { return proto::kForEver; }

  Outcome<ServerInfo> info(Seconds /*timeout*/) override { return engine_.info(); }
  std::optional<Failure> check_health(Seconds /*timeout*/) override { return std::nullopt; }

 private:
  server::Engine engine_;
};

}  // namespace

std::shared_ptr<Transport> embedded_server(int threads) {
  constexpr std::uint64_t kNoLimit = INT_MAX;
  return std::make_shared<EmbeddedServer>(Limits{
      .max_rows = kNoLimit,
      .max_columns = kNoLimit,
      .max_entry_bits = kNoLimit,
      .max_accuracy = kNoLimit,
      .max_precision = kNoLimit,
      .max_message_bytes = kNoLimit,
      .max_memory_bytes = server::usable_memory_bytes(),
      .threads = threads > 0 ? static_cast<std::uint64_t>(threads) : server::usable_processors(),
      .max_running = kNoLimit,
      .max_queued = 0,
      .max_job_time = Seconds(0),
      .max_oracle_wait = Seconds(0),
      .max_client_wait = Seconds(0),
  });
}

}  // namespace certlat
