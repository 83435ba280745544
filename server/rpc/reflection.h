// gRPC server reflection. gRPC's own implementation cannot ask for a token.
#pragma once

#include <grpcpp/support/byte_buffer.h>

#include <optional>
#include <string_view>

namespace certlat::server {

bool is_reflection_method(std::string_view method);

/// Answers one ServerReflectionRequest; nothing if it is malformed.
std::optional<grpc::ByteBuffer> reflect(grpc::ByteBuffer& request_bytes);

}  // namespace certlat::server
