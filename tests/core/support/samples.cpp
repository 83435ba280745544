#include "tests/core/support/samples.h"

#include <algorithm>
#include <cstdlib>

#include "tests/core/support/exact.h"

namespace certlat::samples {

std::size_t Random::between(std::size_t low, std::size_t high) {
  return low + Integer(state_.get_z_range(high - low + 1)).get_ui();
}

Integer Random::integer(std::size_t bits) {
  const Integer magnitude = state_.get_z_bits(bits);
  return between(0, 1) == 0 ? magnitude : Integer(-magnitude);
}

IntegerMatrix Random::matrix(std::size_t rows, std::size_t columns, std::size_t bits) {
  IntegerMatrix result(rows, columns);
  for (Integer& entry : result.entries()) entry = integer(bits);
  return result;
}

IntegerMatrix Random::knapsack(std::size_t rows, std::size_t bits) {
  IntegerMatrix result(rows, rows + 1);
  for (std::size_t i = 0; i < rows; ++i) {
    result(i, 0) = integer(bits);
    result(i, i + 1) = 1;
  }
  return result;
}

IntegerMatrix Random::qary(std::size_t rows, std::size_t bits) {
  IntegerMatrix result = IntegerMatrix::identity(rows);
  const Integer modulus = (Integer(1) << bits) + 1;
  for (std::size_t j = rows / 2; j < rows; ++j) {
    result(j, j) = modulus;
    for (std::size_t i = 0; i < rows / 2; ++i) result(i, j) = integer(bits);
  }
  return result;
}

IntegerMatrix Random::ramp(std::size_t rows, long slope) {
  IntegerMatrix result(rows, rows);
  for (std::size_t j = 0; j < rows; ++j) {
    const std::size_t bits =
        4 + (slope > 0 ? j : rows - j) * static_cast<std::size_t>(std::abs(slope));
    for (std::size_t i = j; i < rows; ++i) result(i, j) = integer(bits);
    result(j, j) += Integer(2) << bits;
  }
  return result;
}

IntegerMatrix Random::steep(std::size_t rows) {
  IntegerMatrix result(rows, rows);
  for (std::size_t j = 0; j < rows; ++j) {
    const std::size_t bits = 2 * (rows - j) + 10;
    result(j, j) = Integer(1) << bits;
    for (std::size_t i = j + 1; i < rows; ++i) result(i, j) = integer(bits - 2);
    if (j + 1 < rows) result(j + 1, j) = result(j, j) / 2 - 1;
  }
  return result;
}

IntegerMatrix Random::mixed(IntegerMatrix rows, std::size_t steps, std::size_t bits) {
  for (std::size_t step = 0; step < steps && rows.rows() > 1; ++step) {
    const std::size_t target = between(0, rows.rows() - 1);
    const std::size_t source = (target + between(1, rows.rows() - 1)) % rows.rows();
    const Integer multiple = integer(bits);
    for (std::size_t c = 0; c < rows.columns(); ++c) rows(target, c) += multiple * rows(source, c);
  }
  return rows;
}

IntegerMatrix Random::any_basis(std::size_t most_rows) {
  const std::size_t rows = between(1, most_rows);
  switch (between(0, 5)) {
    case 0:
      return knapsack(rows, between(1, 400));
    case 1:
      return qary(rows, between(1, 70));
    case 2:
      return ramp(rows, static_cast<long>(between(0, 80)) - 40);
    case 3:
      return mixed(ramp(rows, static_cast<long>(between(0, 300))), rows, 3);
    case 4:
      return mixed(qary(rows, 2), 10 * rows, between(1, 8));
    default:
      return mixed(knapsack(rows, 4), rows, 1);
  }
}

RationalMatrix Random::real_form(std::size_t size) {
  RationalMatrix form = exact::gram(mixed(ramp(size, -2), 4 * size, between(1, 12)));
  for (Rational& entry : form.entries()) entry /= 3 * 7 * 11 * 13;
  return form;
}

OracleForm worst_oracle(const RationalMatrix& form, unsigned long seed) {
  return {[form, seed](int accuracy) -> OracleReply {
    Random random(seed + static_cast<unsigned long>(accuracy));
    IntegerMatrix answer(form.rows(), form.rows());
    for (std::size_t i = 0; i < form.rows(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const int side = random.between(0, 1) == 0 ? 1 : -1;
        const Rational farthest = side * form(i, j) * exact::power_of_two(accuracy) + 1;
        mpz_fdiv_q(answer(i, j).get_mpz_t(), farthest.get_num_mpz_t(), farthest.get_den_mpz_t());
        answer(j, i) = answer(i, j) *= side;
      }
    }
    return answer;
  }};
}

ReduceOptions Setting::options() const {
  return {
      .ladder = {.initial_precision = precision}, .guarantee = guarantee, .want_transform = true};
}

core::Environment Setting::environment() const { return {.instruction_set = instruction_set}; }

std::string Setting::name() const {
  return std::string(guarantee == Guarantee::kPath ? "path" : "result") + ", precision " +
         std::to_string(precision) + ", instruction set " +
         std::to_string(static_cast<int>(instruction_set));
}

std::vector<core::InstructionSet> instruction_sets() {
  std::vector<core::InstructionSet> sets;
  for (int set = 0; set <= static_cast<int>(core::best_instruction_set()); ++set) {
    sets.push_back(static_cast<core::InstructionSet>(set));
  }
  return sets;
}

std::vector<Setting> settings() {
  std::vector<Setting> all;
  for (const Guarantee guarantee : {Guarantee::kResult, Guarantee::kPath}) {
    for (const int precision : {53, 106, 120}) {
      for (const core::InstructionSet set : instruction_sets())
        all.push_back({guarantee, precision, set});
    }
  }
  return all;
}

bool has_round(const Trace& trace, RoundEnd end) {
  return std::ranges::count(trace, end, &Round::end) > 0;
}

}  // namespace certlat::samples
