#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "server/rpc/settings.h"

namespace certlat::server {

/// The gRPC server. It serves from its construction until it is stopped.
class Server {
 public:
  /// Throws std::runtime_error if the settings are wrong, or an address cannot be used.
  explicit Server(const Settings& settings);
  /// Stops it, if that has not been done, with no time for jobs to finish.
  ~Server();

  /// Where it listens, with the port that it got.
  [[nodiscard]] std::string address() const;
  [[nodiscard]] int port() const;
  [[nodiscard]] int metrics_port() const;

  /// Reports "not serving" and refuses new jobs. Those still running after Settings::drain, or
  /// after `hurry`, hand back a checkpoint. Returns when all calls have ended.
  void stop(const std::stop_token& hurry = {});

 private:
  class Service;
  std::unique_ptr<Service> service_;
};

}  // namespace certlat::server
