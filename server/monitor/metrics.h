#pragma once

#include <memory>
#include <string>

#include "server/jobs/engine.h"

namespace certlat::server {

/// A server's figures, for Prometheus. Thread-safe.
class Metrics {
 public:
  /// Serves /metrics over HTTP at `address`, unless it is empty. Throws std::runtime_error if the
  /// address cannot be used.
  Metrics(const Engine& engine, const std::string& address);
  ~Metrics();

  /// 0 if it is not served.
  [[nodiscard]] int port() const;

  void count_job(const std::string& task, const std::string& outcome, Seconds duration);
  void count_oracle_request();
  void count_refusal();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace certlat::server
