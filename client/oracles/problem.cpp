#include "client/oracles/problem.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "client/formats/limits.h"
#include "client/oracles/command_oracle.h"
#include "client/oracles/entries.h"

namespace certlat::oracles {
namespace {

using formats::InputError;
using formats::Shape;
using SharedEntries = std::shared_ptr<Entries>;

SharedEntries read_entries(const formats::Source& source, Shape shape, formats::Decimals decimals,
                           bool transpose = false) {
  formats::Table table = formats::read_table(source, shape);
  if (transpose) std::visit([](auto& matrix) { matrix = matrix.transposed(); }, table);
  return std::make_shared<Entries>(std::move(table), source.name, shape, decimals);
}

// The vectors of a real basis, written in themselves. A zero vector is a zero row, so that the form
// can be definite on the lattice.
IntegerMatrix own_coordinates(const Entries& basis, std::size_t dimension) {
  if (dimension * dimension > formats::kMaxEntries) {
    throw InputError(basis.source(), {}, "its Gram matrix would pass the limit on entries",
                     "use fewer vectors", Reason::kSizeLimit);
  }
  IntegerMatrix matrix(basis.rows(), dimension);
  for (std::size_t i = 0; i < basis.rows(); ++i) matrix(i, i) = basis.is_zero_row(i) ? 0 : 1;
  return matrix;
}

// Widens a matrix without rows, which as "[]" fits any dimension.
void fit_empty(IntegerMatrix& generators, std::size_t columns) {
  if (generators.rows() == 0) generators = IntegerMatrix(0, columns);
}

std::string more_digits(const Failure& failure, slong reached, const std::string& coarsest) {
  std::string advice = "The decimals have too few digits to settle this for every value in range. ";
  if (failure.accuracy_wanted && *failure.accuracy_wanted > reached) {
    const slong digits = (*failure.accuracy_wanted - reached) * 302 / 1000 + 1;
    advice +=
        "Give about " + std::to_string(digits) + (digits == 1 ? " more digit" : " more digits");
  } else {
    advice += "Give more digits";
  }
  return advice + ", above all at " + coarsest +
         ", and write exact entries as integers or fractions.";
}

class ProblemReader {
 public:
  explicit ProblemReader(const ProblemText& text) : text_(text) {
    if (text.basis) basis_ = read_entries(*text.basis, Shape::kAny, text.decimals, text.columns);
    if (text.gram) gram_ = read_entries(*text.gram, Shape::kSymmetric, text.decimals);
    if (text.target) target_ = formats::read_rational_matrix(*text.target, Shape::kVector);
  }

  Problem read() && {
    if (basis_ && gram_ && basis_->rows() > 0 && basis_->columns() != gram_->rows()) {
      mismatch(basis_->source(), basis_->columns(), "the Gram matrix has dimension", gram_->rows());
    }
    if (!basis_ || basis_->exact() != nullptr) {
      set_generators(set_form());
    } else {
      set_real_basis();
    }
    return std::move(problem_);
  }

 private:
  // Returns the dimension of the form, if it is known.
  std::optional<std::size_t> set_form() {
    if (text_.oracle_command) {
      CommandOracle oracle(*text_.oracle_command, text_.stop);
      std::optional<std::size_t> dimension;
      if (!basis_) dimension = oracle.dimension(text_.initial_accuracy);
      problem_.lattice.form = OracleForm{std::move(oracle)};
      problem_.description = "The form is that of an outside oracle.";
      return dimension;
    }
    if (!gram_) {
      problem_.description = "The form is the standard one.";
      return std::nullopt;
    }
    const std::size_t dimension = gram_->rows();
    problem_.description = "The form is the Gram matrix given.";
    if (ScaledMatrix* exact = gram_->exact()) {
      problem_.lattice.form = ExactForm{std::move(exact->numerators)};
      note_scale("form", exact->denominator);
      problem_.norm_unit /= exact->denominator;
    } else {
      set_real_form([gram = gram_](slong precision) { return gram->enclose(precision); });
    }
    return dimension;
  }

  void set_generators(std::optional<std::size_t> dimension) {
    IntegerMatrix& generators = problem_.lattice.generators;
    Integer denominator = 1;
    if (basis_) {
      generators = std::move(basis_->exact()->numerators);
      denominator = basis_->exact()->denominator;
      if (dimension || text_.target) fit_empty(generators, dimension.value_or(target_.columns()));
    } else {
      generators = IntegerMatrix::identity(dimension.value_or(0));
    }
    note_scale("generators", denominator);
    problem_.norm_unit /= denominator * denominator;
    check_target(generators.columns());
    for (const Rational& entry : target_.entries())
      problem_.target.emplace_back(entry * denominator);
    problem_.show = [denominator, decimals = basis_ && basis_->has_decimals()](
                        const IntegerMatrix& rows, int /*digits*/) {
      return formats::to_text(rows, denominator, decimals);
    };
  }

