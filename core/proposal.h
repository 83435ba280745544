// The boundary of trust. Whatever crosses it is checked before it is used.
#pragma once

#include <functional>
#include <optional>

#include "certlat/matrix.h"
#include "certlat/options.h"
#include "core/job/job.h"
#include "core/lattice/ambient_form.h"

namespace certlat::core {

struct Proposal {
  /// Meant to be unimodular, and to reduce the generators.
  IntegerMatrix transform;
  /// False if the proposer knows that it stopped short, but may get further from there.
  bool finished = true;
};

/// Is given a way to get the transform so far, which it uses if it wants a checkpoint.
using Offer = std::function<void(const std::function<IntegerMatrix()>&)>;

struct ProposalRequest {
  const IntegerMatrix& generators;
  const AmbientForm& form;
  const Conditions& conditions;
  int attempt = 0;  ///< How many unfinished proposals led to these generators.
  Offer offer;      ///< To be called now and then.
};

/// Unverified reduction. It may decline.
using Proposer = std::function<std::optional<Proposal>(const ProposalRequest&, Job&)>;

}  // namespace certlat::core
