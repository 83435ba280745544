#include "client/library/remote.h"

#include <grpcpp/channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <deque>
#include <stdexcept>
#include <utility>

#include "proto/common.h"
#include "proto/rpc.h"
#include "proto/transport.h"

namespace certlat::library {
namespace {

using proto::Clock;
using SystemClock = std::chrono::system_clock;

/// For a status that came with no Failure.
Failure failure_of(const grpc::Status& status, const Endpoint& endpoint) {
  const std::string detail = endpoint.name + ": " + status.error_message();
  switch (status.error_code()) {
    case grpc::UNAUTHENTICATED:
    case grpc::PERMISSION_DENIED:
      return {Reason::kRefused, "refused by " + detail};
    case grpc::RESOURCE_EXHAUSTED:
      if (detail.find("larger than max") == std::string::npos) break;  // Only short of buffers.
      return {Reason::kSizeLimit, detail + "; use a server with a higher --max-message"};
    case grpc::UNIMPLEMENTED:
      return {Reason::kInternal, endpoint.name + " is not a certlat server"};
    default:
      break;
  }
  return {Reason::kUnavailable, "no answer from " + detail};
}

void authorize(grpc::ClientContext& context, const std::string& token) {
  if (!token.empty()) context.AddMetadata(proto::kTokenHeader, proto::kTokenPrefix + token);
}

/// A plain call with an empty request.
grpc::Status ask(const Endpoint& endpoint, const std::string& method, const std::string& token,
                 Seconds timeout, grpc::ByteBuffer& reply) {
  proto::Queue queue;
  grpc::ClientContext context;
  authorize(context, token);
  context.set_deadline(proto::after<SystemClock>(timeout));
  const auto call = grpc::GenericStub(endpoint.channel)
                        .PrepareUnaryCall(&context, method, proto::empty_message(), &queue);
  grpc::Status status;
  call->StartCall();
  call->Finish(&reply, &status, &status);
  queue.await_event();
  return status;
}

/// A server learns that a message is too large only by taking it in, so for a large one we ask.
std::optional<Failure> check_size(const v1::ClientMessage& message, const Endpoint& endpoint,
                                  const std::string& token) {
  constexpr std::uint64_t kLargeBytes = 4 << 20;
  const std::uint64_t bytes = message.ByteSizeLong();
  if (bytes < kLargeBytes) return std::nullopt;
  const std::string size = std::string(message.has_start() ? "the job" : "the oracle's answer") +
                           " takes " + std::to_string(bytes) + " bytes";
  if (!proto::can_serialize(message)) {
    return Failure{Reason::kSizeLimit, size + ", over gRPC's 2 GiB; use an embedded server"};
  }
  grpc::ByteBuffer reply;
  v1::Info info;
  if (!ask(endpoint, proto::kInfoMethod, token, Seconds(2), reply).ok() ||
      !proto::parse(reply, info) || bytes <= info.limits().max_message_bytes()) {
    return std::nullopt;
  }
  return Failure{Reason::kSizeLimit, size + ", and the limit of " + endpoint.name + " is " +
                                         std::to_string(info.limits().max_message_bytes()) +
                                         "; use a server with a higher --max-message"};
}

/// One call of Run, driven by the caller's thread alone.
class Stream {
 public:
  Stream(const Endpoint& endpoint, const std::string& token, const Transport::Listener& listener)
      : endpoint_(endpoint), token_(token), listener_(listener) {
    authorize(context_, token);
    context_.set_initial_metadata_corked(true);  // It leaves with Start, and has no event.
    call_ = grpc::GenericStub(endpoint.channel).PrepareCall(&context_, proto::kRunMethod, &queue_);
    call_->StartCall(nullptr);
  }

  Transport::Ending run(const grpc::ByteBuffer& start, const std::stop_token& stop,
                        Clock::time_point deadline) {
    write(start);
    call_->Read(&incoming_, &reading_);
    while (reading_ || !outgoing_.empty()) {
      void* tag = nullptr;
      bool ok = false;
      if (queue_.AsyncNext(&tag, &ok, proto::after<SystemClock>(kPollInterval)) ==
          grpc::CompletionQueue::GOT_EVENT) {
        tag == &reading_ ? on_read(ok) : on_written(ok);
      }
      if (stop.stop_requested()) {
        wind_down({Reason::kCancelled, "the job was cancelled"});
      } else if (Clock::now() >= deadline) {
        wind_down({Reason::kTimeLimit, "the time ran out, with no word from " + endpoint_.name});
      }
    }
    return finish();
  }

 private:
  static constexpr Seconds kPollInterval{0.02};
  static constexpr Seconds kGrace{5};  // For the server to send its checkpoint.

  void write(const grpc::ByteBuffer& bytes) {
    outgoing_.push_back(bytes);
    if (outgoing_.size() == 1) call_->Write(outgoing_.front(), &outgoing_);
  }

  void on_written(bool ok) {
    started_ = true;
    outgoing_.pop_front();
    if (!ok || !reading_) outgoing_.clear();
    if (!outgoing_.empty()) call_->Write(outgoing_.front(), &outgoing_);
  }

  void on_read(bool ok) {
    reading_ = ok;
    if (!ok) return;
    heard_ = true;
    v1::ServerMessage message;
    if (!proto::parse(incoming_, message)) {
      break_off({Reason::kInternal, endpoint_.name + " sent a malformed message"});
    } else if (message.has_result() || message.has_failure()) {
      last_ = std::move(message);
    } else if (const auto reply = listener_(message)) {
      if (auto too_large = check_size(*reply, endpoint_, token_)) {
        break_off(std::move(*too_large));
      } else {
        write(proto::serialize(*reply));
      }
    }
    call_->Read(&incoming_, &reading_);
  }

