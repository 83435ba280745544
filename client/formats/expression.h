// The syntax of numbers, real expressions and polynomials.
#pragma once

#include <optional>
#include <string>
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
    kCall,  ///< The function `name` of one operand.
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

/// Parses a text that holds one expression. Throws InputError.
Expression read_expression(const Source& source);

/// The value of an expression that is plainly rational: it has no name, uncertain decimal or
/// fractional power. Throws InputError, naming `source`, on division by zero or a huge value.
std::optional<Rational> exact_value(const Expression& expression, Decimals decimals,
                                    const std::string& source);

}  // namespace certlat::formats
