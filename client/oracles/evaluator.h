#pragma once

#include <string>

#include "client/formats/expression.h"
#include "client/oracles/flint.h"

namespace certlat::oracles {

/// Encloses the values of one source's expressions. Throws InputError for an expression that has
/// no real value, cannot be shown to have one, or is too large.
class Evaluator {
 public:
  Evaluator(std::string source, formats::Decimals decimals)
      : source_(std::move(source)), decimals_(decimals) {}

  /// The ball is finite.
  flint::Ball enclose(const formats::Expression& expression, slong precision);

  /// Whether some ball so far had a width that more precision does not remove.
  [[nodiscard]] bool limited() const { return limited_; }

  [[nodiscard]] const std::string& source() const { return source_; }

 private:
  flint::Ball operand(const formats::Expression& expression, slong precision);
  flint::Ball value(const formats::Expression& expression, slong precision);
  flint::Ball number(const formats::Expression& expression, slong precision);
  flint::Ball constant(const formats::Expression& expression, slong precision);
  flint::Ball call(const formats::Expression& expression, slong precision);
  flint::Ball power(const formats::Expression& expression, slong precision);
  [[noreturn]] void too_large(formats::Place place) const;

  std::string source_;
  formats::Decimals decimals_;
  bool limited_ = false;
};

}  // namespace certlat::oracles
