// What both ends of a gRPC call agree on. Calls are generic: they carry bytes, so that each end
// chooses the thread and the moment at which a large message is parsed.
#pragma once

#include <google/protobuf/message_lite.h>
#include <grpcpp/completion_queue.h>
#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/proto_buffer_reader.h>
#include <grpcpp/support/status.h>

#include <algorithm>
#include <climits>
#include <string_view>

#include "certlat/v1/job.pb.h"

namespace certlat::proto {

inline constexpr char kRunMethod[] = "/certlat.v1.Certlat/Run";
inline constexpr char kSolveMethod[] = "/certlat.v1.Certlat/Solve";
inline constexpr char kInfoMethod[] = "/certlat.v1.Certlat/GetInfo";
inline constexpr char kHealthMethod[] = "/grpc.health.v1.Health/Check";
inline constexpr char kServiceName[] = "certlat.v1.Certlat";
inline constexpr char kJobHeader[] = "certlat-job";
inline constexpr char kReasonTrailer[] = "certlat-reason";
inline constexpr char kTokenHeader[] = "authorization";
inline constexpr char kTokenPrefix[] = "Bearer ";

/// A completion queue that may be destroyed once its operations are done.
struct Queue : grpc::CompletionQueue {
  ~Queue() override {
    Shutdown();
    await_event();
  }

  void await_event() {
    void* tag = nullptr;
    bool ok = false;
    Next(&tag, &ok);
  }
};

/// Whether `token` can travel as metadata.
inline bool is_valid_token(std::string_view token) {
  return std::all_of(token.begin(), token.end(), [](char c) { return c > ' ' && c <= '~'; });
}

/// Protocol Buffers stop at 2 GiB.
inline bool can_serialize(const google::protobuf::MessageLite& message) {
  return message.ByteSizeLong() < INT_MAX;
}

/// Needs can_serialize(message).
inline grpc::ByteBuffer serialize(const google::protobuf::MessageLite& message) {
  grpc::Slice slice(message.ByteSizeLong());
  message.SerializeWithCachedSizesToArray(const_cast<std::uint8_t*>(slice.begin()));
  return {&slice, 1};
}

/// Any message with no field set.
inline grpc::ByteBuffer empty_message() {
  const grpc::Slice slice;
  return {&slice, 1};
}

/// Empties `bytes`.
inline bool parse(grpc::ByteBuffer& bytes, google::protobuf::MessageLite& message) {
  bool parsed = false;
  {
    grpc::ProtoBufferReader reader(&bytes);
    parsed = reader.status().ok() && message.ParseFromZeroCopyStream(&reader);
  }
  bytes.Clear();
  return parsed;
}

inline grpc::StatusCode status_code(v1::Reason reason) {
  switch (reason) {
    case v1::REASON_INVALID_INPUT:
    case v1::REASON_NOT_POSITIVE:
    case v1::REASON_INCONSISTENT_ORACLE:
      return grpc::INVALID_ARGUMENT;
    case v1::REASON_ORACLE_FAILED:
      return grpc::FAILED_PRECONDITION;
    case v1::REASON_ACCURACY_LIMIT:
    case v1::REASON_PRECISION_LIMIT:
      return grpc::OUT_OF_RANGE;
    case v1::REASON_SIZE_LIMIT:
      return grpc::RESOURCE_EXHAUSTED;
    case v1::REASON_TIME_LIMIT:
      return grpc::DEADLINE_EXCEEDED;
    case v1::REASON_CANCELLED:
      return grpc::CANCELLED;
    case v1::REASON_UNAVAILABLE:
      return grpc::UNAVAILABLE;
    case v1::REASON_REFUSED:
      return grpc::UNAUTHENTICATED;
    default:
      return grpc::INTERNAL;
  }
}

}  // namespace certlat::proto
