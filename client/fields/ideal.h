// An ideal of a number field as a lattice under the T2 norm.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <variant>
#include <vector>

#include "client/formats/source.h"
#include "client/oracles/problem.h"

namespace certlat::fields {

struct MaximalOrder {
  /// How long PARI may try; it must factor the discriminant.
  std::chrono::milliseconds patience = std::chrono::seconds(20);
};

/// Z[x]; for a polynomial that is not monic, the order Z[x] ∩ Z[1/x].
struct PowerOrder {};

/// A Z-basis: a list of elements, or a matrix of coefficients of 1, x, x^2, ...
struct GivenOrder {
  formats::Source basis;
};

struct IdealText {
  formats::Source field;  ///< The defining polynomial.
  std::variant<MaximalOrder, PowerOrder, GivenOrder> order;
  /// Each holds one element or a list of them. With none, and no `z_basis`, the order is meant.
  std::vector<formats::Source> generators;
  /// In place of `generators`, a Z-basis of the ideal: a list of elements, or a matrix of
  /// coordinates in the order's basis.
  std::optional<formats::Source> z_basis;
  bool columns = false;  ///< Matrices hold one element a column.
  std::stop_token stop;
};

struct Ideal {
  /// Its `show` writes coordinates in the order's basis: fractions, for a fractional ideal.
  oracles::Problem problem;
  std::string polynomial;
  int real_places = 0;
  int complex_places = 0;
  std::vector<std::string> order_basis;
  /// Writes a vector of the lattice as a polynomial.
  std::function<std::string(std::span<const Integer> row)> element;
  /// The T2 norm (the sum of |s(a)|^2 over all embeddings s) of each row: exact if the form is,
  /// and otherwise to `digits` significant digits.
  std::function<std::vector<std::string>(const IntegerMatrix& rows, int digits)> norms;
};

/// Throws InputError. The maximal order is found in a forked child, so call this before gRPC
/// starts.
Ideal read_ideal(const IdealText& text);

}  // namespace certlat::fields
