// The syntax of numbers, real expressions and polynomials.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "certlat/matrix.h"
#include "client/formats/input_error.h"
#include "client/formats/source.h"

namespace certlat::formats {

/// A syntax tree of bounded depth. The default is the number 0.
struct Expression {
  enum class Kind {
    kNumber,
    kName,  ///< A constant or a variable.
    kCall,  ///< The function `name`, as function_named() spells it, of one operand.
    kSum,
    kProduct,
    kNegation,
    kInverse,
    kPower,
  };
  Kind kind = Kind::kNumber;
  Rational value;
  /// For a number with a point or an exponent, the power of ten that its last digit counts.
  std::optional<long> last_digit;
  std::string name;
  std::vector<Expression> operands;
  Place place;
};

/// What 1.25 means: 5/4, or some number from 1.24 to 1.26.
enum class Decimals { kExact, kUncertain };

/// Our name for a function of any spelling, such as "atan" for "ArcTan" or "np.arctan".
std::optional<std::string> function_named(std::string_view name);

/// "pi" or "e", for any spelling of them.
std::optional<std::string> constant_named(std::string_view name);

/// Parses a text that holds one expression. Throws InputError.
Expression read_expression(const Source& source);

/// Parses expressions that stand one a line or between commas, in brackets or not.
std::vector<Expression> read_expression_list(const Source& source);

/// The value of an expression that is plainly rational: it has no name, uncertain decimal or
/// fractional power. Throws InputError, naming `source`, on division by zero or a huge value.
std::optional<Rational> exact_value(const Expression& expression, Decimals decimals,
                                    const std::string& source);

}  // namespace certlat::formats
