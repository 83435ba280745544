// Slow, exact answers to test the searches against, and inputs to test them on.
#pragma once

#include <gtest/gtest.h>

#include <map>
#include <random>
#include <vector>

#include "certlat/lattice.h"
#include "certlat/outcome.h"

namespace certlat::test {

using RationalVector = std::vector<Rational>;
/// Lattice vectors with their squared distances, greatest vector first.
using Distances = std::map<IntegerVector, Rational, std::greater<>>;

/// Gram-Schmidt in fractions, of independent rows.
class Reference {
 public:
  /// An empty `gram` is the identity.
  explicit Reference(IntegerMatrix basis, IntegerMatrix gram = {});

  /// Every lattice vector within the squared distance `radius` of `target`.
  [[nodiscard]] Distances around(const RationalVector& target, const Rational& radius) const;
  /// The greater of each pair of non-zero vectors up to `radius`.
  [[nodiscard]] Distances up_to(const Rational& radius) const;
  /// Whether a non-zero vector of the projected block is below `factor` times its first.
  [[nodiscard]] bool block_beats(std::size_t begin, std::size_t end, const Rational& factor) const;

  [[nodiscard]] Rational product(const RationalVector& a, const RationalVector& b) const;
  [[nodiscard]] Rational distance(std::span<const Integer> vector, RationalVector target) const;

 private:
  using Visit = std::function<void(const IntegerVector& x, const Rational& slack)>;
  void walk(RationalVector centres, std::size_t begin, std::size_t end, const Rational& slack,
            IntegerVector& x, const Visit& visit) const;

  IntegerMatrix basis_;
  IntegerMatrix gram_;
  std::vector<RationalVector> stars_;
  RationalVector norms_;
  RationalMatrix mu_;
};

/// Those of `distances` at the least distance.
Distances least(const Distances& distances);

IntegerMatrix product(const IntegerMatrix& a, const IntegerMatrix& b);
std::vector<IntegerVector> rows_of(const IntegerMatrix& matrix);
/// The oracle of `gram` / 2^`scale`, whose answers are as wrong as they may be.
OracleForm noisy_oracle(const IntegerMatrix& gram, int scale, int best_accuracy = 1 << 20);

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  long between(long least, long most) {
    return std::uniform_int_distribution(least, most)(engine_);
  }
  std::size_t size(long least, long most) { return static_cast<std::size_t>(between(least, most)); }
  Integer integer(long bits);
  /// Independent rows.
  IntegerMatrix basis(std::size_t rows, std::size_t columns, long bits);
  /// A square basis with no unusually short vector.
  IntegerMatrix hard_basis(std::size_t size);
  /// Long generators of the same lattice, `extra` more than before.
  IntegerMatrix disguise(IntegerMatrix basis, std::size_t extra = 0);

 private:
  std::mt19937_64 engine_;
};

template <class Answer>
Answer answer(Outcome<Answer> outcome) {
  if (const auto* failure = std::get_if<Failure>(&outcome)) {
    throw std::runtime_error(failure->message);
  }
  return std::get<Answer>(std::move(outcome));
}

template <class Answer>
Reason reason(const Outcome<Answer>& outcome) {
  return std::get<Failure>(outcome).reason;
}

}  // namespace certlat::test
