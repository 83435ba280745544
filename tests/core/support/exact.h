// The textbook, in rational arithmetic. It shares no code with the core.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "certlat/options.h"
#include "certlat/outcome.h"

namespace certlat {

std::ostream& operator<<(std::ostream& out, const IntegerMatrix& matrix);

namespace exact {

Rational power_of_two(long exponent);
RationalMatrix rationals(const IntegerMatrix& matrix, const Rational& scale = 1);
IntegerMatrix times(const IntegerMatrix& left, const IntegerMatrix& right);
IntegerMatrix stacked(IntegerMatrix top, const IntegerMatrix& bottom);
Integer determinant(IntegerMatrix matrix);

/// rows * form * rows^T.
RationalMatrix gram(const IntegerMatrix& rows, const RationalMatrix& form);
RationalMatrix gram(const IntegerMatrix& rows);

/// It ends after the first norm that is not positive.
struct Orthogonalised {
  explicit Orthogonalised(const RationalMatrix& gram);

  /// The squared length of row k off the span of the first j rows.
  [[nodiscard]] Rational projected(std::size_t k, std::size_t j) const;

  RationalMatrix mu;
  std::vector<Rational> norms;
};

/// Empty if `gram` is that of a reduced basis.
std::string why_not_reduced(const RationalMatrix& gram, const Conditions& conditions);

/// Empty if the answer's transform and relations prove that it is a basis of `generators` modulo
/// the kernel of `form`, and it is reduced.
std::string why_wrong(const Reduction& answer, const IntegerMatrix& generators,
                      const RationalMatrix& form);

/// Takes a step that is not a drop.
void replay(const Step& step, IntegerMatrix& rows);

/// The paper's Algorithm 1, with round(x) = floor(x + 1/2), for independent rows.
IntegerMatrix textbook_lll(IntegerMatrix basis, const Rational& delta);

}  // namespace exact
}  // namespace certlat
