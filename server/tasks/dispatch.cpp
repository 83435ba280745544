#include "server/tasks/dispatch.h"

#include "server/tasks/reduction.h"
#include "server/tasks/search.h"

namespace certlat::server {
namespace {

struct Task {
  const char* name;
  Outcome<v1::Result> (*run)(const v1::Start&, Job&);
};

Outcome<v1::Result> refuse_unknown_task(const v1::Start& /*start*/, Job& /*job*/) {
  return Failure{Reason::kInvalidInput, "Start has no task that this server knows"};
}

Task task_of(const v1::Start& start) {
  switch (start.task_case()) {
    case v1::Start::kReduce:
      return {"reduce", start.reduce().block_size() > 0 ? run_reduce_blocks : run_reduce};
    case v1::Start::kVerify:
      return {"verify", run_verify};
    case v1::Start::kShortest:
      return {"shortest", run_shortest};
    case v1::Start::kClosest:
      return {"closest", run_closest};
    case v1::Start::kShortVectors:
      return {"short_vectors", run_short_vectors};
    case v1::Start::kRelation:
      return {"relation", run_relation};
    case v1::Start::TASK_NOT_SET:
      break;
  }
  return {"none", refuse_unknown_task};
}

}  // namespace

const char* task_name(const v1::Start& start) { return task_of(start).name; }

Outcome<v1::Result> run_task(const v1::Start& start, Job& job) {
  return task_of(start).run(start, job);
}

}  // namespace certlat::server