  // The user's vectors, and the target, become the ambient basis.
  void set_real_basis() {
    if (text_.oracle_command) {
      throw InputError(basis_->source(), {}, "coordinates for an outside oracle must be rational",
                       "let the oracle answer for the real vectors themselves");
    }
    check_target(basis_->columns());
    const std::size_t rank = basis_->rows();
    problem_.lattice.generators = own_coordinates(*basis_, rank + target_.rows());
    SharedEntries target;
    if (text_.target) {
      target = read_entries(*text_.target, Shape::kVector, formats::Decimals::kExact);
      problem_.target.resize(rank + 1);
      problem_.target.back() = 1;
    }
    const Computation ambient = [basis = basis_, target](slong precision) {
      Balls balls = basis->enclose(precision);
      if (target) balls.matrix = flint::stacked(balls.matrix, target->enclose(precision).matrix);
      return balls;
    };

    problem_.description = "The form is the Gram matrix of the real vectors given.";
    problem_.advise = [](const Failure& failure) -> std::string {
      if (failure.reason != Reason::kAccuracyLimit || failure.witness.empty()) return "";
      return "Vectors with irrational entries must be independent over the reals.";
    };
    set_real_form([ambient, gram = gram_](slong precision) {
      Balls vectors = ambient(precision);
      const flint::BallMatrix columns = flint::transposed(vectors.matrix);
      if (gram) {
        const Balls form = gram->enclose(precision);
        vectors = {flint::product(vectors.matrix, form.matrix, precision),
                   vectors.limited || form.limited};
      }
      return Balls{flint::product(vectors.matrix, columns, precision), vectors.limited};
    });
    problem_.show = [ambient](const IntegerMatrix& rows, int digits) {
      if (rows.rows() == 0) return formats::TextMatrix();
      const flint::BallMatrix coordinates = flint::to_balls(flint::to_flint(rows));
      return Enclosure([&](slong precision) {
               const Balls vectors = ambient(precision);
               return Balls{flint::product(coordinates, vectors.matrix, precision),
                            vectors.limited};
             })
          .write(digits);
    };
  }

  void set_real_form(Computation compute) {
    const auto form = std::make_shared<Enclosure>(std::move(compute));
    // Uncertain entries may be too coarse for any accuracy; a smaller multiple of the form is not.
    constexpr slong kLeastAccuracy = 16;
    const slong shift = form->reach(kLeastAccuracy) ? 0 : kLeastAccuracy - form->accuracy();
    if (shift > 0) {
      problem_.norm_unit <<= shift;
      problem_.description += " The form was divided by 2^" + std::to_string(shift) + '.';
    }
    problem_.lattice.form = OracleForm{[=](int accuracy) { return form->reply(accuracy, shift); }};

    std::optional<std::string> coarsest = basis_ ? basis_->coarsest_uncertain() : std::nullopt;
    if (!coarsest && gram_) coarsest = gram_->coarsest_uncertain();
    if (!coarsest) return;
    problem_.advise = [form, shift, place = *coarsest](const Failure& failure) {
      const bool at_fault = failure.reason == Reason::kAccuracyLimit && form->exhausted();
      return at_fault ? more_digits(failure, form->accuracy() + shift, place) : std::string();
    };
  }

  void note_scale(const std::string& what, const Integer& factor) {
    if (factor == 1) return;
    problem_.description +=
        " To clear denominators, we multiplied the " + what + " by " + factor.get_str() + '.';
  }

  void check_target(std::size_t dimension) const {
    if (text_.target && target_.columns() != dimension) {
      mismatch(text_.target->name, target_.columns(), "the lattice's vectors have", dimension);
    }
  }

  [[noreturn]] static void mismatch(const std::string& source, std::size_t length,
                                    const std::string& other, std::size_t expected) {
    throw InputError(source, {},
                     "a vector here has " + std::to_string(length) + " entries, but " + other +
                         ' ' + std::to_string(expected),
                     "make them agree, and check whether vectors are rows or columns");
  }

  const ProblemText& text_;
  SharedEntries basis_;
  SharedEntries gram_;
  RationalMatrix target_;
  Problem problem_;
};

}  // namespace

Problem read_problem(const ProblemText& text) { return ProblemReader(text).read(); }

bool may_have_kernel(const Form& form) {
  const auto* exact = std::get_if<ExactForm>(&form);
  if (exact == nullptr) return false;
  constexpr ulong kPrime = (ulong{1} << 61) - 1;
  const flint::FmpzMatrix gram = flint::to_flint(exact->gram);
  nmod_mat_t residues;
  nmod_mat_init(residues, gram.rows(), gram.columns(), kPrime);
  fmpz_mat_get_nmod_mat(residues, gram);
  const slong rank = nmod_mat_rank(residues);
  nmod_mat_clear(residues);
  return rank < gram.rows();
}

}  // namespace certlat::oracles
