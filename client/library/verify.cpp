#include "client/library/job.h"
#include "proto/reduction.h"

namespace certlat {

Outcome<Verification> verify(const Client& client, const Lattice& lattice,
                             const VerifyOptions& options, const JobControl& control) {
  v1::Start start = library::make_start(lattice.generators, lattice.form, options.ladder);
  *start.mutable_verify()->mutable_conditions() = proto::encode(options.conditions);
  return library::decode_outcome(library::run_job(client, std::move(start), lattice.form, control),
                                 proto::decode_verification);
}

}  // namespace certlat
