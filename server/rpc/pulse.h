#pragma once

#include <grpcpp/server.h>

#include <thread>

namespace certlat::server {

/// gRPC's callback threads sleep for 100 ms after each second without an event, and a call that
/// comes then waits for them. The returned thread prevents that with health checks from within the
/// process. It must end before `server` shuts down.
std::jthread keep_awake(grpc::Server& server);

}  // namespace certlat::server
