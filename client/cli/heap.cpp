#include "client/cli/heap.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>

namespace certlat::cli {

void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kBytes = 16 << 20;
  constexpr int kPageBytes = 1 << 16;  // A multiple of every usual page size.
  mallopt(M_MMAP_THRESHOLD, 2 * kBytes);
  mallopt(M_TRIM_THRESHOLD, 2 * kBytes);
  void* block = std::aligned_alloc(kPageBytes, kBytes);
  if (block != nullptr) madvise(block, kBytes, MADV_HUGEPAGE);
  std::free(block);
#endif
}

}  // namespace certlat::cli
