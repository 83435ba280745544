// A lattice: integer generators, and the inner product of the basis they are written in.
#pragma once

#include <functional>
#include <variant>

#include "certlat/matrix.h"

namespace certlat {

/// An oracle's way to say that it cannot reach the accuracy asked.
struct Refusal {
  /// The highest accuracy that it can give, which is then asked for; negative if there is none.
  int best_accuracy = -1;
};

using OracleReply = std::variant<IntegerMatrix, Refusal>;

/// Given an accuracy n >= 0, returns a symmetric integer matrix X with |2^n G_ij - X_ij| <= 1,
/// where G is the Gram matrix of the ambient basis. An exception that it throws fails the job.
using Oracle = std::function<OracleReply(int accuracy)>;

/// The standard inner product.
struct IdentityForm {};

/// A symmetric, positive semidefinite Gram matrix. Scale a rational one to integers first. Vectors
/// in its kernel count as zero in every answer.
struct ExactForm {
  IntegerMatrix gram;
};

/// A real Gram matrix, positive definite on the lattice, known only through its oracle.
struct OracleForm {
  Oracle oracle;
};

using Form = std::variant<IdentityForm, ExactForm, OracleForm>;

struct Lattice {
  /// One generator a row, in the ambient basis. Rows may be dependent or zero.
  IntegerMatrix generators;
  Form form = IdentityForm{};
};

}  // namespace certlat
