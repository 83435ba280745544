#include <algorithm>
#include <atomic>
#include <filesystem>
#include <memory>
#include <thread>

#include "client/cli/commands/commands.h"
#include "client/cli/console.h"
#include "client/cli/interrupt.h"
#include "client/cli/reduction.h"
#include "client/cli/wording.h"

namespace certlat::cli {
namespace {

struct ReduceSettings {
  ReductionSettings reduction;
  std::optional<std::string> output_folder;
  int jobs = 0;
};

std::string oracle_text_of(const oracles::ProblemText& text) {
  const auto bytes = [](const auto& source) { return source ? source->bytes : ""; };
  return bytes(text.basis) + '\0' + bytes(text.gram) + '\0' + text.oracle_command.value_or("") +
         printed("\n%d %d", text.columns ? 1 : 0, static_cast<int>(text.decimals));
}

ReductionEnd reduce_one(const Client& client, const Settings& settings,
                        const ReductionSettings& wanted, const Words& operands,
                        const std::string& output_file) {
  const oracles::ProblemText text = settings.read_input(operands);
  const Job job(settings);
  oracles::Problem problem = job.read_problem(text);
  return run_reduction(client, job, wanted,
                       {.problem = problem,
                        .oracle_text = wanted.checkpoint_file ? oracle_text_of(text) : "",
                        .output_file = output_file});
}

Paths prepare_outputs(const Settings& settings, const ReduceSettings& own, const Words& files) {
  const Paths side_files = own.reduction.files();
  if (std::any_of(side_files.begin(), side_files.end(),
                  [](const auto& path) { return path.has_value(); })) {
    throw Error("--output-dir writes one file a job; for transforms, use --json -of bu");
  }
  own.reduction.check({});
  if (files.empty() || settings.gram_file == "-" ||
      std::count(files.begin(), files.end(), "-") > 0) {
    throw Error("--output-dir needs named files, not standard input");
  }
  const std::filesystem::path folder = *own.output_folder;
  std::filesystem::create_directories(folder);
  Paths outputs;
  Paths inputs = {settings.gram_file};
  for (const std::string& file : files) {
    inputs.emplace_back(file);
    outputs.emplace_back(folder / std::filesystem::path(file).filename());
  }
  check_outputs(outputs, inputs);
  return outputs;
}

// A failure is reported, and does not stop the other files. The highest status is returned.
ExitStatus reduce_many(const Settings& settings, const ReduceSettings& own, const Words& files) {
  const Paths outputs = prepare_outputs(settings, own, files);
  const Client client = settings.connect();
  Settings silent = settings;
  silent.quiet = true;

  std::vector<ExitStatus> statuses(files.size(), ExitStatus::kUndecided);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < files.size() && !interruption().stop_requested(); i = next++) {
      try {
        const auto [rank, status] =
            reduce_one(client, silent, own.reduction, {files[i]}, *outputs[i]);
        statuses[i] = status;
        const char* verdict = status == ExitStatus::kProved ? ": proved" : ": only LLL proved";
        if (!settings.quiet) note(files[i] + verdict + ", rank " + std::to_string(rank));
      } catch (const std::exception&) {
        const Error error = current_error();
        statuses[i] = error.status();
        const bool named = error.message.starts_with(files[i] + ":");
        note("certlat: " + (named ? "" : files[i] + ": ") + error.explanation());
      }
    }
  };
  const std::size_t servers = settings.connection.servers.size();
  const std::size_t usual = servers > 0 ? 8 * servers : std::thread::hardware_concurrency();
  const std::size_t jobs = own.jobs > 0 ? static_cast<std::size_t>(own.jobs) : usual;
  {
    std::vector<std::jthread> workers(std::clamp<std::size_t>(jobs, 1, files.size()));
    for (std::jthread& worker : workers) worker = std::jthread(work);
  }
  const auto proved = std::count(statuses.begin(), statuses.end(), ExitStatus::kProved);
  if (!settings.quiet) {
    note("Proved " + std::to_string(proved) + " of " + counted(files.size(), "file") + ".");
  }
  return *std::max_element(statuses.begin(), statuses.end());
}

ExitStatus run_reduce(const Settings& settings, const ReduceSettings& own, const Words& files) {
  if (own.output_folder) return reduce_many(settings, own, files);
  if (files.size() > 1) throw Error("several files need --output-dir DIR for their answers");
  own.reduction.check({files.empty() ? "-" : files.front(), settings.gram_file});
  return reduce_one(settings.connect(), settings, own.reduction, files, "-").status;
}

}  // namespace

Command reduce_command(Settings& settings) {
  const auto own = std::make_shared<ReduceSettings>();
  const FlagGroup many = {
      "Many files",
      {
          {"--output-dir", "DIR", "Write each answer here, under its input's name",
           store(own->output_folder)},
          {"--jobs", "N", "How many run at once (default: one a processor, or 8 a server)",
           store(own->jobs, 1, 1024)},
      }};
  return {
      .operands = "[FILE...]",
      .examples = R"(  echo '[[201 37] [1648 297]]' | certlat reduce
  echo '[[1 sqrt(2)] [pi 3]]' | certlat reduce --digits 6 --transform u.txt
  certlat reduce basis.txt --block-size 20
  certlat reduce --gram gram.csv --certificate proof.json
  certlat reduce coordinates.txt --oracle 'python3 gram.py'
  certlat reduce big.txt --checkpoint big.save --resume --timeout 3600
  certlat reduce inputs/* --output-dir reduced --server a:50051,b:50051)",
      .groups = {settings.input_flags(), settings.condition_flags(), own->reduction.flags(),
                 settings.output_flags(), many, settings.limit_flags(),
                 settings.connection.flags()},
      .run = [&settings, own](const Words& files) { return run_reduce(settings, *own, files); }};
}

}  // namespace certlat::cli
