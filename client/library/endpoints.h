// The addresses behind a client's server names, and which to try first.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "certlat/client.h"
#include "proto/clock.h"

namespace grpc {
class Channel;
class ChannelCredentials;
}  // namespace grpc

namespace certlat::library {

struct Endpoint {
  std::string name;  ///< For messages.
  std::string target;
  std::shared_ptr<grpc::Channel> channel;
  std::atomic<int> calls = 0;  ///< This client's open ones.
  /// It was full or unreachable, and comes last until then.
  std::atomic<proto::Clock::time_point> avoid_until = proto::Clock::time_point();
};

/// Returns gRPC targets such as "ipv4:10.0.0.1:50051", or none if `host` is unknown.
using Resolver =
    std::function<std::vector<std::string>(const std::string& host, const std::string& port)>;

std::vector<std::string> resolve_by_system(const std::string& host, const std::string& port);

/// Names are resolved here rather than by gRPC, whose balancer sends the first call of every
/// process to the same address. Thread-safe.
class Endpoints {
 public:
  /// Throws std::invalid_argument for a malformed address or key pair.
  Endpoints(const ConnectOptions& options, Resolver resolver);

  /// All of them, the least busy first, and equals in turn. Empty if no name resolves.
  std::vector<std::shared_ptr<Endpoint>> ranked();

  /// Puts `endpoint` last for a while, and has the names looked up again.
  void avoid(Endpoint& endpoint);

  /// The servers as they were given.
  [[nodiscard]] std::string names() const;

 private:
  struct Server {
    std::string name;
    std::string host;  // Empty for a Unix socket.
    std::string port;
    std::vector<std::shared_ptr<Endpoint>> endpoints;
  };

  static Server parse_server(const std::string& name);
  void refresh(Server& server) const;
  [[nodiscard]] std::shared_ptr<Endpoint> connect(const Server& server,
                                                  const std::string& target) const;

  const Resolver resolver_;
  const std::string server_name_;
  const std::shared_ptr<grpc::ChannelCredentials> credentials_;
  std::mutex mutex_;
  std::vector<Server> servers_;
  proto::Clock::time_point next_lookup_;
  std::size_t turn_;
};

}  // namespace certlat::library
