#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "client/formats/expression.h"
#include "client/formats/text.h"

namespace certlat::formats {

/// The value of an optional sign and decimal digits; nothing for any other text.
std::optional<Integer> parse_integer(std::string_view text);

/// Parses parts of one text, and holds them together to the limits. Throws InputError.
class ExpressionParser {
 public:
  /// With `decimal_comma`, 1,5 is 1.5.
  explicit ExpressionParser(const Text& text, bool decimal_comma = false)
      : text_(text), point_(decimal_comma ? "," : ".") {}

  /// Parses all of `part`, a view into the text.
  Expression parse(std::string_view part);

 private:
  Expression sum();
  Expression product();
  Expression signed_power();
  Expression primary();
  Expression call(std::string_view name);
  Expression number();
  std::optional<long> take_exponent(bool after_point);
  Expression node(Expression::Kind kind, std::string_view start);
  Expression wrapped(Expression::Kind kind, Expression operand);
  void expect(char closer);
  [[noreturn]] void unexpected() const;

  const Text& text_;
  std::string_view point_;
  std::string_view rest_;
  int depth_ = 0;
  std::size_t terms_ = 0;
  std::size_t exponent_sum_ = 0;
};

}  // namespace certlat::formats
