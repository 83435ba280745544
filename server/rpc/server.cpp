#include "server/rpc/server.h"

#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <stdexcept>

#include "proto/rpc.h"
#include "server/jobs/machine.h"
#include "server/monitor/log.h"
#include "server/rpc/job_call.h"
#include "server/rpc/pulse.h"
#include "server/rpc/reflection.h"
#include "server/rpc/security.h"
#include "server/rpc/small_calls.h"
#include "server/rpc/supervisor.h"

namespace certlat::server {
namespace {

Limits fit_to_machine(Limits limits) {
  if (limits.threads == 0) limits.threads = usable_processors();
  // The rest is for messages on their way, for the allocator's waste and for errors of estimate.
  if (limits.max_memory_bytes == 0) limits.max_memory_bytes = usable_memory_bytes() / 3 * 2;
  // A longer message could never be parsed within that memory.
  limits.max_message_bytes =
      std::min<std::uint64_t>({limits.max_message_bytes, limits.max_memory_bytes / 16, INT_MAX});
  return limits;
}

/// gRPC would take a missing port for 443.
void check_address(const std::string& address) {
  if (address.starts_with("unix:")) return;
  const std::size_t colon = address.rfind(':');
  const std::string port = colon == std::string::npos ? "" : address.substr(colon + 1);
  if (colon == 0 || port.empty() || port.size() > 5 ||
      port.find_first_not_of("0123456789") != std::string::npos || std::stoi(port) > 65535) {
    throw std::runtime_error("the address '" + address + "' is not HOST:PORT or unix:PATH");
  }
}

void tune(grpc::ServerBuilder& builder, const Limits& limits) {
  builder.SetMaxReceiveMessageSize(static_cast<int>(limits.max_message_bytes));
  // At this quota gRPC ends calls at random, so it is only there for what the supervisor misses.
  builder.SetResourceQuota(
      grpc::ResourceQuota().Resize(limits.max_memory_bytes + 2 * transit_bytes(limits)));
  // gRPC inflates a compressed message with no bound.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);  // Or two servers would share a port.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60000);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
}

}  // namespace

/// Every call but those of the health service comes through here.
class Server::Service final : public grpc::CallbackGenericService {
 public:
  explicit Service(const Settings& settings)
      : settings_(settings),
        engine_(fit_to_machine(settings.limits)),
        metrics_(engine_, settings.metrics_listen),
        supervisor_(engine_) {
    check_address(settings.listen);
    grpc::EnableDefaultHealthCheckService(true);
    grpc::ServerBuilder builder;
    builder.AddListeningPort(settings.listen, make_credentials(settings.security, settings.listen),
                             &port_);
    builder.RegisterCallbackGenericService(this);
    tune(builder, engine_.limits);
    server_ = builder.BuildAndStart();
    if (!server_) {
      throw std::runtime_error(
          "cannot listen on " + settings.listen + ": it is in use, or is not on this machine" +
          (settings.security.key.empty() ? "" : ", or the certificates or the key are wrong"));
    }
    server_->GetHealthCheckService()->SetServingStatus(proto::kServiceName, true);
    pulse_ = keep_awake(*server_);
    log(LogLevel::kInfo, "serving",
        {{"address", address()},
         {"metrics_port", static_cast<std::uint64_t>(metrics_port())},
         {"version", engine_.info().version},
         {"threads", engine_.limits.threads},
         {"max_memory_bytes", engine_.limits.max_memory_bytes}});
  }

  [[nodiscard]] std::string address() const {
    const std::string& listen = settings_.listen;
    if (listen.starts_with("unix:")) return listen;
    return listen.substr(0, listen.rfind(':') + 1) + std::to_string(port_);
  }
  [[nodiscard]] int port() const { return port_; }
  [[nodiscard]] int metrics_port() const { return metrics_.port(); }

  void stop(const std::stop_token& hurry) {
    if (!server_) return;
    server_->GetHealthCheckService()->Shutdown();
    log(LogLevel::kInfo, "draining");
    supervisor_.drain(settings_.drain, hurry);
    pulse_ = {};
    server_->Shutdown(proto::after<std::chrono::system_clock>(kLastBytes));
    server_.reset();
    log(LogLevel::kInfo, "stopped");
  }

  grpc::ServerGenericBidiReactor* CreateReactor(grpc::GenericCallbackServerContext* call) override {
    if (const grpc::Status status = authenticate(settings_.security, *call); !status.ok()) {
      metrics_.count_refusal();
      log(LogLevel::kWarning, "call refused",
          {{"peer", call->peer()}, {"message", status.error_message()}});
      return new RefusedCall(status);
    }
    const std::string& method = call->method();
    if (method == proto::kRunMethod || method == proto::kSolveMethod) {
      return JobCall::begin({engine_, metrics_, workers_, supervisor_, settings_.heartbeat}, *call,
                            /*stream=*/method == proto::kRunMethod);
    }
    if (method == proto::kInfoMethod) {
      return new QueryCall(
          [this](grpc::ByteBuffer&) { return proto::serialize(proto::encode(engine_.info())); },
          /*stream=*/false);
    }
    if (is_reflection_method(method)) return new QueryCall(reflect, /*stream=*/true);
    return new RefusedCall({grpc::UNIMPLEMENTED, "this server has no such method"});
  }

 private:
  /// For answers that are still in the transport's buffers when the last job ends.
  static constexpr Seconds kLastBytes{0.5};

  const Settings settings_;
  Engine engine_;
  Metrics metrics_;
  Supervisor supervisor_;
  WorkerPool workers_;
  int port_ = 0;
  std::unique_ptr<grpc::Server> server_;
  std::jthread pulse_;
};

Server::Server(const Settings& settings) : service_(std::make_unique<Service>(settings)) {}

Server::~Server() {
  std::stop_source now;
  now.request_stop();
  stop(now.get_token());
}

std::string Server::address() const { return service_->address(); }
int Server::port() const { return service_->port(); }
int Server::metrics_port() const { return service_->metrics_port(); }
void Server::stop(const std::stop_token& hurry) { service_->stop(hurry); }

}  // namespace certlat::server
