// The paper's L2 loop, over any enclosure.
#pragma once

#include "core/certified/driver.h"
#include "core/certified/gram_schmidt.h"

namespace certlat::core {

enum class Unreduced {
  kReduce,
  kHandOver,  ///< End the round, with nothing changed, where there is work to do.
};

/// One round of LLL in which each exchange and each advance is proved. It ends with kProved when
/// the rows are a reduced basis. However it ends, the work done stays in `generators`.
RoundResult run_l2(Generators& generators, const Thresholds& thresholds, Unreduced unreduced,
                   int precision, Job& job);

}  // namespace certlat::core
