#include "server/rpc/pulse.h"

#include <grpcpp/channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <condition_variable>
#include <mutex>

#include "proto/rpc.h"

namespace certlat::server {
namespace {

constexpr std::chrono::milliseconds kInterval{400};

void check_health(grpc::GenericStub& stub) {
  proto::Queue queue;
  grpc::ClientContext context;
  const auto call =
      stub.PrepareUnaryCall(&context, proto::kHealthMethod, proto::empty_message(), &queue);
  grpc::ByteBuffer reply;
  grpc::Status status;
  call->StartCall();
  call->Finish(&reply, &status, &status);
  queue.await_event();
}

}  // namespace

std::jthread keep_awake(grpc::Server& server) {
  return std::jthread([channel = server.InProcessChannel({})](const std::stop_token& stop) {
    grpc::GenericStub stub(channel);
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any timer;
    while (!timer.wait_for(lock, stop, kInterval, [&] { return stop.stop_requested(); })) {
      check_health(stub);
    }
  });
}

}  // namespace certlat::server
