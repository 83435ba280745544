#include "client/cli/wording.h"

#include <cinttypes>

#include "client/cli/console.h"

namespace certlat::cli {
namespace {

const char* phase_of(const Round& round) { return round.certified ? "certified" : "unverified"; }

}  // namespace

std::string describe(const Progress& progress) {
  const Round& round = progress.round;
  std::string line =
      printed("%s %3.0f%%  precision %d", phase_of(round), 100 * progress.done, round.precision);
  if (round.accuracy > 0) line += printed("  accuracy %d", round.accuracy);
  if (progress.drop) line += printed("  profile drops %.1f bits", *progress.drop);
  return line + printed("  %.1f s", round.seconds);
}

std::string describe(const Trace& trace) {
  std::string table =
      "round  work        arithmetic     precision  accuracy   exchanges  seconds  end";
  for (std::size_t i = 0; i < trace.size(); ++i) {
    const Round& round = trace[i];
    const std::string accuracy = round.accuracy > 0 ? std::to_string(round.accuracy) : "-";
    table += printed("\n%5zu  %-10s  %-13s  %9d  %8s  %10" PRIu64 "  %7.3f  %s", i + 1,
                     phase_of(round), name_of(round.arithmetic), round.precision, accuracy.c_str(),
                     round.exchanges, round.seconds, name_of(round.end));
    if (round.ties > 0) table += " (" + counted(round.ties, "tie") + ")";
  }
  return table;
}

std::string describe(const Violation& violation) {
  const std::size_t row = violation.row + 1;
  const std::size_t column = violation.column + 1;
  switch (violation.kind) {
    case Violation::Kind::kSize:
      return printed("the size condition fails: |mu(%zu, %zu)| > eta", row, column);
    case Violation::Kind::kLovasz:
      return printed("the Lovasz condition fails between vectors %zu and %zu", column, row);
    case Violation::Kind::kDependent:
      break;
  }
  return printed("vector %zu is zero or depends on those before it", row);
}

std::string describe(const Conditions& conditions) {
  return "(" + conditions.delta.get_str() + ", " + conditions.eta.get_str() + ")-reduced";
}

std::string describe_scope(std::optional<int> accuracy) {
  if (!accuracy) return "";
  return " for every form within the oracle's answer at accuracy " + std::to_string(*accuracy);
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace certlat::cli
