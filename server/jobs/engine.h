#pragma once

#include "certlat/limits.h"
#include "server/jobs/memory.h"
#include "server/jobs/scheduler.h"

namespace certlat::server {

/// What the jobs of one server share, be it certlatd or embedded.
struct Engine {
  /// Threads and memory must be set in `allowed`.
  explicit Engine(const Limits& allowed)
      : limits(allowed), scheduler(allowed), memory(allowed.max_memory_bytes) {}

  [[nodiscard]] ServerInfo info() const { return {CERTLAT_SERVER_VERSION, limits}; }

  const Limits limits;
  Scheduler scheduler;
  MemoryBudget memory;
};

}  // namespace certlat::server
