// What this process may use of the machine, with the limits of its container and its shell.
#pragma once

#include <cstdint>

namespace certlat::server {

std::uint64_t usable_processors();
std::uint64_t usable_memory_bytes();

/// What the process holds now; 0 where the system does not tell.
std::uint64_t resident_bytes();

}  // namespace certlat::server
