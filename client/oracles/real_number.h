#pragma once

#include <memory>
#include <string>
#include <variant>

#include "certlat/lattice.h"
#include "client/formats/expression.h"

namespace certlat::oracles {

class Enclosure;

/// A real number that can be computed to any accuracy, or as far as its digits go. Copies share
/// their work, so use them from one thread at a time.
class RealNumber {
 public:
  /// Throws InputError unless `source` holds one expression with a finite real value.
  RealNumber(const formats::Source& source, formats::Decimals decimals);

  /// This number to the power `exponent` >= 0. Throws InputError if it is too large.
  [[nodiscard]] RealNumber power(int exponent) const;

  /// An integer X with |2^accuracy x - X| <= 1 for every value x in range. With uncertain decimals
  /// it may be a Refusal, whose best accuracy is then answered unless it is negative.
  [[nodiscard]] std::variant<Integer, Refusal> approximate(int accuracy) const;

 private:
  RealNumber(std::string source, formats::Expression expression, formats::Decimals decimals);

  std::string source_;
  formats::Expression expression_;
  formats::Decimals decimals_;
  std::shared_ptr<Enclosure> enclosure_;
};

}  // namespace certlat::oracles
