#include <algorithm>
#include <memory>
#include <thread>

#include "client/certificates/certificate.h"
#include "client/cli/commands/commands.h"
#include "client/cli/files.h"
#include "client/cli/job.h"
#include "client/cli/json.h"
#include "client/cli/wording.h"

namespace certlat::cli {
namespace {

ExitStatus verify_basis(const Settings& settings, const Words& operands) {
  const oracles::ProblemText text = settings.read_input(operands);
  const Job job(settings);
  const oracles::Problem problem = job.read_problem(text);
  const Verification verdict =
      job.require(verify(settings.connect(), problem.lattice,
                         {settings.conditions, settings.ladder}, job.control()),
                  &problem);
  const std::optional<Violation>& violation = verdict.violation;
  job.tell(std::string("Proved: ") + (violation ? "not " : "") + describe(settings.conditions) +
           describe_scope(verdict.accuracy) + ".");
  if (settings.json) {
    JsonObject object;
    object.add_bool("reduced", !violation).add_number("accuracy", verdict.accuracy);
    if (violation) {
      JsonObject where;
      where.add("kind", name_of(violation->kind)).add_number("row", violation->row + 1);
      if (violation->kind != Violation::Kind::kDependent) {
        where.add_number("column", violation->column + 1);
      }
      object.add("violation", where);
    }
    print(object.add("trace", verdict.trace).text());
  } else {
    print(violation ? "not reduced: " + describe(*violation) + "\n" : "reduced\n");
  }
  return violation ? ExitStatus::kDisproved : ExitStatus::kProved;
}

ExitStatus verify_certificate(const Settings& settings, const std::string& path,
                              const Words& operands) {
  if (!operands.empty() || settings.gram_file || settings.oracle_command ||
      settings.conditions != Conditions{} || !settings.connection.servers.empty()) {
    throw Error(
        "a certificate holds its lattice and conditions, and needs no server; give it alone");
  }
  const formats::Source source = formats::read_source(path);
  const Job job(settings);
  const int processors = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const certificates::Verdict verdict = job.require(certificates::recheck(
      source,
      {.stop = job.stop(), .threads = settings.threads > 0 ? settings.threads : processors}));
  if (settings.json) {
    print(JsonObject()
              .add_bool("accepted", verdict.accepted)
              .add("explanation", verdict.explanation)
              .text());
  } else {
    print((verdict.accepted ? "accepted\n" : "rejected\n") + verdict.explanation + "\n");
  }
  return verdict.accepted ? ExitStatus::kProved : ExitStatus::kDisproved;
}

}  // namespace

Command verify_command(Settings& settings) {
  const auto certificate = std::make_shared<std::optional<std::string>>();
  FlagGroup input = settings.input_flags();
  input.flags.push_back(
      {"--certificate", "FILE", "Recheck a saved answer, offline", store(*certificate)});
  return {.operands = "[FILE]",
          .max_operands = 1,
          .examples = R"(  echo '[[1 32] [40 1]]' | certlat verify
  certlat verify coordinates.txt --gram gram.csv --delta 3/4
  certlat verify --certificate proof.json)",
          .groups = {input, settings.condition_flags(), settings.output_flags(),
                     settings.limit_flags(), settings.connection.flags()},
          .run = [&settings, certificate](const Words& operands) {
            return *certificate ? verify_certificate(settings, **certificate, operands)
                                : verify_basis(settings, operands);
          }};
}

}  // namespace certlat::cli
