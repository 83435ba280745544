// From the texts that a user brings to a Lattice, and from its vectors back to text.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "certlat/lattice.h"
#include "certlat/options.h"
#include "certlat/outcome.h"
#include "client/formats/expression.h"
#include "client/formats/source.h"
#include "client/formats/writer.h"

namespace certlat::oracles {

/// Needs a basis or a form. `gram` and `oracle_command` exclude each other.
struct ProblemText {
  std::optional<formats::Source> basis;  ///< Without it, the identity.
  std::optional<formats::Source> gram;
  std::optional<std::string> oracle_command;
  /// A rational vector, written as the rows of `basis` are.
  std::optional<formats::Source> target;
  bool columns = false;  ///< The vectors of `basis` are its columns.
  formats::Decimals decimals = formats::Decimals::kExact;
  /// Without a basis, the command runs at once at this accuracy, to learn the dimension. The job
  /// gets that answer if it asks for the same accuracy.
  int initial_accuracy = Ladder{}.initial_accuracy;
  /// Ends a running oracle command. Request it on a signal and at the time limit.
  std::stop_token stop;
};

/// A lattice, with the way back to the user's terms. Generator i is the user's vector i, so
/// transforms and relations need no translation. Use it from one thread at a time.
struct Problem {
  Lattice lattice;
  /// The user's squared norms are those of `lattice` times this.
  Rational norm_unit = 1;
  /// The target in the ambient basis of `lattice`, if there is one.
  std::vector<Rational> target;
  /// One sentence on how `lattice` stands for the input, for a certificate.
  std::string description;
  /// Writes vectors of `lattice` (a basis, a witness) as the user wrote the input: exactly if it
  /// was rational, and otherwise to `digits` significant digits.
  std::function<formats::TextMatrix(const IntegerMatrix& rows, int digits)> show;
  /// What to add to a failure's message, such as how many more digits are needed; often nothing.
  std::function<std::string(const Failure&)> advise = [](const Failure&) { return std::string(); };
};

/// Throws InputError. So may the oracle, if an expression turns out to have no value.
Problem read_problem(const ProblemText& text);

/// True for every singular exact form, and for hardly any other.
bool may_have_kernel(const Form& form);

}  // namespace certlat::oracles
