#include "client/fields/ideal.h"

#include <algorithm>
#include <filesystem>
#include <memory>

#include "client/cli/commands/commands.h"
#include "client/cli/console.h"
#include "client/cli/reduction.h"
#include "client/cli/search.h"
#include "client/cli/wording.h"

namespace certlat::cli {
namespace {

struct IdealSettings {
  std::optional<std::string> field;
  std::optional<std::string> order;
  std::optional<std::string> basis_file;
  bool shortest = false;
  std::optional<Rational> bound;
  ReductionSettings reduction;
};

// A lone variable is an element even where a file has its name.
formats::Source file_or_text(const std::string& name, const std::string& word) {
  std::error_code ignored;
  const bool is_file =
      word.size() > 1 && word.find_first_not_of("0123456789") != std::string::npos &&
      std::filesystem::exists(word, ignored) && !std::filesystem::is_directory(word, ignored);
  return is_file || word == "-" ? formats::read_source(word) : formats::Source{name, word};
}

fields::IdealText read_ideal_text(const Settings& settings, const IdealSettings& own,
                                  const Words& generators) {
  if (!own.field) throw Error("name the field with --field, as in --field 'x^3 - 2'");
  if (own.basis_file && !generators.empty()) throw Error("give generators or --basis, not both");
  fields::IdealText text{.field = file_or_text("--field", *own.field), .columns = settings.columns};
  if (own.order == "power") {
    text.order = fields::PowerOrder{};
  } else if (own.order && own.order != "maximal") {
    text.order = fields::GivenOrder{formats::read_source(*own.order)};
  } else if (settings.timeout) {
    // It gives up before the job's own limit, so that the error can name the ways out.
    text.order = fields::MaximalOrder{
        std::chrono::duration_cast<std::chrono::milliseconds>(0.9 * *settings.timeout)};
  }
  for (const std::string& generator : generators) {
    text.generators.push_back(
        file_or_text("generator " + std::to_string(text.generators.size() + 1), generator));
  }
  if (own.basis_file) text.z_basis = formats::read_source(*own.basis_file);
  return text;
}

std::string oracle_text_of(const fields::Ideal& ideal) {
  std::string text = ideal.polynomial;
  for (const std::string& element : ideal.order_basis) text += "\n" + element;
  return text;
}

void add_elements(const Settings& settings, const fields::Ideal& ideal, const IntegerMatrix& rows,
                  JsonObject& object) {
  Words elements;
  for (std::size_t i = 0; i < rows.rows(); ++i) elements.push_back(ideal.element(rows.row(i)));
  object.add("field", ideal.polynomial)
      .add_number("real_places", ideal.real_places)
      .add_number("complex_places", ideal.complex_places)
      .add("order_basis", ideal.order_basis)
      .add("elements", elements)
      .add("norms", ideal.norms(rows, settings.digits));
}

void annotate(const Job& job, const fields::Ideal& ideal, const IntegerMatrix& basis,
              JsonObject& object) {
  const Settings& settings = job.settings();
  if (!settings.quiet && basis.rows() > 0) {
    IntegerMatrix first(0, basis.columns());
    first.append_row(basis.row(0));
    job.tell("The first element has T2 norm " + ideal.norms(first, settings.digits).front() + ".");
  }
  if (settings.json) add_elements(settings, ideal, basis, object);
}

void check_search(const Settings& settings, const IdealSettings& own) {
  const ReductionSettings& reduction = own.reduction;
  if (std::ranges::any_of(reduction.files(), [](const auto& path) { return path.has_value(); }) ||
      reduction.guarantee || reduction.block_size > 0 || reduction.printed_parts != "b" ||
      settings.conditions != Conditions{}) {
    throw Error("--shortest and --bound print no basis; drop the options of a reduction");
  }
}

ExitStatus run_ideal(const Settings& settings, const IdealSettings& own, const Words& generators) {
  Paths inputs = {own.field, own.order, own.basis_file};
  inputs.insert(inputs.end(), generators.begin(), generators.end());
  const bool is_search = own.shortest || own.bound;
  if (is_search) check_search(settings, own);
  own.reduction.check(inputs);
  fields::IdealText text = read_ideal_text(settings, own, generators);
  const Job job(settings);
  text.stop = job.stop();
  fields::Ideal ideal = fields::read_ideal(text);
  job.tell("The field has degree " + std::to_string(ideal.order_basis.size()) + ", " +
           counted(ideal.real_places, "real place") + " and " +
           counted(ideal.complex_places, "complex place") + ".");
  if (is_search) {
    return run_shortest(job, ideal.problem, own.bound,
                        [&](const IntegerMatrix& rows, JsonObject& object) {
                          if (!own.bound)
                            job.tell("The element is " + ideal.element(rows.row(0)) + ".");
                          if (settings.json) add_elements(settings, ideal, rows, object);
                        });
  }
  return run_reduction(settings.connect(), job, own.reduction,
                       {.problem = ideal.problem,
                        .oracle_text = oracle_text_of(ideal),
                        .annotate =
                            [&](const Reduction& reduction, JsonObject& object) {
                              annotate(job, ideal, reduction.basis, object);
                            }})
      .status;
}

}  // namespace

Command ideal_command(Settings& settings) {
  const auto own = std::make_shared<IdealSettings>();
  const FlagGroup input = {
      "Input",
      {
          {"--field", "POLY", "The defining polynomial, or a file that holds it",
           store(own->field)},
          {"--order", "ORDER", "maximal (the default), power for Z[x], or a file with a basis",
           store(own->order)},
          {"--basis", "FILE", "A Z-basis of the ideal, in place of generators",
           store(own->basis_file)},
          {"--columns", "", "Elements are columns, in and out, as in PARI",
           enable(settings.columns)},
      }};
  const FlagGroup search = {
      "Search",
      {{"--shortest", "", "Print an element of least T2 norm, not a basis", enable(own->shortest)},
       bound_flag(own->bound)}};
  return {.operands = "--field POLY [GENERATOR...]",
          .signed_operands = true,
          .examples = R"(  certlat ideal --field 'x^3 - 2' 31 'x - 4'
  certlat ideal --field 'x^3 - 2' --json 31 'x - 4'    also as polynomials, with their norms
  certlat ideal --field 'x^3 - 2' --shortest 31 'x - 4'
  certlat ideal --field 'x^5 - x + 1' --order power    the order itself)",
          .groups = {input, search, settings.condition_flags(), own->reduction.flags(),
                     settings.output_flags(), settings.limit_flags(), settings.connection.flags()},
          .run = [&settings, own](const Words& generators) {
            return run_ideal(settings, *own, generators);
          }};
}

}  // namespace certlat::cli
