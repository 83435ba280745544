// Seeded lattices and oracles, and the settings that every soundness test runs under.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "certlat/lattice.h"
#include "certlat/outcome.h"
#include "core/job/environment.h"

namespace certlat::samples {

class Random {
 public:
  explicit Random(unsigned long seed) { state_.seed(seed); }

  /// From `low` to `high`, both included.
  std::size_t between(std::size_t low, std::size_t high);
  /// Of either sign, and below 2^bits.
  Integer integer(std::size_t bits);

  IntegerMatrix matrix(std::size_t rows, std::size_t columns, std::size_t bits);
  IntegerMatrix knapsack(std::size_t rows, std::size_t bits);
  IntegerMatrix qary(std::size_t rows, std::size_t bits);
  /// Lower triangular, with a diagonal that grows by `slope` bits a row.
  IntegerMatrix ramp(std::size_t rows, long slope);
  /// Reduced for delta = 0.3 and no better, so that it needs about 4 bits of precision a row.
  IntegerMatrix steep(std::size_t rows);
  /// Other generators of the same lattice.
  IntegerMatrix mixed(IntegerMatrix rows, std::size_t steps, std::size_t bits);
  /// Independent rows of one of the kinds above.
  IntegerMatrix any_basis(std::size_t most_rows);
  /// Positive definite, with entries that no power of two makes integers.
  RationalMatrix real_form(std::size_t size);

 private:
  gmp_randclass state_{gmp_randinit_default};
};

/// An oracle that errs by as much as it may, up or down as `seed` has it.
OracleForm worst_oracle(const RationalMatrix& form, unsigned long seed);

struct Setting {
  Guarantee guarantee;
  int precision;
  core::InstructionSet instruction_set;

  [[nodiscard]] ReduceOptions options() const;
  [[nodiscard]] core::Environment environment() const;
  [[nodiscard]] std::string name() const;
};

std::vector<core::InstructionSet> instruction_sets();
/// Both guarantees, on each rung of the ladder, with each instruction set that this machine has.
std::vector<Setting> settings();

/// Throws if the job failed, which fails the test with its message.
template <class Answer>
Answer answer_of(Outcome<Answer> outcome) {
  if (const auto* failure = std::get_if<Failure>(&outcome))
    throw std::runtime_error(failure->message);
  return std::get<Answer>(std::move(outcome));
}

bool has_round(const Trace& trace, RoundEnd end);

}  // namespace certlat::samples
