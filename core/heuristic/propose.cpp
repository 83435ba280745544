#include "core/heuristic/propose.h"

#include <algorithm>

#include "core/arithmetic/product.h"
#include "core/heuristic/start.h"

namespace certlat::core::heuristic {

std::optional<Proposal> propose(const ProposalRequest& request, Job& job) {
  const Machine machine(job);
  const AmbientForm& form = request.form;
  const IntegerMatrix* gram = form.is_identity() ? nullptr : &form.centre();
  IntegerMatrix above_every_form;
  if (!form.is_exact()) {  // Unlike the centre, this is positive at any accuracy.
    above_every_form = form.centre();
    const std::size_t dimension = above_every_form.rows();
    for (std::size_t i = 0; i < dimension; ++i) above_every_form(i, i) += dimension;
    gram = &above_every_form;
  }
  const std::optional<Start> start = find_start(request.generators, gram, request.attempt, machine);
  if (!start) return std::nullopt;

  // A little stricter than asked, so that rounding leaves the proof nothing to repair.
  const double asked = request.conditions.delta.get_d();
  const double delta = std::min(asked + (1 - asked) / 64, 1 - 0x1p-16);
  Proposal proposal = follow_homotopy(*start, delta, request.offer, machine);
  if (start->doubtful_relations > 0) {
    const IntegerMatrix images = exact_product(
        first_rows(proposal.transform, start->doubtful_relations), request.generators, job);
    if (bit_length(gram_of(images, gram, machine).entries()) > 0) proposal.finished = false;
  }
  return proposal;
}

}  // namespace certlat::core::heuristic
