#pragma once

#include <algorithm>
#include <chrono>

#include "certlat/limits.h"

namespace certlat::proto {

using Clock = std::chrono::steady_clock;

/// Longer than anybody waits, and short enough to add to any clock.
inline constexpr Seconds kForEver{1e9};

/// The moment `wait` from now. `wait` may be infinite, but is a number.
template <class AnyClock = Clock>
typename AnyClock::time_point after(Seconds wait) {
  return AnyClock::now() + std::chrono::duration_cast<typename AnyClock::duration>(
                               std::clamp(wait, Seconds(0), kForEver));
}

/// Reads a limit on time, where 0 means none.
inline Seconds or_for_ever(Seconds limit) { return limit > Seconds(0) ? limit : kForEver; }

}  // namespace certlat::proto
