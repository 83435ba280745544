#include "client/cli/plot/profile.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

namespace certlat::cli {
namespace {

IntegerMatrix times_transpose(const IntegerMatrix& left, const IntegerMatrix& right) {
  IntegerMatrix product(left.rows(), right.rows());
  for (std::size_t i = 0; i < left.rows(); ++i) {
    for (std::size_t k = 0; k < left.columns(); ++k) {
      if (left(i, k) == 0) continue;
      for (std::size_t j = 0; j < right.rows(); ++j) {
        mpz_addmul(product(i, j).get_mpz_t(), left(i, k).get_mpz_t(), right(j, k).get_mpz_t());
      }
    }
  }
  return product;
}

// Those of `rows` whose `images` are independent of the earlier ones, modulo a prime.
IntegerMatrix independent_rows(const IntegerMatrix& rows, const IntegerMatrix& images) {
  constexpr std::uint64_t kPrime = 2'038'074'743;
  std::vector<std::pair<std::size_t, std::vector<std::uint64_t>>> pivots;
  IntegerMatrix kept(0, rows.columns());
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    std::vector<std::uint64_t> row;
    for (const Integer& entry : images.row(i))
      row.push_back(mpz_fdiv_ui(entry.get_mpz_t(), kPrime));
    for (const auto& [column, pivot] : pivots) {
      const std::uint64_t opposite = kPrime - row[column];
      for (std::size_t j = 0; j < row.size(); ++j) {
        row[j] = (row[j] * pivot[column] + opposite * pivot[j]) % kPrime;
      }
    }
    const auto lead = std::find_if(row.begin(), row.end(), [](auto entry) { return entry != 0; });
    if (lead == row.end()) continue;
    pivots.emplace_back(lead - row.begin(), row);
    kept.append_row(rows.row(i));
  }
  return kept;
}

double log2_of(const mpf_class& value) {
  long exponent = 0;
  const double mantissa = mpf_get_d_2exp(&exponent, value.get_mpf_t());
  return std::log2(mantissa) + static_cast<double>(exponent);
}

// By Cholesky's method. Empty if a length is not positive at this precision.
std::vector<double> approximate_profile(const IntegerMatrix& gram, int precision,
                                        const std::stop_token& stop) {
  std::vector<double> profile;
  std::vector<std::vector<mpf_class>> factor;
  mpf_class product(0, precision);
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    std::vector<mpf_class>& row = factor.emplace_back();
    for (std::size_t j = 0; j <= i; ++j) {
      mpf_class& entry = row.emplace_back(gram(i, j), precision);
      for (std::size_t k = 0; k < j; ++k) entry -= product = row[k] * factor[j][k];
      if (j < i) entry /= factor[j][j];
    }
    if (row[i] <= 0 || stop.stop_requested()) return {};
    row[i] = sqrt(row[i]);
    profile.push_back(log2_of(row[i]));
  }
  return profile;
}

// Lowers `accuracy` to what the oracle can give.
std::optional<IntegerMatrix> best_answer(const Oracle& oracle, int& accuracy) {
  OracleReply reply = oracle(accuracy);
  if (const auto* refusal = std::get_if<Refusal>(&reply)) {
    accuracy = refusal->best_accuracy;
    if (accuracy >= 0) reply = oracle(accuracy);
  }
  const auto* answer = std::get_if<IntegerMatrix>(&reply);
  return answer != nullptr ? std::optional(*answer) : std::nullopt;
}

}  // namespace

std::vector<double> gram_schmidt_profile(const oracles::Problem& problem, const IntegerMatrix& rows,
                                         const Ladder& limits, const std::stop_token& stop) {
  const auto* exact = std::get_if<ExactForm>(&problem.lattice.form);
  const auto* real = std::get_if<OracleForm>(&problem.lattice.form);
  const IntegerMatrix basis =
      independent_rows(rows, exact != nullptr ? times_transpose(rows, exact->gram) : rows);
  if (basis.rows() == 0) return {};
  const auto gram_under = [&basis](const IntegerMatrix& form) {
    return times_transpose(times_transpose(basis, form), basis);
  };
  IntegerMatrix gram;
  if (real == nullptr) gram = exact ? gram_under(exact->gram) : times_transpose(basis, basis);

  // Precision and accuracy double until two profiles in a row agree.
  std::vector<double> previous;
  for (long bits = 64; bits <= std::min(limits.max_precision, 1 << 20); bits *= 2) {
    int accuracy = 0;
    if (real != nullptr) {
      accuracy = std::min(static_cast<int>(bits), limits.max_accuracy);
      const std::optional<IntegerMatrix> answer = best_answer(real->oracle, accuracy);
      if (!answer || answer->rows() != basis.columns()) break;
      gram = gram_under(*answer);
    }
    std::vector<double> profile = approximate_profile(gram, static_cast<int>(bits), stop);
    if (stop.stop_requested()) break;
    for (double& length : profile) length += (log2_of(mpf_class(problem.norm_unit)) - accuracy) / 2;
    const auto close = [](double a, double b) { return std::abs(a - b) < 1e-3; };
    if (!profile.empty() &&
        std::equal(profile.begin(), profile.end(), previous.begin(), previous.end(), close)) {
      return profile;
    }
    if (real != nullptr && 8L * accuracy < bits) break;  // The oracle has no more to give.
    previous = std::move(profile);
  }
  return {};
}

}  // namespace certlat::cli
