// The entry points of the searches. Each checks its arguments, but not their size, and calls the
// oracle and the sink on this thread.
#pragma once

#include <span>

#include "certlat/lattice.h"
#include "certlat/outcome.h"
#include "certlat/search.h"
#include "core/job/environment.h"

namespace certlat::core {

/// A lattice of rank 0 is invalid input.
Outcome<Minimum> shortest(const Lattice& lattice, const SearchOptions& options,
                          const Environment& environment = {});

/// `target` is in the ambient basis, inside the lattice's span or not.
Outcome<Minimum> closest(const Lattice& lattice, std::span<const Rational> target,
                         const SearchOptions& options, const Environment& environment = {});

/// The non-zero vectors of squared norm at most `bound`, in an order that the threads do not
/// change.
Outcome<Listing> short_vectors(const Lattice& lattice, const Rational& bound,
                               const VectorSink& sink, const SearchOptions& options,
                               const Environment& environment = {});

/// `reduce`, for a block size of at least 2.
Outcome<Reduction> reduce_blocks(const Lattice& lattice, const ReduceOptions& options,
                                 const Environment& environment = {});

/// The numbers are the diagonal of the oracle form of `numbers`, whose generators give their count.
Outcome<Relation> find_relation(const Lattice& numbers, const RelationOptions& options,
                                const Environment& environment = {});

}  // namespace certlat::core
