#include "core/reducer.h"

#include <utility>

#include "core/certified/l2.h"
#include "core/job/arguments.h"

namespace certlat::core {

Reducer::Reducer(const Checkpoint& start, const Form& form, const ReduceOptions& options, Job& job)
    : options_(options),
      job_(job),
      form_(form, start.generators.columns(), options.ladder, job),
      driver_(form_, options.ladder, job) {
  options_.conditions = canonical(options.conditions);
  generators_.emplace(start, form_, job);
}

void Reducer::reduce() {
  const bool is_path = options_.guarantee == Guarantee::kPath;
  const Thresholds thresholds{options_.conditions, is_path && 2 * options_.conditions.eta == 1};
  driver_.run(*generators_, [&](int precision) {
    return run_l2(*generators_, thresholds, Unreduced::kReduce, precision, job_);
  });
}

Reduction Reducer::result() const {
  Checkpoint state = generators_->snapshot();
  return {std::move(state.generators),
          std::move(state.transform),
          std::move(state.relations),
          options_.guarantee,
          options_.conditions,
          form_.accuracy(),
          job_.trace()};
}

Checkpoint Reducer::work_so_far() const { return generators_->snapshot(); }

}  // namespace certlat::core
