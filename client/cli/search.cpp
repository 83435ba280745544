#include "client/cli/search.h"

#include <algorithm>
#include <string>

#include "client/cli/console.h"
#include "client/cli/files.h"
#include "client/cli/wording.h"

namespace certlat::cli {
namespace {

/// The most vectors that a summary spells out.
constexpr std::size_t kMostShown = 12;

Rational power_of_ten(long exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  return exponent < 0 ? Rational(1, power) : Rational(power);
}

enum class Rounding { kDown, kUp };

/// `value` >= 0, to `digits` significant digits.
std::string decimal_bound(const Rational& value, int digits, Rounding rounding) {
  if (value == 0) return "0";
  long exponent = static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 10)) + 2;
  while (power_of_ten(exponent) > value) --exponent;
  exponent -= digits - 1;
  const Rational scaled = value / power_of_ten(exponent);
  const Integer floor(scaled);
  return formats::decimal_text(rounding == Rounding::kUp && floor != scaled ? floor + 1 : floor,
                               exponent);
}

std::string exact_text(const Rational& value) {
  return formats::to_text({{value.get_num()}}, value.get_den(), /*as_decimals=*/true)(0, 0);
}

IntegerMatrix rows_between(const IntegerMatrix& matrix, std::size_t begin, std::size_t end) {
  IntegerMatrix rows(0, matrix.columns());
  for (std::size_t i = begin; i < std::min(end, matrix.rows()); ++i) rows.append_row(matrix.row(i));
  return rows;
}

/// The rows from `begin` on, a line each after a newline, or the first few of them.
std::string spelled_out(const Job& job, const oracles::Problem& problem, const IntegerMatrix& rows,
                        std::size_t begin) {
  std::string text;
  for (std::size_t i = begin; i < std::min(rows.rows(), begin + kMostShown); ++i) {
    text += "\n  " + formats::write_vector(
                         problem.show(rows_between(rows, i, i + 1), job.settings().digits));
    text.pop_back();
  }
  if (rows.rows() > begin + kMostShown) text += "\n  and more, which --json lists";
  return text;
}

/// A tie that more digits might break is left undecided, and --quiet does not hide that.
ExitStatus tell_tie(const Job& job, const std::string& text, bool out_of_accuracy) {
  if (!out_of_accuracy) {
    job.tell(text);
    return ExitStatus::kProved;
  }
  note(text + "\nThe accuracy ran out first; give more digits, or raise --max-accuracy.");
  return ExitStatus::kUndecided;
}

ExitStatus print_minimum(const Job& job, const oracles::Problem& problem, const Minimum& minimum,
                         const std::string& measure, const Annotation& annotate) {
  const Settings& settings = job.settings();
  const bool is_exact = minimum.lower == minimum.upper;
  const auto bound_text = [&](const Rational& bound, Rounding rounding) {
    const Rational value = bound * problem.norm_unit;
    return is_exact ? exact_text(value) : decimal_bound(value, settings.digits, rounding);
  };
  const std::string lower = bound_text(minimum.lower, Rounding::kDown);
  const std::string upper = bound_text(minimum.upper, Rounding::kUp);
  job.tell("Proved: the least squared " + measure + " is " +
           (is_exact ? lower : "between " + lower + " and " + upper) + ".");
  ExitStatus status = ExitStatus::kProved;
  if (const std::size_t count = minimum.vectors.rows(); count > 1) {
    status = tell_tie(job,
                      std::to_string(count) + " vectors are tied at accuracy " +
                          std::to_string(minimum.accuracy.value_or(0)) +
                          ". The least is the one printed, or among these:" +
                          spelled_out(job, problem, minimum.vectors, 1),
                      minimum.out_of_accuracy);
  }

  const IntegerMatrix shown = rows_between(minimum.vectors, 0, settings.json ? -1 : 1);
  const formats::TextMatrix text = problem.show(shown, settings.digits);
  JsonObject object;
  if (settings.json) {
    JsonObject bounds;
    object.add("vector", Words(text.row(0).begin(), text.row(0).end()))
        .add("vectors", text)
        .add("squared_" + measure, bounds.add("lower", lower).add("upper", upper))
        .add_bool("tied", text.rows() > 1)
        .add_number("accuracy", minimum.accuracy);
  }
  if (annotate) annotate(shown, object);
  print(settings.json ? object.add("trace", minimum.trace).text()
                      : formats::write_vector(text, settings.format));
  return status;
}

ExitStatus print_list(const Job& job, const oracles::Problem& problem, const Rational& bound,
                      const Annotation& annotate) {
  const Settings& settings = job.settings();
  const bool is_streamed = !settings.json && !settings.columns;
  formats::MatrixWriter writer(settings.format);
  IntegerMatrix held(0, problem.lattice.generators.columns());
  const VectorSink sink = [&](const IntegerMatrix& vectors) {
    if (is_streamed) return print(writer.add(problem.show(vectors, settings.digits)));
    for (std::size_t i = 0; i < vectors.rows(); ++i) held.append_row(vectors.row(i));
  };
  const Listing listing =
      job.require(short_vectors(settings.connect(), problem.lattice, bound / problem.norm_unit,
                                sink, {settings.ladder}, job.control()),
                  &problem);
  sink(listing.borderline);
  if (is_streamed) print(writer.finish());

  const std::size_t doubtful = listing.borderline.rows();
  job.tell("Proved: the list lacks no vector of squared norm at most " + exact_text(bound) +
           ". It has " + counted(listing.count + doubtful, "pair") + " v, -v.");
  ExitStatus status = ExitStatus::kProved;
  if (doubtful > 0) {
    status =
        tell_tie(job,
                 "The last " + std::to_string(doubtful) + " tied with the bound at accuracy " +
                     std::to_string(listing.accuracy.value_or(0)) + ", and may be just above it.",
                 listing.out_of_accuracy);
  }
  if (is_streamed) return status;
  const formats::TextMatrix text = problem.show(held, settings.digits);
  if (!settings.json) {
    print(settings.write(text));
    return status;
  }
  JsonObject object;
  object.add("vectors", text)
      .add_number("borderline", static_cast<long>(doubtful))
      .add_number("accuracy", listing.accuracy);
  if (annotate) annotate(held, object);
  print(object.add("trace", listing.trace).text());
  return status;
}

}  // namespace

Flag bound_flag(std::optional<Rational>& bound) {
  return {"--bound", "SQUARED_NORM", "List one of each pair v, -v up to this squared norm",
          [&bound](const std::string& value) {
            bound = exact_number(value);
            if (*bound < 0) throw Error("a number that is not negative");
          }};
}

ExitStatus run_shortest(const Job& job, const oracles::Problem& problem,
                        const std::optional<Rational>& bound, const Annotation& annotate) {
  if (oracles::may_have_kernel(problem.lattice.form)) {
    job.tell("Vectors in the kernel of the form count as zero in what follows.");
  }
  if (bound) return print_list(job, problem, *bound, annotate);
  const Settings& settings = job.settings();
  const Minimum minimum = job.require(
      shortest(settings.connect(), problem.lattice, {settings.ladder}, job.control()), &problem);
  return print_minimum(job, problem, minimum, "norm", annotate);
}

ExitStatus run_closest(const Job& job, const oracles::Problem& problem) {
  const Settings& settings = job.settings();
  const Minimum minimum = job.require(closest(settings.connect(), problem.lattice, problem.target,
                                              {settings.ladder}, job.control()),
                                      &problem);
  return print_minimum(job, problem, minimum, "distance", {});
}

}  // namespace certlat::cli
