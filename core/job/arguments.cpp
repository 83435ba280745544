#include "core/job/arguments.h"

#include <variant>

#include "core/job/failure.h"

namespace certlat::core {
namespace {

void require(bool condition, const char* message) {
  if (!condition) fail(Reason::kInvalidInput, message);
}

void check_conditions(const Conditions& conditions, bool has_oracle) {
  const auto [delta, eta] = canonical(conditions);
  require(4 * delta > 1 && delta < 1, "delta must lie strictly between 1/4 and 1; try 0.99");
  require(2 * eta >= 1 && eta * eta < delta,
          "eta must be at least 1/2 and below the square root of delta; try 0.51");
  require(!has_oracle || 2 * eta > 1,
          "eta = 1/2 needs an exact form, since no accuracy can show that mu is exactly 1/2; "
          "try 0.51");
}

void check_ladder(const Ladder& ladder) {
  require(ladder.initial_precision >= 1 && ladder.initial_precision <= ladder.max_precision,
          "the initial precision must be at least 1 and at most the maximum precision");
  require(ladder.initial_accuracy >= 0 && ladder.max_accuracy >= 0,
          "the initial and maximum accuracies must not be negative");
  require(ladder.growth > 1 && ladder.growth <= 1024,
          "the growth factor must be above 1 and at most 1024; try 2");
}

}  // namespace

Conditions canonical(Conditions conditions) {
  for (Rational* value : {&conditions.delta, &conditions.eta}) {
    require(value->get_den() != 0, "delta and eta must not have the denominator 0");
    value->canonicalize();
  }
  return conditions;
}

std::optional<std::string> gram_matrix_fault(const IntegerMatrix& gram, std::size_t dimension) {
  using std::to_string;
  if (gram.rows() != dimension || gram.columns() != dimension) {
    return "is " + to_string(gram.rows()) + " x " + to_string(gram.columns()) +
           ", but the generators have " + to_string(dimension) + " coordinates; it must be " +
           to_string(dimension) + " x " + to_string(dimension);
  }
  for (std::size_t i = 0; i < dimension; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (gram(i, j) == gram(j, i)) continue;
      return "is not symmetric: the entry in row " + to_string(i + 1) + ", column " +
             to_string(j + 1) + " must equal its mirror image";
    }
  }
  return std::nullopt;
}

void check_arguments(const Lattice& lattice, const Conditions& conditions, const Ladder& ladder) {
  const auto* oracle = std::get_if<OracleForm>(&lattice.form);
  check_conditions(conditions, oracle != nullptr);
  check_ladder(ladder);
  require(oracle == nullptr || oracle->oracle != nullptr, "the oracle form has no oracle");
  if (const auto* exact = std::get_if<ExactForm>(&lattice.form)) {
    if (const auto fault = gram_matrix_fault(exact->gram, lattice.generators.columns())) {
      fail(Reason::kInvalidInput, "the Gram matrix " + *fault);
    }
  }
}

}  // namespace certlat::core
