// The heuristic reducer. Nothing in this folder is trusted: see docs/speed.md for how it works.
#pragma once

#include "core/proposal.h"

namespace certlat::core::heuristic {

std::optional<Proposal> propose(const ProposalRequest& request, Job& job);

}  // namespace certlat::core::heuristic
