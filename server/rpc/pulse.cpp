#include "server/rpc/pulse.h"

#include <grpcpp/channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <condition_variable>
#include <future>
#include <mutex>

#include "proto/rpc.h"

namespace certlat::server {
namespace {

constexpr std::chrono::milliseconds kInterval{400};

void check_health(grpc::GenericStub& stub) {
  grpc::ClientContext context;
  const grpc::Slice empty;
  const grpc::ByteBuffer request(&empty, 1);
  grpc::ByteBuffer reply;
  const auto done = std::make_shared<std::promise<void>>();
  const std::future<void> answered = done->get_future();
  stub.UnaryCall(&context, proto::kHealthMethod, {}, &request, &reply,
                 [done](const grpc::Status&) { done->set_value(); });
  answered.wait();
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
