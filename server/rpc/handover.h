// gRPC hands a call from one of its threads to another under its own locks. ThreadSanitizer cannot
// see those in a gRPC that was built without it, so these two tell it. Otherwise they do nothing.
#pragma once

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace certlat::server {

#ifdef __SANITIZE_THREAD__
inline void note_handed_over(void* call) { __tsan_release(call); }
inline void note_taken_over(void* call) { __tsan_acquire(call); }
#else
inline void note_handed_over(void* /*call*/) {}
inline void note_taken_over(void* /*call*/) {}
#endif

}  // namespace certlat::server
