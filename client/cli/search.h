// What `shortest`, `closest` and `ideal --shortest` share: the search, and how it is shown.
#pragma once

#include <functional>
#include <optional>

#include "client/cli/job.h"
#include "client/cli/json.h"

namespace certlat::cli {

/// Adds to the summary, and with --json to the object, given the vectors that are printed.
using Annotation = std::function<void(const IntegerMatrix& vectors, JsonObject&)>;

Flag bound_flag(std::optional<Rational>& bound);

/// Prints a shortest vector, or all up to a squared norm in the user's terms. Throws Error.
ExitStatus run_shortest(const Job& job, const oracles::Problem& problem,
                        const std::optional<Rational>& bound, const Annotation& annotate = {});

/// Prints a vector closest to the problem's target. Throws Error.
ExitStatus run_closest(const Job& job, const oracles::Problem& problem);

}  // namespace certlat::cli
