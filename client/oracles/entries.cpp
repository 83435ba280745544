#include "client/oracles/entries.h"

#include <algorithm>
#include <utility>

#include "client/formats/limits.h"
#include "client/oracles/evaluator.h"

namespace certlat::oracles {
namespace {

void check_matrix_size(std::size_t limbs, const std::string& source) {
  if (limbs * GMP_LIMB_BITS <= formats::kMaxMatrixBits) return;
  throw formats::InputError(source, {},
                            "over a common denominator the entries pass the limit on size",
                            "use smaller numbers or fewer denominators", Reason::kSizeLimit);
}

}  // namespace

ScaledMatrix over_common_denominator(const RationalMatrix& matrix, const std::string& source) {
  ScaledMatrix scaled{IntegerMatrix(matrix.rows(), matrix.columns())};
  const std::size_t count = matrix.entries().size();
  for (const Rational& entry : matrix.entries()) {
    if (entry.get_den() == 1) continue;
    scaled.denominator = lcm(scaled.denominator, entry.get_den());
    check_matrix_size(count * mpz_size(scaled.denominator.get_mpz_t()), source);
  }
  for (std::size_t k = 0; k < count; ++k) {
    const Rational& entry = matrix.entries()[k];
    scaled.numerators.entries()[k] = entry.get_num() * (scaled.denominator / entry.get_den());
  }
  return scaled;
}

Entries::Entries(formats::Table table, std::string source, formats::Shape shape,
                 formats::Decimals decimals)
    : source_(std::move(source)), shape_(shape), decimals_(decimals) {
  if (auto* integers = std::get_if<IntegerMatrix>(&table)) {
    exact_ = ScaledMatrix{std::move(*integers)};
    return;
  }
  expressions_ = std::get<Matrix<formats::Expression>>(std::move(table));
  for (const formats::Expression& entry : expressions_.entries()) note_decimals(entry);
  if (const std::optional<RationalMatrix> values = rational_values()) {
    exact_ = over_common_denominator(*values, source_);
    expressions_ = {};
  }
}

std::size_t Entries::rows() const {
  return exact_ ? exact_->numerators.rows() : expressions_.rows();
}

std::size_t Entries::columns() const {
  return exact_ ? exact_->numerators.columns() : expressions_.columns();
}

bool Entries::is_zero_row(std::size_t row) const {
  return std::ranges::all_of(expressions_.row(row), [&](const formats::Expression& entry) {
    return exact_value(entry, decimals_, source_) == 0;
  });
}

std::optional<std::string> Entries::coarsest_uncertain() const {
  if (!coarsest_ || decimals_ == formats::Decimals::kExact) return std::nullopt;
  return source_ + ':' + std::to_string(coarsest_->place.line) + ':' +
         std::to_string(coarsest_->place.column);
}

Balls Entries::enclose(slong precision) const {
  if (exact_) {
    flint::BallMatrix balls = flint::to_balls(flint::to_flint(exact_->numerators));
    arb_mat_scalar_div_fmpz(balls, balls, flint::to_flint(exact_->denominator), precision);
    return {std::move(balls)};
  }
  Evaluator evaluator(source_, decimals_);
  flint::BallMatrix balls(static_cast<slong>(rows()), static_cast<slong>(columns()));
  for (slong i = 0; i < balls.rows(); ++i) {
    for (slong j = 0; j < balls.columns(); ++j) {
      arb_set(balls(i, j), evaluator.enclose(expressions_(i, j), precision));
      if (shape_ != formats::Shape::kSymmetric || j >= i || arb_equal(balls(i, j), balls(j, i))) {
        continue;
      }
      if (!arb_overlaps(balls(i, j), balls(j, i))) {
        throw formats::InputError(
            source_, expressions_(i, j).place, "the Gram matrix is not symmetric at this entry",
            "make it equal its mirror image, or give only the lower triangle");
      }
      // Equality cannot be proved, so the answer is made to hold for both.
      arb_union(balls(i, j), balls(i, j), balls(j, i), precision);
      arb_set(balls(j, i), balls(i, j));
    }
  }
  return {std::move(balls), evaluator.limited()};
}

void Entries::note_decimals(const formats::Expression& expression) {
  if (expression.last_digit && (!coarsest_ || *expression.last_digit > coarsest_->last_digit)) {
    coarsest_ = {*expression.last_digit, expression.place};
  }
  for (const formats::Expression& operand : expression.operands) note_decimals(operand);
}

std::optional<RationalMatrix> Entries::rational_values() const {
  RationalMatrix values(rows(), columns());
  std::size_t limbs = 0;
  for (std::size_t k = 0; k < values.entries().size(); ++k) {
    std::optional<Rational> value = exact_value(expressions_.entries()[k], decimals_, source_);
    if (!value) return std::nullopt;
    limbs += mpz_size(value->get_num_mpz_t()) + mpz_size(value->get_den_mpz_t());
    check_matrix_size(limbs, source_);
    values.entries()[k] = std::move(*value);
  }
  return values;
}

}  // namespace certlat::oracles
