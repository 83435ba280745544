#include "server/jobs/machine.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <thread>
#include <vector>

namespace certlat::server {
namespace {

/// The numbers that a file starts with. There are none in a missing file, nor in "max".
std::vector<std::uint64_t> leading_numbers(const char* path) {
  std::ifstream file(path);
  std::vector<std::uint64_t> numbers;
  for (std::uint64_t number = 0; file >> number;) numbers.push_back(number);
  return numbers;
}

std::uint64_t page_bytes() { return sysconf(_SC_PAGESIZE); }

}  // namespace

std::uint64_t usable_processors() {
  std::uint64_t count = std::thread::hardware_concurrency();
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) count = CPU_COUNT(&allowed);
#endif
  const auto quota = leading_numbers("/sys/fs/cgroup/cpu.max");  // Time allowed, and period.
  if (quota.size() == 2 && quota[1] > 0) {
    count = std::min(count, (quota[0] + quota[1] - 1) / quota[1]);
  }
  return std::max<std::uint64_t>(count, 1);
}

std::uint64_t usable_memory_bytes() {
  std::uint64_t bytes = sysconf(_SC_PHYS_PAGES) * page_bytes();
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    for (const std::uint64_t limit : leading_numbers(path)) bytes = std::min(bytes, limit);
  }
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    // These two count address space, much of which goes to stacks and the allocator's arenas.
    if (getrlimit(resource, &limit) == 0)
      bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur / 2);
  }
  return bytes;
}

std::uint64_t resident_bytes() {
  const auto pages = leading_numbers("/proc/self/statm");
  return pages.size() < 2 ? 0 : pages[1] * page_bytes();
}

}  // namespace certlat::server
