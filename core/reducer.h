// Certified reduction as a step of a job, for the entry points that build on it.
#pragma once

#include "certlat/options.h"
#include "certlat/outcome.h"
#include "core/certified/driver.h"
#include "core/heuristic/propose.h"
#include "core/job/job.h"
#include "core/lattice/ambient_form.h"
#include "core/lattice/generators.h"

namespace certlat::core {

class Reducer {
 public:
  /// The arguments must have passed check_arguments, and `form` must outlive this object. Any
  /// proposer is safe: a bad one costs only time.
  Reducer(const Checkpoint& start, const Form& form, const ReduceOptions& options, Job& job,
          Proposer proposer = heuristic::propose);

  /// Runs rounds until the generators are proved to be a reduced basis. Throws JobFailure.
  void reduce();

  Generators& generators() { return generators_; }
  AmbientForm& form() { return form_; }
  Driver& driver() { return driver_; }

  /// The answer, after `reduce`.
  [[nodiscard]] Reduction result() const;
  /// The most advanced state that is proved to generate the lattice, after a failure.
  [[nodiscard]] Checkpoint work_so_far() const;

 private:
  void take_hermite_basis();
  bool take_proposal(std::size_t count, int attempt);

  Proposer proposer_;
  ReduceOptions options_;
  Job& job_;
  AmbientForm form_;
  Driver driver_;
  Generators generators_;
  bool is_proposing_ = false;
};

}  // namespace certlat::core
