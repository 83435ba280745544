#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "client/formats/reader.h"
#include "client/oracles/enclosure.h"

namespace certlat::oracles {

/// A rational matrix as integers over one positive denominator.
struct ScaledMatrix {
  IntegerMatrix numerators;
  Integer denominator = 1;
};

/// Throws InputError, naming `source`, if the common denominator makes the matrix too large.
ScaledMatrix over_common_denominator(const RationalMatrix& matrix, const std::string& source);

/// The entries of a user's matrix: exact if all are rational, and otherwise expressions.
class Entries {
 public:
  /// Throws InputError.
  Entries(formats::Table table, std::string source, formats::Shape shape,
          formats::Decimals decimals);

  [[nodiscard]] std::size_t rows() const;
  [[nodiscard]] std::size_t columns() const;
  [[nodiscard]] const std::string& source() const { return source_; }

  /// Null unless all entries are rational.
  [[nodiscard]] ScaledMatrix* exact() { return exact_ ? &*exact_ : nullptr; }
  /// Whether each entry of a row of expressions is plainly zero.
  [[nodiscard]] bool is_zero_row(std::size_t row) const;
  /// Whether any entry was written as a decimal.
  [[nodiscard]] bool has_decimals() const { return coarsest_.has_value(); }
  /// Where the uncertain decimal with the coarsest last digit stands, as "SOURCE:LINE:COLUMN".
  [[nodiscard]] std::optional<std::string> coarsest_uncertain() const;

  /// Throws InputError if an entry has no value, or a symmetric matrix proves not to be.
  [[nodiscard]] Balls enclose(slong precision) const;

 private:
  struct Decimal {
    long last_digit;
    formats::Place place;
  };

  void note_decimals(const formats::Expression& expression);
  [[nodiscard]] std::optional<RationalMatrix> rational_values() const;

  std::string source_;
  formats::Shape shape_;
  formats::Decimals decimals_;
  std::optional<ScaledMatrix> exact_;
  Matrix<formats::Expression> expressions_;
  std::optional<Decimal> coarsest_;
};

}  // namespace certlat::oracles
