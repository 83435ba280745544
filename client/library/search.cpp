#include "proto/search.h"

#include <utility>

#include "client/library/job.h"

namespace certlat {
namespace {

/// Ends a list whose server was lost: another might send the vectors in another order.
struct BrokenList {};

Oracle as_diagonal(const NumberOracle& numbers) {
  return [&numbers](int accuracy) -> OracleReply {
    auto reply = numbers(accuracy);
    if (const auto* refusal = std::get_if<Refusal>(&reply)) return *refusal;
    IntegerVector& values = std::get<IntegerVector>(reply);
    IntegerMatrix diagonal(values.size(), values.size());
    for (std::size_t i = 0; i < values.size(); ++i) diagonal(i, i) = std::move(values[i]);
    return diagonal;
  };
}

/// A GMP fraction can have the denominator 0, which no message can hold.
std::optional<Failure> set_fractions(std::span<const Rational> values, v1::Fractions& message) {
  try {
    message = proto::encode(values);
    return std::nullopt;
  } catch (const proto::Error& error) {
    return error.failure();
  }
}

}  // namespace

Outcome<Minimum> shortest(const Client& client, const Lattice& lattice,
                          const SearchOptions& options, const JobControl& control) {
  v1::Start start = library::make_start(lattice.generators, lattice.form, options.ladder);
  start.mutable_shortest();
  return library::decode_outcome(library::run_job(client, std::move(start), lattice.form, control),
                                 proto::decode_minimum);
}

Outcome<Minimum> closest(const Client& client, const Lattice& lattice,
                         const std::vector<Rational>& target, const SearchOptions& options,
                         const JobControl& control) {
  v1::Start start = library::make_start(lattice.generators, lattice.form, options.ladder);
  if (auto failure = set_fractions(target, *start.mutable_closest()->mutable_target())) {
    return *std::move(failure);
  }
  return library::decode_outcome(library::run_job(client, std::move(start), lattice.form, control),
                                 proto::decode_minimum);
}

Outcome<Listing> short_vectors(const Client& client, const Lattice& lattice, const Rational& bound,
                               const VectorSink& sink, const SearchOptions& options,
                               const JobControl& control) {
  v1::Start start = library::make_start(lattice.generators, lattice.form, options.ladder);
  if (auto failure = set_fractions({&bound, 1}, *start.mutable_short_vectors()->mutable_bound())) {
    return *std::move(failure);
  }
  std::uint64_t count = 0;
  const auto on_batch = [&](const v1::Batch& batch) {
    const IntegerMatrix vectors = proto::decode(batch.vectors(), "vectors");
    if (vectors.columns() != lattice.generators.columns()) {
      throw proto::Error(Reason::kInvalidInput, "its vectors have the wrong length");
    }
    count += vectors.rows();
    if (sink) sink(vectors);
  };
  const auto on_restart = [&](v1::Start& /*again*/) {
    if (count > 0) throw BrokenList();
  };
  const auto decode = [&](const v1::Result& result) {
    Listing listing = proto::decode_listing(result);
    if (listing.count != count) throw proto::Error(Reason::kInvalidInput, "vectors are missing");
    return listing;
  };
  try {
    return library::decode_outcome(
        library::run_job(client, std::move(start), lattice.form, control,
                         {.on_batch = on_batch, .on_restart = on_restart}),
        decode);
  } catch (const BrokenList&) {
    return Failure{Reason::kUnavailable,
                   "the server was lost part way through the list; ask again"};
  }
}

Outcome<Relation> find_relation(const Client& client, std::size_t count,
                                const NumberOracle& numbers, const RelationOptions& options,
                                const JobControl& control) {
  const Form form = OracleForm{as_diagonal(numbers)};
  v1::Start start = library::make_start(IntegerMatrix::identity(count), form, options.ladder);
  *start.mutable_relation() = proto::encode(options);
  return library::decode_outcome(library::run_job(client, std::move(start), form, control),
                                 proto::decode_relation);
}

}  // namespace certlat
