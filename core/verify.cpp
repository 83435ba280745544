#include "core/verify.h"

#include <utility>

#include "core/certified/verifier.h"
#include "core/job/arguments.h"

namespace certlat::core {

Outcome<Verification> verify(const Lattice& lattice, const VerifyOptions& options,
                             const Environment& environment) {
  Job job(environment);
  Verification verification;
  std::optional<Failure> failure = job.attempt([&] {
    check_arguments(lattice, options.conditions, options.ladder);
    const Conditions conditions = canonical(options.conditions);
    AmbientForm form(lattice.form, lattice.generators.columns(), options.ladder, job);
    Generators generators(starting_point(lattice.generators, false), form, job);
    Driver(form, options.ladder, job).run(generators, [&](int precision) {
      return run_verifier(generators, conditions, precision, job, verification.violation);
    });
    verification.accuracy = form.accuracy();
  });
  if (failure) return *std::move(failure);
  verification.trace = job.trace();
  return verification;
}

}  // namespace certlat::core
