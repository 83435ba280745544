#include <memory>

#include "client/cli/commands/commands.h"
#include "client/cli/search.h"

namespace certlat::cli {

Command shortest_command(Settings& settings) {
  const auto bound = std::make_shared<std::optional<Rational>>();
  return {.operands = "[FILE]",
          .max_operands = 1,
          .examples = R"(  echo '[[201 37] [1648 297]]' | certlat shortest
  echo '[[2 -1] [-1 2]]' | certlat shortest --gram - --bound 6
  echo '[[1 sqrt(2)] [pi 3]]' | certlat shortest --json)",
          .groups = {settings.input_flags(),
                     {"Search", {bound_flag(*bound)}},
                     settings.output_flags(),
                     settings.limit_flags(),
                     settings.connection.flags()},
          .run = [&settings, bound](const Words& operands) {
            const oracles::ProblemText text = settings.read_input(operands);
            const Job job(settings);
            return run_shortest(job, job.read_problem(text), *bound);
          }};
}

}  // namespace certlat::cli