  /// Gives the server a moment to end the job itself, which brings a checkpoint.
  void wind_down(Failure why) {
    if (!reading_) return;
    if (!give_up_at_) {
      give_up_at_ = proto::after(kGrace);
      v1::ClientMessage cancel;
      cancel.mutable_cancel();
      if (why.reason == Reason::kCancelled) write(proto::serialize(cancel));
    }
    if (!(started_ || heard_) || Clock::now() >= *give_up_at_) break_off(std::move(why));
  }

  void break_off(Failure why) {
    if (!broken_off_) broken_off_ = std::move(why);
    context_.TryCancel();
  }

  Transport::Ending finish() {
    grpc::Status status;
    call_->Finish(&status, &status);
    queue_.await_event();
    if (last_) return {std::move(*last_), Transport::Contact::kComplete};
    return {proto::encode(broken_off_ ? *broken_off_ : failure_of(status, endpoint_)),
            heard_ ? Transport::Contact::kLost : Transport::Contact::kNone};
  }

  const Endpoint& endpoint_;
  const std::string& token_;
  const Transport::Listener& listener_;
  proto::Queue queue_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> call_;
  grpc::ByteBuffer incoming_;
  std::deque<grpc::ByteBuffer> outgoing_;  // The first is being written. Its address tags writes,
  bool reading_ = true;                    // and this one's tags reads.
  bool started_ = false;
  bool heard_ = false;
  std::optional<Clock::time_point> give_up_at_;
  std::optional<Failure> broken_off_;
  std::optional<v1::ServerMessage> last_;
};

class RemoteServers final : public Transport {
 public:
  RemoteServers(const ConnectOptions& options, Resolver resolver)
      : endpoints_(options, std::move(resolver)),
        token_(options.token),
        patience_(options.patience) {
    if (!proto::is_valid_token(token_)) {
      throw std::invalid_argument("a token must be printable ASCII, with no spaces or line ends");
    }
  }

  Ending run(const v1::ClientMessage& start, const Listener& listener,
             const std::stop_token& stop) override {
    const v1::Control& control = start.start().control();
    const auto deadline = proto::after(
        control.has_time_limit_seconds() ? Seconds(control.time_limit_seconds()) : proto::kForEver);

    Ending ending{proto::encode(unknown_hosts()), Contact::kNone};
    // Twice round, since a proxy's one address stands for several servers.
    for (int round = 0; round < 2; ++round) {
      for (const auto& endpoint : endpoints_.ranked()) {
        if (const auto too_large = check_size(start, *endpoint, token_)) {
          return {proto::encode(*too_large)};
        }
        ++endpoint->calls;
        ending = Stream(*endpoint, token_, listener).run(proto::serialize(start), stop, deadline);
        --endpoint->calls;
        if (ending.last.failure().reason() != v1::REASON_UNAVAILABLE) return ending;
        endpoints_.avoid(*endpoint);
        if (ending.contact != Contact::kNone) return ending;
      }
    }
    return ending;
  }

  [[nodiscard]] Seconds patience() const override { return patience_; }

  Outcome<ServerInfo> info(Seconds timeout) override {
    v1::Info info;
    const auto failure = ask_any(proto::kInfoMethod, token_, timeout, [&](grpc::ByteBuffer& reply) {
      return proto::parse(reply, info);
    });
    if (failure) return *failure;
    return proto::decode(info);
  }

  std::optional<Failure> check_health(Seconds timeout) override {
    return ask_any(proto::kHealthMethod, "", timeout, [](grpc::ByteBuffer& reply) {
      // HealthCheckResponse{status: SERVING}. Its generated class could clash with the caller's.
      constexpr std::string_view kServing = "\x08\x01";
      grpc::Slice slice;
      return reply.DumpToSingleSlice(&slice).ok() &&
             std::equal(slice.begin(), slice.end(), kServing.begin(), kServing.end());
    });
  }

 private:
  [[nodiscard]] Failure unknown_hosts() const {
    return {Reason::kUnavailable, "no address was found for " + endpoints_.names()};
  }

  /// Sends an empty request to one server after another, until `accept` takes a reply.
  std::optional<Failure> ask_any(const std::string& method, const std::string& token,
                                 Seconds timeout,
                                 const std::function<bool(grpc::ByteBuffer&)>& accept) {
    Failure failure = unknown_hosts();
    const auto endpoints = endpoints_.ranked();
    for (const auto& endpoint : endpoints) {
      grpc::ByteBuffer reply;
      const grpc::Status status = ask(*endpoint, method, token, timeout / endpoints.size(), reply);
      if (status.ok() && accept(reply)) return std::nullopt;
      if (failure.reason == Reason::kRefused) continue;  // That says more than a dead address.
      failure = status.ok() ? Failure{Reason::kUnavailable, endpoint->name + " is not serving"}
                            : failure_of(status, *endpoint);
    }
    return failure;
  }

  Endpoints endpoints_;
  const std::string token_;
  const Seconds patience_;
};

}  // namespace

std::shared_ptr<Transport> remote_servers(const ConnectOptions& options, Resolver resolver) {
  return std::make_shared<RemoteServers>(options, std::move(resolver));
}

}  // namespace certlat::library
