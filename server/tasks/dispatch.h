#pragma once

#include "server/jobs/job.h"

namespace certlat::server {

/// For logs and metrics.
const char* task_name(const v1::Start& start);

/// Throws proto::Error if the task is malformed or beyond a limit.
Outcome<v1::Result> run_task(const v1::Start& start, Job& job);

}  // namespace certlat::server
