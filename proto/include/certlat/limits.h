// What a server allows.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace certlat {

using Seconds = std::chrono::duration<double>;

/// The defaults are certlatd's, which takes its threads and its memory from the machine.
struct Limits {
  std::uint64_t max_rows = 16384;
  std::uint64_t max_columns = 16384;
  std::uint64_t max_entry_bits = 1 << 24;  ///< An oracle's entries may have its accuracy on top.
  std::uint64_t max_accuracy = 1 << 22;
  std::uint64_t max_precision = 1 << 22;
  std::uint64_t max_message_bytes = 1 << 30;
  std::uint64_t max_memory_bytes = 0;  ///< Of all jobs together, as estimated.
  std::uint64_t threads = 0;           ///< Of all jobs together.
  std::uint64_t max_running = 16;      ///< Jobs that take turns on the threads.
  std::uint64_t max_queued = 112;      ///< Further jobs, which wait after a short turn.
  Seconds max_job_time{86400};         ///< 0 for no limit, as for the next two.
  Seconds max_oracle_wait{600};        ///< For each answer.
  Seconds max_client_wait{60};         ///< For a job to arrive, and for a message to be read.

  bool operator==(const Limits&) const = default;
};

struct ServerInfo {
  std::string version;
  Limits limits;
};

}  // namespace certlat
