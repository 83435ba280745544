#include "server/tasks/search.h"

#include <algorithm>
#include <utility>

#include "core/search/search.h"
#include "proto/reduction.h"
#include "proto/search.h"

namespace certlat::server {
namespace {

/// As Job::prepare, with room for a profile in fractions and for the walks of an enumeration.
Problem prepare_search(const v1::Start& start, Job& job, bool with_transform = false) {
  constexpr double kBytesPerCoefficient = 800;
  Problem problem = job.prepare(start, with_transform);
  const IntegerMatrix& generators = problem.lattice.generators;
  const auto rank = static_cast<double>(std::min(generators.rows(), generators.columns()));
  job.reserve(kBytesPerCoefficient * rank * rank);
  return problem;
}

/// Holds a list to the server's limits, as if it were a row of a matrix.
proto::Extent admit(const v1::Integers& list, const std::string& name, Job& job) {
  const proto::Extent extent = proto::measure(list, 1, name);
  v1::Matrix row;
  row.set_rows(1);
  row.set_columns(extent.count);
  *row.mutable_entries() = list;
  job.read(row, name);
  return extent;
}

/// The search multiplies `scaled` integers by the denominator, or by its square.
std::vector<Rational> read_fractions(const v1::Fractions& message, const std::string& name,
                                     std::size_t scaled, Job& job) {
  const std::uint64_t count = admit(message.numerators(), name, job).count;
  const std::uint64_t bits = admit(message.denominator(), name, job).max_bits;
  job.reserve(static_cast<double>(count + scaled) * static_cast<double>(bits));
  return proto::decode(message, name);
}

template <class Answer>
Outcome<v1::Result> reply(Outcome<Answer> outcome, const Job& job) {
  if (auto* failure = std::get_if<Failure>(&outcome)) return std::move(*failure);
  return proto::encode(std::get<Answer>(outcome), job.encoding());
}

}  // namespace

Outcome<v1::Result> run_shortest(const v1::Start& start, Job& job) {
  const Problem problem = prepare_search(start, job);
  return reply(core::shortest(problem.lattice, {problem.ladder}, problem.environment), job);
}

Outcome<v1::Result> run_closest(const v1::Start& start, Job& job) {
  const Problem problem = prepare_search(start, job);
  const std::vector<Rational> target = read_fractions(
      start.closest().target(), "target", problem.lattice.generators.entries().size(), job);
  return reply(core::closest(problem.lattice, target, {problem.ladder}, problem.environment), job);
}

Outcome<v1::Result> run_short_vectors(const v1::Start& start, Job& job) {
  if (!job.is_stream()) return Failure{Reason::kInvalidInput, "a list needs the call Run"};
  const Problem problem = prepare_search(start, job);
  const std::vector<Rational> bound =
      read_fractions(start.short_vectors().bound(), "bound", 0, job);
  if (bound.size() != 1) return Failure{Reason::kInvalidInput, "the bound must be one number"};
  const VectorSink send = [&job](const IntegerMatrix& vectors) {
    v1::Batch batch;
    *batch.mutable_vectors() = proto::encode(vectors, job.encoding());
    job.send(std::move(batch));
  };
  return reply(
      core::short_vectors(problem.lattice, bound[0], send, {problem.ladder}, problem.environment),
      job);
}

Outcome<v1::Result> run_relation(const v1::Start& start, Job& job) {
  const Problem problem = prepare_search(start, job, /*with_transform=*/true);
  // The memory was reserved by the shape of the generators.
  if (problem.lattice.generators.rows() != problem.lattice.generators.columns()) {
    return Failure{Reason::kInvalidInput, "the generators of a relation must be the identity"};
  }
  admit(start.relation().max_norm(), "the largest norm", job);
  const RelationOptions options = proto::decode(start.relation(), problem.ladder);
  return reply(core::find_relation(problem.lattice, options, problem.environment), job);
}

Outcome<v1::Result> run_reduce_blocks(const v1::Start& start, Job& job) {
  const Problem problem = prepare_search(start, job, start.reduce().want_transform());
  const ReduceOptions options = proto::decode(start.reduce(), problem.ladder);
  return reply(core::reduce_blocks(problem.lattice, options, problem.environment), job);
}

}  // namespace certlat::server
