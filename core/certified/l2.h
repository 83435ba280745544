// The paper's L2 loop, over any enclosure.
#pragma once

#include "core/certified/driver.h"
#include "core/certified/gram_schmidt.h"

namespace certlat::core {

/// One round of LLL in which each exchange and each advance is proved. It ends with kProved when
/// the rows are a reduced basis, and with kHandedOver rather than move one of the last `reserved`
/// rows. However it ends, the work done stays in `generators`.
RoundResult run_l2(Generators& generators, const Thresholds& thresholds, std::size_t reserved,
                   int precision, Job& job);

}  // namespace certlat::core
