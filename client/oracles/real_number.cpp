#include "client/oracles/real_number.h"

#include <utility>

#include "client/oracles/enclosure.h"
#include "client/oracles/evaluator.h"

namespace certlat::oracles {

using formats::Expression;

RealNumber::RealNumber(const formats::Source& source, formats::Decimals decimals)
    : RealNumber(source.name, formats::read_expression(source), decimals) {}

RealNumber::RealNumber(std::string source, Expression expression, formats::Decimals decimals)
    : source_(std::move(source)), expression_(std::move(expression)), decimals_(decimals) {
  enclosure_ = std::make_shared<Enclosure>(
      [evaluator = Evaluator(source_, decimals), number = expression_](slong precision) mutable {
        flint::BallMatrix matrix(1, 1);
        arb_set(matrix(0, 0), evaluator.enclose(number, precision));
        return Balls{std::move(matrix), evaluator.limited()};
      });
  enclosure_->reach(0);
}

RealNumber RealNumber::power(int exponent) const {
  return {source_,
          Expression{.kind = Expression::Kind::kPower,
                     .operands = {expression_, Expression{.value = exponent}},
                     .place = expression_.place},
          decimals_};
}

std::variant<Integer, Refusal> RealNumber::approximate(int accuracy) const {
  const OracleReply reply = enclosure_->reply(accuracy);
  if (const auto* refusal = std::get_if<Refusal>(&reply)) return *refusal;
  return std::get<IntegerMatrix>(reply)(0, 0);
}

}  // namespace certlat::oracles
