#include "client/cli/reduction.h"

#include <algorithm>
#include <filesystem>

#include "client/certificates/certificate.h"
#include "client/cli/checkpoint.h"
#include "client/cli/console.h"
#include "client/cli/plot/plot.h"
#include "client/cli/plot/profile.h"
#include "client/cli/wording.h"

namespace certlat::cli {
namespace {

std::string step_line(const Step& step) {
  switch (step.kind) {
    case Step::Kind::kSubtract:
      return printed("subtract %zu %zu ", step.row + 1, step.other + 1) + step.multiple.get_str() +
             "\n";
    case Step::Kind::kMove:
      return printed("move %zu %zu\n", step.row + 1, step.other + 1);
    case Step::Kind::kDrop:
      break;
  }
  return printed("drop %zu\n", step.row + 1);
}

ReduceOptions options_for(const Settings& settings, const ReductionSettings& wanted) {
  return {.conditions = settings.conditions,
          .ladder = settings.ladder,
          .guarantee =
              wanted.guarantee.value_or(wanted.steps_file ? Guarantee::kPath : Guarantee::kResult),
          .want_transform = wanted.transform_file || wanted.relations_file ||
                            wanted.certificate_file ||
                            wanted.printed_parts.find('u') != std::string::npos,
          .block_size = static_cast<std::size_t>(wanted.block_size)};
}

Outcome<Reduction> reduce_with_checkpoints(const Client& client, const Lattice& lattice,
                                           const ReduceOptions& options, JobControl control,
                                           const CheckpointFile& file) {
  control.on_checkpoint = [&file](const SavedWork& work) {
    try {
      file.save(work);
    } catch (const Error& error) {
      note("certlat: warning: " + error.message);  // The job itself may still finish.
    }
  };
  Outcome<Reduction> outcome = file.exists()
                                   ? resume(client, lattice, file.load(), options, control)
                                   : reduce(client, lattice, options, control);
  if (std::holds_alternative<Failure>(outcome) && file.exists()) {
    note("The work so far is in the checkpoint; --resume carries it on.");
  }
  return outcome;
}

std::string summary(const Reduction& reduction, std::size_t generators) {
  const std::size_t rank = reduction.basis.rows();
  std::string text = "Proved: a basis of rank " + std::to_string(rank) + ", " +
                     describe(reduction.conditions) + describe_scope(reduction.accuracy) + ".";
  if (reduction.guarantee == Guarantee::kPath) text += " Each step was proved too.";
  if (reduction.block_size > 0) {
    text += "\nProved too: BKZ-reduced with block size " + std::to_string(reduction.block_size) +
            ", to the factor " + reduction.conditions.delta.get_str() + ".";
  }
  if (generators > rank) {
    text += "\nThe input has " + counted(generators, "generator") + " and " +
            counted(generators - rank, "relation") + ".";
  }
  return text;
}

std::string answer_text(const Settings& settings, const ReductionSettings& wanted,
                        const ReductionRequest& request, const Reduction& reduction) {
  const formats::TextMatrix basis = request.problem.show(reduction.basis, settings.digits);
  JsonObject object;
  if (settings.json) {
    object.add("guarantee", name_of(reduction.guarantee))
        .add("delta", reduction.conditions.delta.get_str())
        .add("eta", reduction.conditions.eta.get_str())
        .add_number("accuracy", reduction.accuracy)
        .add_number("rank", static_cast<long>(basis.rows()))
        .add("basis", basis);
    if (wanted.block_size > 0) {
      object.add_number("block_size", wanted.block_size)
          .add_bool("blocks_proved", reduction.block_size > 0);
    }
    if (options_for(settings, wanted).want_transform) {
      object.add("transform", formats::to_text(reduction.transform))
          .add("relations", formats::to_text(reduction.relations));
    }
  }
  if (request.annotate) request.annotate(reduction, object);
  if (settings.json) return object.add("trace", reduction.trace).text();
  std::string text;
  for (const char part : wanted.printed_parts) {
    text +=
        part == 'b' ? settings.write(basis) : settings.write(formats::to_text(reduction.transform));
  }
  return text;
}

void write_plot(const std::string& path, const Job& job, const oracles::Problem& problem,
                const Reduction& reduction) {
  const auto profile = [&](const IntegerMatrix& rows) {
    std::vector<double> lengths;
    std::string obstacle = "a limit came first";
    try {
      lengths = gram_schmidt_profile(problem, rows, job.settings().ladder, job.stop());
    } catch (const formats::InputError& error) {
      obstacle = error.what();
    }
    if (lengths.empty() && reduction.basis.rows() > 0) {
      note("certlat: warning: the plot lacks a profile: " + obstacle);
    }
    return lengths;
  };
  write_file(path, draw_plot(profile(problem.lattice.generators), profile(reduction.basis),
                             reduction.trace));
}

}  // namespace

FlagGroup ReductionSettings::flags() {
  const auto set_guarantee = [this](const std::string& value) {
    guarantee = named<Guarantee>(value);
    if (!guarantee) throw Error("result or path");
  };
  const auto set_parts = [this](const std::string& value) {
    if (value != "b" && value != "u" && value != "bu" && value != "ub") throw Error("b, u or bu");
    printed_parts = value;
  };
  const auto check_action = [this](const std::string& value) {
    wants_bkz = value == "bkz";
    if (value != "lll" && value != "bkz")
      throw Error("lll or bkz (certlat --help lists the other commands)");
  };
  return {
      "Reduction",
      {
          {"--certify", "result|path", "Prove the result (the default), or each step too",
           set_guarantee},
          {"-b,--block-size", "N", "Go on to BKZ with blocks of this size, and prove that too",
           store(block_size, 2)},
          {"--transform", "FILE", "Write U, where the output is U times the input",
           store(transform_file)},
          {"--relations", "FILE", "Write the combinations of the input that vanish",
           store(relations_file)},
          {"--certificate", "FILE", "Write a record that certlat verify can recheck",
           store(certificate_file)},
          {"--steps", "FILE", "Log each operation; implies --certify path", store(steps_file)},
          {"--plot", "FILE.svg", "Draw the Gram-Schmidt profile and the rounds", store(plot_file)},
          {"--checkpoint", "FILE", "Save the work every 10 s, and when the job is stopped",
           store(checkpoint_file)},
          {"--resume", "", "Carry on from the checkpoint, if there is one", enable(resume)},
          {"--of", "b|u|bu", "As fplll's -of: print the basis, U or both", set_parts},
          {"-a", "lll|bkz", "As in fplll; only the block size changes anything", check_action},
      }};
}

Paths ReductionSettings::files() const {
  return {transform_file, relations_file, certificate_file, steps_file, plot_file, checkpoint_file};
}

void ReductionSettings::check(const Paths& inputs) const {
  if (steps_file && guarantee == Guarantee::kResult) {
    throw Error("only --certify path has steps to log; drop --certify result or --steps");
  }
  if (wants_bkz && block_size == 0) throw Error("-a bkz needs a block size, as in -b 20");
  if (resume && !checkpoint_file) throw Error("--resume needs --checkpoint FILE");
  if (resume && steps_file) throw Error("--steps logs a job from its start; drop it or --resume");
  if (checkpoint_file == "-" || (checkpoint_file && std::filesystem::is_other(*checkpoint_file))) {
    throw Error("--checkpoint needs an ordinary file");
  }
  check_outputs(files(), inputs);
  if (checkpoint_file && !resume && std::filesystem::exists(*checkpoint_file)) {
    throw Error(*checkpoint_file + " exists; add --resume to carry on from it, or remove it");
  }
}

ReductionEnd run_reduction(const Client& client, const Job& job, const ReductionSettings& wanted,
                           const ReductionRequest& request) {
  const Settings& settings = job.settings();
  Lattice& lattice = request.problem.lattice;
  const ReduceOptions options = options_for(settings, wanted);
  JobControl control = job.control();

  std::optional<certificates::Recorder> recorder;
  if (wanted.certificate_file) recorder.emplace(lattice);
  std::optional<OutputFile> steps;
  if (wanted.steps_file) {
    steps.emplace(*wanted.steps_file).write("certlat-steps 1\n");
    control.on_step = [&steps](const Step& step) { steps->write(step_line(step)); };
  }
  std::optional<CheckpointFile> checkpoint;
  if (wanted.checkpoint_file) {
    checkpoint.emplace(*wanted.checkpoint_file, lattice, request.oracle_text);
    if (wanted.resume && !checkpoint->exists()) job.tell("No checkpoint yet; starting afresh.");
  }

  const Reduction reduction = job.require(
      checkpoint ? reduce_with_checkpoints(client, lattice, options, control, *checkpoint)
                 : reduce(client, lattice, options, control),
      &request.problem);

  // The certificate holds the oracle's last answer, so it is made before anything asks again.
  const std::string certificate =
      recorder ? recorder->write(reduction, request.problem.description) : "";
  job.tell(summary(reduction, lattice.generators.rows()));
  write_file(request.output_file, answer_text(settings, wanted, request, reduction));
  if (wanted.transform_file) {
    write_file(*wanted.transform_file, settings.write(formats::to_text(reduction.transform)));
  }
  if (wanted.relations_file) {
    write_file(*wanted.relations_file, settings.write(formats::to_text(reduction.relations)));
  }
  if (recorder) write_file(*wanted.certificate_file, certificate);
  if (steps) steps->commit();
  if (wanted.plot_file) write_plot(*wanted.plot_file, job, request.problem, reduction);
  if (reduction.block_size != options.block_size) {
    note("Not proved: the BKZ condition. The time ran out, and this is the best basis so far.");
    return {reduction.basis.rows(), ExitStatus::kUndecided};
  }
  if (checkpoint) checkpoint->remove();
  return {reduction.basis.rows()};
}

}  // namespace certlat::cli
