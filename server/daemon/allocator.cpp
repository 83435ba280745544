// Replaces operator new, so that a job's large buffers are charged to it as they are made. The
// library's other forms of new and delete call these.
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "server/jobs/memory.h"

namespace {

using certlat::server::AllocationMeter;

/// 0 for a block that is not metered.
std::size_t metered_bytes(void* block) {
  constexpr std::size_t kLargeBytes = 1 << 14;
  const std::size_t bytes = AllocationMeter::current == nullptr ? 0 : malloc_usable_size(block);
  return bytes < kLargeBytes ? 0 : bytes;
}

/// A block costs no memory until it is written, so it can be refused after it was made.
void* admit(void* block) {
  const std::size_t bytes = metered_bytes(block);
  if (block != nullptr && (bytes == 0 || AllocationMeter::current->charge(bytes))) return block;
  std::free(block);
  throw std::bad_alloc();
}

void release(void* block) {
  if (const std::size_t bytes = metered_bytes(block)) AllocationMeter::current->refund(bytes);
  std::free(block);
}

}  // namespace

void* operator new(std::size_t size) { return admit(std::malloc(std::max<std::size_t>(size, 1))); }

void* operator new(std::size_t size, std::align_val_t alignment) {
  return admit(memalign(static_cast<std::size_t>(alignment), std::max<std::size_t>(size, 1)));
}

void operator delete(void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { release(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { release(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  release(block);
}
