#include "core/reduce.h"

#include <optional>
#include <utility>

#include "core/job/arguments.h"
#include "core/reducer.h"

namespace certlat::core {

Outcome<Reduction> reduce(const Lattice& lattice, const ReduceOptions& options,
                          const Environment& environment) {
  Environment watched = environment;
  if (options.guarantee != Guarantee::kPath) watched.observer.on_step = nullptr;
  Job job(watched);
  std::optional<Reducer> reducer;
  std::optional<Failure> failure = job.attempt([&] {
    check_arguments(lattice, options.conditions, options.ladder);
    reducer.emplace(starting_point(lattice.generators, options.want_transform), lattice.form,
                    options, job);
    reducer->reduce();
  });
  if (!failure) return reducer->result();
  if (reducer) failure->checkpoint = reducer->work_so_far();
  return *std::move(failure);
}

}  // namespace certlat::core
