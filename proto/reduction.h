// Conversions of the messages in reduction.proto. Readers throw Error.
#pragma once

#include <vector>

#include "proto/common.h"

namespace certlat::proto {

/// The ladder travels apart, in Start.
v1::ReduceTask encode(const ReduceOptions& options);
ReduceOptions decode(const v1::ReduceTask& task, const Ladder& ladder);

v1::Result encode(const Reduction& reduction, Encoding encoding);
Reduction decode_reduction(const v1::Result& result);

v1::Result encode(const Verification& verification);
Verification decode_verification(const v1::Result& result);

void append(const Step& step, Encoding encoding, v1::Steps& steps);
std::vector<Step> decode(const v1::Steps& steps);

}  // namespace certlat::proto
