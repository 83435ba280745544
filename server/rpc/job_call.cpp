#include "server/rpc/job_call.h"

#include <array>
#include <atomic>
#include <cctype>
#include <cinttypes>
#include <cstdio>
#include <random>
#include <utility>

#include "proto/rpc.h"
#include "server/monitor/log.h"
#include "server/rpc/handover.h"
#include "server/rpc/supervisor.h"
#include "server/tasks/dispatch.h"

namespace certlat::server {
namespace {

using proto::Clock;
using proto::Error;

constexpr std::size_t kCongestedBytes = 1 << 16;
constexpr std::size_t kMaxCancelBytes = 1 << 10;
constexpr std::size_t kMaxStatusBytes = 600;  // Escaping may triple it, and proxies allow little.

/// Distinct within a process, and most likely across a fleet.
std::string next_job_id() {
  static std::atomic<std::uint64_t> next = std::uint64_t{std::random_device()()} << 32;
  std::array<char, 17> text{};
  std::snprintf(text.data(), text.size(), "%016" PRIx64, next++);
  return text.data();
}

/// "proved", or a reason such as "time_limit".
std::string outcome_name(const v1::ServerMessage& last) {
  if (last.has_result()) return "proved";
  std::string name = v1::Reason_Name(last.failure().reason()).substr(sizeof "REASON");
  for (char& c : name) c = static_cast<char>(std::tolower(c));
  return name;
}

Error too_large_to_send() {
  return {Reason::kSizeLimit,
          "the job's output is over 2 GiB, the most for a message; use an embedded server"};
}

}  // namespace

JobCall::JobCall(const CallResources& resources, grpc::CallbackServerContext& context, bool stream)
    : resources_(resources), context_(context), stream_(stream), id_(next_job_id()) {}

JobCall* JobCall::begin(const CallResources& resources, grpc::CallbackServerContext& context,
                        bool stream) {
  const auto call = std::make_shared<JobCall>(resources, context, stream);
  note_handed_over(call.get());
  context.AddInitialMetadata(proto::kJobHeader, call->id_);
  call->StartRead(&call->incoming_);
  resources.supervisor.add(call);
  return call.get();
}

void JobCall::OnReadDone(bool ok) {
  note_taken_over(this);
  std::unique_lock lock(mutex_);
  half_closed_ = !ok;
  if (phase_ == Phase::kAwaitingStart) {
    if (const auto refusal = admit()) {
      phase_ = Phase::kEnding;
      lock.unlock();
      end(proto::encode(*refusal));
      return;
    }
    phase_ = Phase::kRunning;
  } else if (phase_ == Phase::kRunning && ok) {
    take_later_message();
  }
  changed_.notify_all();
  if (phase_ == Phase::kRunning && ok && stream_) StartRead(&incoming_);
}

std::optional<Failure> JobCall::admit() {
  if (half_closed_) {
    return Failure{Reason::kInvalidInput,
                   "the call ended before Start, or Start was beyond the server's --max-message"};
  }
  if (resources_.supervisor.is_draining()) return Supervisor::shutting_down();
  first_.Swap(&incoming_);
  try {
    job_.emplace(resources_.engine, static_cast<Link&>(*this));
    resources_.workers.run([self = shared_from_this()] { self->work(); });
    return std::nullopt;
  } catch (const Error& error) {
    return error.failure();
  } catch (const std::system_error&) {
    job_.reset();
    return Failure{Reason::kUnavailable, "the server cannot start another thread; try later"};
  }
}

void JobCall::take_later_message() {
  if (std::exchange(awaiting_reply_, false)) {
    reply_.emplace().Swap(&incoming_);
    return;
  }
  v1::ClientMessage message;
  if (incoming_.Length() <= kMaxCancelBytes && proto::parse(incoming_, message) &&
      message.has_cancel()) {
    job_->interrupt(Reason::kCancelled, "the client cancelled the job");
  } else {
    job_->interrupt(
        Reason::kInvalidInput,
        "a message is out of order: with no AccuracyRequest open, only Cancel may follow "
        "Start");
  }
  incoming_.Clear();
}

v1::ClientMessage JobCall::parse_first() {
  job_->reserve_for_message(first_.Length());
  v1::ClientMessage message;
  if (!(stream_ ? proto::parse(first_, message) : proto::parse(first_, *message.mutable_start()))) {
    throw Error(Reason::kInvalidInput, "the first message is malformed");
  }
  if (!message.has_start()) throw Error(Reason::kInvalidInput, "the first message must be Start");
  return message;
}

void JobCall::work() {
  const char* task = "none";
  v1::ServerMessage last;
  try {
    const v1::ClientMessage first = parse_first();
    const v1::Matrix& generators = first.start().lattice().generators();
    task = task_name(first.start());
    log(LogLevel::kInfo, "job started",
        {{"job", id_},
         {"task", task},
         {"peer", context_.peer()},
         {"rows", std::uint64_t{generators.rows()}},
         {"columns", std::uint64_t{generators.columns()}}});
    last = job_->run(first.start());
  } catch (const Error& error) {
    last = proto::encode(error.failure());
  } catch (const std::bad_alloc&) {
    last = proto::encode(Failure{Reason::kSizeLimit, "the server ran out of memory"});
  }
  first_.Clear();
  job_->leave(last);
  end(std::move(last), task);
}

void JobCall::end(v1::ServerMessage last, const char* task) {
  if (!proto::can_serialize(last)) last = proto::encode(too_large_to_send().failure());
  const v1::Failure& failure = last.failure();
  const Seconds duration = Clock::now() - began_;
  const std::string outcome = outcome_name(last);
  resources_.metrics.count_job(task, outcome, duration);
  log(failure.reason() == v1::REASON_INTERNAL ? LogLevel::kError : LogLevel::kInfo, "job ended",
      {{"job", id_}, {"task", task}, {"outcome", outcome}, {"seconds", duration.count()}});

  grpc::Status status;
  if (last.has_failure()) {
    status = {proto::status_code(failure.reason()), failure.message().substr(0, kMaxStatusBytes)};
    context_.AddTrailingMetadata(proto::kReasonTrailer, v1::Reason_Name(failure.reason()));
  }
  std::optional<grpc::ByteBuffer> bytes;
  if (stream_) {
    bytes = proto::serialize(last);
  } else if (last.has_result()) {
    bytes = proto::serialize(last.result());
  }

  const std::lock_guard lock(mutex_);
  phase_ = Phase::kEnding;
  status_ = std::move(status);
  if (bytes && !gone_) {
    enqueue(*bytes);
  } else if (outgoing_.empty()) {
    write_next();
  }
}

void JobCall::enqueue(const grpc::ByteBuffer& bytes) {
  outgoing_.push_back(bytes);
  outgoing_bytes_ += bytes.Length();
  if (outgoing_.size() == 1) write_next();
}

void JobCall::write_next() {
  last_write_ = Clock::now();
  if (outgoing_.empty()) {
    if (status_) Finish(*status_);
  } else if (outgoing_.size() == 1 && status_) {
    StartWriteAndFinish(&outgoing_.front(), {}, *status_);
  } else {
    StartWrite(&outgoing_.front());
  }
}

void JobCall::OnWriteDone(bool ok) {
  note_taken_over(this);
  const std::lock_guard lock(mutex_);
  outgoing_bytes_ -= outgoing_.front().Length();
  outgoing_.pop_front();
  if (!ok) {
    gone_ = true;
    outgoing_.clear();
    outgoing_bytes_ = 0;
  }
  write_next();
  changed_.notify_all();
}

void JobCall::OnCancel() {
  note_taken_over(this);
  const std::lock_guard lock(mutex_);
  gone_ = true;
  if (phase_ == Phase::kRunning) job_->interrupt(Reason::kCancelled, "the client is gone");
}

void JobCall::OnDone() {
  note_taken_over(this);
  const auto self = shared_from_this();
  {
    const std::lock_guard lock(mutex_);
    phase_ = Phase::kDone;
  }
  resources_.supervisor.remove(self);
}

void JobCall::tick() {
  std::unique_lock lock(mutex_);
  if (phase_ == Phase::kDone || gone_) return;
  const Seconds quiet = Clock::now() - last_write_.value_or(began_);
  const bool overdue = quiet > proto::or_for_ever(resources_.engine.limits.max_client_wait);
  if (!outgoing_.empty()) {
    if (!overdue) return;
    log(LogLevel::kWarning, "client stopped reading", {{"job", id_}});
    gone_ = true;
    context_.TryCancel();  // No status can pass a stuck write.
  } else if (phase_ == Phase::kAwaitingStart && overdue) {
    lock.unlock();
    refuse({Reason::kTimeLimit, "no Start came within the server's --max-client-seconds"});
  } else if (phase_ == Phase::kRunning && stream_ &&
             (!last_write_ || quiet >= resources_.heartbeat)) {
    // The first one goes early, so that the client knows that a server has its job.
    v1::ServerMessage message;
    message.mutable_heartbeat();
    enqueue(proto::serialize(message));
  }
}

bool JobCall::refuse(const Failure& why) {
  std::unique_lock lock(mutex_);
  if (phase_ != Phase::kAwaitingStart) return false;
  phase_ = Phase::kEnding;
  lock.unlock();
  end(proto::encode(why));
  return true;
}

void JobCall::interrupt(const Failure& why) {
  const std::lock_guard lock(mutex_);
  if (phase_ == Phase::kRunning) job_->interrupt(why.reason, why.message);
}

std::uint64_t JobCall::reserved_bytes() {
  const std::lock_guard lock(mutex_);
  return phase_ == Phase::kRunning ? job_->reserved_bytes() : 0;
}

void JobCall::send(const v1::ServerMessage& message) {
  if (!proto::can_serialize(message)) {
    job_->interrupt(Reason::kSizeLimit, too_large_to_send().what());
    return;
  }
  const grpc::ByteBuffer bytes = proto::serialize(message);
  const std::lock_guard lock(mutex_);
  if (!gone_) enqueue(bytes);
}

bool JobCall::is_congested() {
  const std::lock_guard lock(mutex_);
  return outgoing_bytes_ > kCongestedBytes;
}

void JobCall::await_reader(const std::stop_token& stop, Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  changed_.wait_until(lock, stop, deadline, [this] { return outgoing_bytes_ <= kCongestedBytes; });
}

std::optional<v1::ClientMessage> JobCall::ask(const v1::ServerMessage& request,
                                              const std::stop_token& stop,
                                              Clock::time_point deadline) {
  resources_.metrics.count_oracle_request();
  std::unique_lock lock(mutex_);
  awaiting_reply_ = true;
  if (!gone_) enqueue(proto::serialize(request));
  if (!changed_.wait_until(lock, stop, deadline, [this] { return reply_ || half_closed_; })) {
    return std::nullopt;
  }
  if (!reply_) {
    throw Error(Reason::kOracleFailed,
                "the client closed its side with an AccuracyRequest open, or its answer was beyond "
                "the server's --max-message");
  }
  grpc::ByteBuffer bytes = *std::exchange(reply_, std::nullopt);
  lock.unlock();

  job_->reserve_for_message(bytes.Length());
  v1::ClientMessage message;
  if (!proto::parse(bytes, message)) {
    throw Error(Reason::kInvalidInput, "the reply to an AccuracyRequest is malformed");
  }
  return message;
}

}  // namespace certlat::server
