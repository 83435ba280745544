#pragma once

#include "server/jobs/job.h"

namespace certlat::server {

Outcome<v1::Result> run_shortest(const v1::Start& start, Job& job);
Outcome<v1::Result> run_closest(const v1::Start& start, Job& job);
Outcome<v1::Result> run_short_vectors(const v1::Start& start, Job& job);
Outcome<v1::Result> run_relation(const v1::Start& start, Job& job);
/// A ReduceTask with a block size.
Outcome<v1::Result> run_reduce_blocks(const v1::Start& start, Job& job);

}  // namespace certlat::server
