#pragma once

namespace certlat::cli {

/// Asks for huge pages under the first megabytes of the heap, and keeps freed memory there. Page
/// faults are otherwise a third of a short job. It is only a hint, so it cannot fail.
void prepare_heap();

}  // namespace certlat::cli
