#include <filesystem>
#include <memory>

#include "client/cli/commands/commands.h"
#include "client/cli/search.h"

namespace certlat::cli {
namespace {

ExitStatus find_closest(const Settings& settings, const std::optional<std::string>& target,
                        const Words& operands) {
  if (!target) throw Error("name the target with --target FILE, or as in --target '[1/2 3]'");
  const bool has_form = settings.gram_file || settings.oracle_command;
  const bool reads_standard_input =
      settings.gram_file == "-" || (operands.empty() ? !has_form : operands.front() == "-");
  if (target == "-" && reads_standard_input) {
    throw Error("standard input can hold the lattice or the target; put the other in a file");
  }
  oracles::ProblemText text = settings.read_input(operands);
  std::error_code ignored;
  const bool is_written_out =
      target->starts_with('[') && !std::filesystem::exists(*target, ignored);
  text.target =
      is_written_out ? formats::Source{"--target", *target} : formats::read_source(*target);
  const Job job(settings);
  return run_closest(job, job.read_problem(text));
}

}  // namespace

Command closest_command(Settings& settings) {
  const auto target = std::make_shared<std::optional<std::string>>();
  FlagGroup input = settings.input_flags();
  input.flags.insert(
      input.flags.begin(),
      {"--target", "FILE", "A rational vector, or the vector itself in brackets", store(*target)});
  return {.operands = "[FILE] --target FILE",
          .max_operands = 1,
          .examples = R"(  echo '[[201 37] [1648 297]]' | certlat closest --target '[100 99.5]'
  certlat closest basis.txt --target target.txt --json)",
          .groups = {input, settings.output_flags(), settings.limit_flags(),
                     settings.connection.flags()},
          .run = [&settings, target](const Words& operands) {
            return find_closest(settings, *target, operands);
          }};
}

}  // namespace certlat::cli
