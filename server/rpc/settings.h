#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "certlat/limits.h"

namespace certlat::server {

/// Certificates and keys are PEM text. What is empty is not used.
struct Security {
  std::string certificate;
  std::string key;
  std::string client_authorities;
  std::string token;
  bool allow_unauthenticated = false;  ///< Beyond loopback.
};

struct Settings {
  std::string listen = "127.0.0.1:50051";  ///< HOST:PORT or unix:PATH. Port 0 takes a free one.
  std::string metrics_listen;
  Security security;
  Limits limits;  ///< Threads and memory of 0 are taken from the machine.
  Seconds heartbeat{5};
  Seconds drain{20};  ///< How long running jobs have to finish when the server stops.
};

/// The memory for messages on their way in, beside that of the jobs.
inline std::uint64_t transit_bytes(const Limits& limits) {
  return std::max<std::uint64_t>(limits.max_memory_bytes / 4, 16 << 20);
}

}  // namespace certlat::server
