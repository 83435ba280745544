// The calls that gRPC's own threads can answer at once. Each deletes itself when it is done.
#pragma once

#include <grpcpp/generic/async_generic_service.h>

#include <functional>
#include <optional>
#include <utility>

#include "server/rpc/handover.h"

namespace certlat::server {

class RefusedCall final : public grpc::ServerGenericBidiReactor {
 public:
  explicit RefusedCall(const grpc::Status& status) { Finish(status); }

 private:
  void OnDone() override { delete this; }
};

/// Answers one request, or each request of a stream.
class QueryCall final : public grpc::ServerGenericBidiReactor {
 public:
  /// Returns nothing for a malformed request.
  using Answer = std::function<std::optional<grpc::ByteBuffer>(grpc::ByteBuffer&)>;

  QueryCall(Answer answer, bool stream) : answer_(std::move(answer)), stream_(stream) {
    note_handed_over(this);
    StartRead(&request_);
  }

 private:
  static constexpr std::size_t kMaxRequestBytes = 1 << 16;

  void OnReadDone(bool ok) override {
    note_taken_over(this);
    if (!ok && stream_) return Finish(grpc::Status::OK);
    response_ = ok && request_.Length() <= kMaxRequestBytes ? answer_(request_) : std::nullopt;
    note_handed_over(this);
    if (!response_) {
      Finish({grpc::INVALID_ARGUMENT, "the request is missing or malformed"});
    } else if (stream_) {
      StartWrite(&*response_);
    } else {
      StartWriteAndFinish(&*response_, {}, grpc::Status::OK);
    }
  }

  void OnWriteDone(bool ok) override {
    ok ? StartRead(&request_) : Finish(grpc::Status::CANCELLED);
  }

  void OnDone() override {
    note_taken_over(this);
    delete this;
  }

  const Answer answer_;
  const bool stream_;
  grpc::ByteBuffer request_;
  std::optional<grpc::ByteBuffer> response_;
};

}  // namespace certlat::server
