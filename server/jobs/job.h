// One job on a server: its limits, its turns and its talk with the client. It knows no gRPC.
#pragma once

#include <mutex>
#include <optional>
#include <stop_token>
#include <string>

#include "certlat/lattice.h"
#include "core/job/environment.h"
#include "proto/clock.h"
#include "proto/common.h"
#include "server/jobs/engine.h"

namespace certlat::server {

/// A job's way to its client. Only the job's thread uses it.
class Link {
 public:
  virtual ~Link() = default;

  /// False for a plain call, which takes no message but the last.
  [[nodiscard]] virtual bool is_stream() const = 0;
  /// Never waits. Messages arrive in order, unless the client is gone.
  virtual void send(const v1::ServerMessage& message) = 0;
  /// Whether the client is behind with its reading.
  [[nodiscard]] virtual bool is_congested() = 0;
  virtual void await_reader(const std::stop_token& stop, proto::Clock::time_point deadline) = 0;
  /// Returns the client's next message, or nothing on a stop or at the deadline. May throw
  /// proto::Error.
  virtual std::optional<v1::ClientMessage> ask(const v1::ServerMessage& request,
                                               const std::stop_token& stop,
                                               proto::Clock::time_point deadline) = 0;
};

/// The arguments that every function of the core takes.
struct Problem {
  Lattice lattice;
  Ladder ladder;
  core::Environment environment;
};

class Job final : private AllocationMeter {
 public:
  /// Throws proto::Error if the server is full.
  Job(Engine& engine, Link& link);

  /// Does the task on this thread, and returns the last message: a Result or a Failure.
  v1::ServerMessage run(const v1::Start& start);

  /// Gives up the job's place, and all memory but what `last` needs until the client has read it.
  void leave(const v1::ServerMessage& last);

  /// Makes the job end soon, for this reason unless it has one already. Thread-safe.
  void interrupt(Reason reason, const std::string& message);

  [[nodiscard]] std::uint64_t reserved_bytes() const { return memory_.bytes(); }

  // The rest is for tasks and links, on the job's thread. What can fail throws proto::Error.

  /// Checks the lattice and the ladder against the limits, reserves memory, and reads them. The
  /// environment reports to the client and shares the threads.
  Problem prepare(const v1::Start& start, bool with_transform);

  /// Checks a further input of a task against the limits, reserves memory for it, and reads it.
  IntegerMatrix read(const v1::Matrix& matrix, const std::string& name);

  /// Adds to the job's memory until it ends.
  void reserve(double bytes);
  /// Makes room for parsing a message, until the next one.
  void reserve_for_message(std::uint64_t message_bytes);

  /// Sends part of the output, waiting if the client is behind. Needs is_stream().
  void send(v1::Batch batch);
  [[nodiscard]] bool is_stream() const { return link_.is_stream(); }
  /// The one that the client used.
  [[nodiscard]] proto::Encoding encoding() const { return encoding_; }

 private:
  Outcome<v1::Result> attempt(const v1::Start& start);
  void set_deadline(const v1::Control& control);
  Ladder limit_ladder(const v1::Ladder& message);
  core::Environment make_environment(const v1::Control& control, const Ladder& ladder);
  OracleReply consult_oracle(int accuracy);
  IntegerMatrix read_answer(const v1::GramAnswer& answer, int accuracy);
  void reserve_for_precision(double precision);
  void update_reservation();
  bool try_reservation();
  bool charge(std::size_t bytes) override;
  void refund(std::size_t bytes) override;
  void deliver(const v1::ServerMessage& message);
  bool take_turn();
  void explain(Failure& failure);

  Engine& engine_;
  Link& link_;
  const proto::Clock::time_point arrival_ = proto::Clock::now();
  std::optional<Scheduler::Place> place_;
  MemoryBudget::Reservation memory_;
  JobSize size_;
  std::uint64_t message_bytes_ = 0;
  std::uint64_t buffer_bytes_ = 0;  // As metered.
  proto::Encoding encoding_ = proto::Encoding::kBinary;
  proto::Clock::time_point deadline_;
  // Which of the server's limits are lower than the client's.
  bool time_is_capped_ = false;
  bool precision_is_capped_ = false;
  bool accuracy_is_capped_ = false;

  std::stop_source stop_;
  std::mutex mutex_;
  std::optional<Failure> interruption_;  // Guarded by the mutex.
};

}  // namespace certlat::server
