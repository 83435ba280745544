#pragma once

#include <grpcpp/generic/async_generic_service.h>

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "server/jobs/job.h"
#include "server/monitor/metrics.h"
#include "server/rpc/worker_pool.h"

namespace certlat::server {

class Supervisor;

/// What a call uses of its server.
struct CallResources {
  Engine& engine;
  Metrics& metrics;
  WorkerPool& workers;
  Supervisor& supervisor;
  Seconds heartbeat;
};

/// One call of Run or Solve. gRPC's threads only move bytes; a worker parses them and runs the job.
class JobCall final : public grpc::ServerGenericBidiReactor,
                      public std::enable_shared_from_this<JobCall>,
                      private Link {
 public:
  /// The supervisor keeps the call alive until gRPC is done with it.
  static JobCall* begin(const CallResources& resources, grpc::CallbackServerContext& context,
                        bool stream);
  JobCall(const CallResources& resources, grpc::CallbackServerContext& context, bool stream);

  // These four are thread-safe.

  /// Sends a heartbeat if one is due, and drops a client that is silent or does not read.
  void tick();
  /// Ends the call if its Start has not come yet, and returns whether it did.
  bool refuse(const Failure& why);
  /// Makes the job end soon, if one is running.
  void interrupt(const Failure& why);
  /// 0 unless a job is running.
  [[nodiscard]] std::uint64_t reserved_bytes();

 private:
  enum class Phase { kAwaitingStart, kRunning, kEnding, kDone };

  void OnReadDone(bool ok) override;
  void OnWriteDone(bool ok) override;
  void OnCancel() override;
  void OnDone() override;

  [[nodiscard]] bool is_stream() const override { return stream_; }
  void send(const v1::ServerMessage& message) override;
  [[nodiscard]] bool is_congested() override;
  void await_reader(const std::stop_token& stop, proto::Clock::time_point deadline) override;
  std::optional<v1::ClientMessage> ask(const v1::ServerMessage& request,
                                       const std::stop_token& stop,
                                       proto::Clock::time_point deadline) override;

  void work();
  v1::ClientMessage parse_first();
  /// Logs the job's end, and queues its last message and its status.
  void end(v1::ServerMessage last, const char* task = "none");

  // These need the mutex.
  std::optional<Failure> admit();
  void take_later_message();
  void enqueue(const grpc::ByteBuffer& bytes);
  void write_next();

  const CallResources resources_;
  grpc::CallbackServerContext& context_;
  const bool stream_;
  const std::string id_;
  const proto::Clock::time_point began_ = proto::Clock::now();
  grpc::ByteBuffer incoming_;  // gRPC's, during a read.
  grpc::ByteBuffer first_;     // The worker's, once it is admitted.

  std::mutex mutex_;
  std::condition_variable_any changed_;
  Phase phase_ = Phase::kAwaitingStart;
  std::optional<Job> job_;
  bool awaiting_reply_ = false;
  std::optional<grpc::ByteBuffer> reply_;
  bool half_closed_ = false;
  bool gone_ = false;
  std::deque<grpc::ByteBuffer> outgoing_;  // The first is being written.
  std::size_t outgoing_bytes_ = 0;
  std::optional<proto::Clock::time_point> last_write_;  // When one last began or ended.
  std::optional<grpc::Status> status_;                  // It follows the outgoing messages.
};

}  // namespace certlat::server
