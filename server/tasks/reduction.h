#pragma once

#include "server/jobs/job.h"

namespace certlat::server {

Outcome<v1::Result> run_reduce(const v1::Start& start, Job& job);
Outcome<v1::Result> run_verify(const v1::Start& start, Job& job);

}  // namespace certlat::server
