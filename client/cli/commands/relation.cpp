#include <algorithm>
#include <array>
#include <memory>

#include "client/cli/commands/commands.h"
#include "client/cli/console.h"
#include "client/cli/files.h"
#include "client/cli/job.h"
#include "client/cli/json.h"
#include "client/oracles/real_number.h"

namespace certlat::cli {
namespace {

constexpr int kMostNumbers = 1000;

struct RelationSettings {
  int degree = 0;
  std::optional<Integer> max_norm;
  bool exact = false;
};

std::vector<oracles::RealNumber> read_numbers(const RelationSettings& own, const Words& operands) {
  if (own.degree > 0 && operands.size() != 1) throw Error("--degree needs exactly one number");
  if (own.degree == 0 && operands.size() < 2) {
    throw Error("give at least two numbers, or one with --degree N for its polynomial");
  }
  std::vector<oracles::RealNumber> numbers;
  for (const std::string& text : operands) {
    numbers.emplace_back(formats::Source{"number " + std::to_string(numbers.size() + 1), text},
                         own.exact ? formats::Decimals::kExact : formats::Decimals::kUncertain);
  }
  if (own.degree == 0) return numbers;
  std::vector<oracles::RealNumber> powers;
  for (int k = 0; k <= own.degree; ++k) powers.push_back(numbers.front().power(k));
  return powers;
}

/// All are only as accurate as the least accurate.
NumberOracle oracle_of(const std::vector<oracles::RealNumber>& numbers, const Job& job) {
  return [&numbers, &job](int accuracy) -> std::variant<IntegerVector, Refusal> {
    IntegerVector values;
    Refusal worst{accuracy};
    for (const oracles::RealNumber& number : numbers) {
      if (job.stop().stop_requested()) throw stopped_error();
      auto reply = number.approximate(accuracy);
      if (const auto* refusal = std::get_if<Refusal>(&reply)) {
        worst.best_accuracy = std::min(worst.best_accuracy, refusal->best_accuracy);
      } else {
        values.push_back(std::get<Integer>(std::move(reply)));
      }
    }
    if (values.size() < numbers.size()) return worst;
    return values;
  };
}

std::string polynomial_text(const IntegerVector& coefficients) {
  std::string text;
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    if (coefficients[k] == 0) continue;
    if (!text.empty()) text += coefficients[k] < 0 ? " - " : " + ";
    const Integer size = abs(coefficients[k]);
    if (k == 0 || size != 1) text += size.get_str() + (k > 0 ? "*" : "");
    if (k > 0) text += k > 1 ? "x^" + std::to_string(k) : "x";
  }
  return text;
}

/// Cut to three digits, which keeps a lower bound true.
std::string short_bound(const Integer& bound) {
  const std::string digits = bound.get_str();
  if (digits.size() <= 9) return bound.get_str();
  return formats::decimal_text(Integer(digits.substr(0, 3)), std::ssize(digits) - 3);
}

formats::TextMatrix as_row(const IntegerVector& vector) {
  IntegerMatrix row(0, vector.size());
  row.append_row(vector);
  return formats::to_text(row);
}

void summarise(const Job& job, const RelationSettings& own, const Relation& relation) {
  const std::string spare = std::to_string(relation.spare_digits) + " digits to spare";
  const std::string bound = "a Euclidean norm below " + short_bound(relation.norm_bound) + ".";
  const std::string proved = own.degree > 0
                                 ? "Proved: it is a root of no polynomial with a degree up to " +
                                       std::to_string(own.degree) + " and " + bound
                                 : "Proved: no relation has " + bound;
  if (relation.kind == Relation::Kind::kCandidate) {
    const std::string name = own.degree > 0 ? polynomial_text(relation.coefficients) : "it";
    job.tell("A candidate, not a proof: " + name + " fits with " + spare + ".");
  } else if (relation.kind == Relation::Kind::kNone) {
    note(proved);
  } else {
    note(
        "Too few digits to tell. Give more digits or expressions, --exact if the decimals are "
        "exact, or a higher --max-accuracy.");
    if (relation.norm_bound > 1) note(proved);
    if (relation.coefficients.empty()) return;
    std::string fit = formats::write_vector(as_row(relation.coefficients));
    fit.pop_back();
    note(fit + " fits with only " + spare + ", which may be chance.");
  }
}

std::string json_of(const RelationSettings& own, const Relation& relation) {
  constexpr std::array kOutcomes = {"candidate", "none", "too-few-digits"};
  JsonObject object;
  object.add("outcome", kOutcomes.at(static_cast<std::size_t>(relation.kind)));
  if (relation.kind == Relation::Kind::kCandidate) {
    const formats::TextMatrix row = as_row(relation.coefficients);
    object.add("coefficients", Words(row.entries().begin(), row.entries().end()))
        .add_number("spare_digits", relation.spare_digits);
    if (own.degree > 0) object.add("polynomial", polynomial_text(relation.coefficients));
  }
  return object.add("norm_bound", relation.norm_bound.get_str())
      .add_number("accuracy", relation.accuracy)
      .add("trace", relation.trace)
      .text();
}

ExitStatus run_relation(const Settings& settings, const RelationSettings& own,
                        const Words& operands) {
  const Job job(settings);
  const std::vector<oracles::RealNumber> numbers = read_numbers(own, operands);
  const Relation relation =
      job.require(find_relation(settings.connect(), numbers.size(), oracle_of(numbers, job),
                                {settings.ladder, own.max_norm, own.degree > 0}, job.control()));
  summarise(job, own, relation);
  if (settings.json) print(json_of(own, relation));
  if (relation.kind == Relation::Kind::kNone) return ExitStatus::kDisproved;
  if (relation.kind == Relation::Kind::kTooFewDigits) return ExitStatus::kUndecided;
  if (!settings.json) print(formats::write_vector(as_row(relation.coefficients), settings.format));
  return ExitStatus::kProved;
}

}  // namespace

Command relation_command(Settings& settings) {
  const auto own = std::make_shared<RelationSettings>();
  const auto set_max_norm = [own](const std::string& value) {
    const Rational norm = exact_number(value);
    if (norm < 1 || norm.get_den() != 1) throw Error("a positive integer such as 1000 or 1e30");
    own->max_norm = norm.get_num();
  };
  const FlagGroup search = {
      "Search",
      {
          {"--degree", "N", "Find the polynomial of one number; prints the constant term first",
           store(own->degree, 1, kMostNumbers - 1)},
          {"--max-norm", "NUMBER", "Search up to this Euclidean norm (default: 1e20)",
           set_max_norm},
          {"--exact", "", "Decimals are exact, not just good to their last digit",
           enable(own->exact)},
      }};
  return {.operands = "NUMBER...",
          .max_operands = kMostNumbers,
          .signed_operands = true,
          .examples = R"(  certlat relation pi 'atan(1/5)' 'atan(1/239)'
  certlat relation 'sqrt(2) + sqrt(3)' --degree 4
  certlat relation 3.141592653589793 2.718281828459045 0.6931471805599453)",
          .groups = {search, settings.output_flags(), settings.limit_flags(),
                     settings.connection.flags()},
          .run = [&settings, own](const Words& numbers) {
            return run_relation(settings, *own, numbers);
          }};
}

}  // namespace certlat::cli
