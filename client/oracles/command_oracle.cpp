#include "client/oracles/command_oracle.h"

#include "client/formats/expression_parser.h"
#include "client/formats/reader.h"
#include "client/formats/scan.h"
#include "client/oracles/child_process.h"

namespace certlat::oracles {
namespace {

using formats::InputError;

std::string output_of(const std::string& command, int accuracy, const std::stop_token& stop) {
  const std::string line = std::string(formats::trimmed(command)) + ' ' + std::to_string(accuracy);
  ChildResult result = run_command(line, stop);
  const auto failure = [&](const std::string& what, Reason reason = Reason::kOracleFailed) {
    return InputError("the oracle", {}, "at accuracy " + std::to_string(accuracy) + " it " + what,
                      "try the command by hand, with that number as its last argument", reason);
  };
  switch (result.end) {
    case ChildResult::End::kExited:
      if (result.code == 0) return std::move(result.output);
      throw failure("ended with status " + std::to_string(result.code));
    case ChildResult::End::kSignalled:
      throw failure("was killed by signal " + std::to_string(result.code));
    case ChildResult::End::kTooMuchOutput:
      throw failure("printed more than the limit of 1 GiB", Reason::kSizeLimit);
    default:
      throw failure("was stopped before it answered", Reason::kCancelled);
  }
}

}  // namespace

std::size_t CommandOracle::dimension(int accuracy) {
  OracleReply reply = (*this)(accuracy);
  if (const auto* refusal = std::get_if<Refusal>(&reply); refusal && refusal->best_accuracy >= 0) {
    accuracy = refusal->best_accuracy;
    reply = (*this)(accuracy);
  }
  if (std::holds_alternative<Refusal>(reply)) {
    throw InputError("the oracle", {}, "it refuses every accuracy",
                     "make it answer at the accuracy that it offers", Reason::kAccuracyLimit);
  }
  return kept_.emplace(accuracy, std::get<IntegerMatrix>(std::move(reply))).second.rows();
}

OracleReply CommandOracle::operator()(int accuracy) {
  if (kept_ && kept_->first == accuracy) return kept_->second;
  const formats::Source answer{"the oracle's answer at accuracy " + std::to_string(accuracy),
                               output_of(command_, accuracy, stop_)};

  if (std::string_view rest = answer.bytes; formats::take_token(rest, "refuse")) {
    const std::optional<Integer> best = formats::parse_integer(formats::trimmed(rest));
    if (best && best->fits_sint_p() && *best < accuracy) {
      return Refusal{static_cast<int>(best->get_si())};
    }
    throw InputError(answer.name, {}, "this refusal names no lower accuracy",
                     "print 'refuse N' with the best accuracy N", Reason::kOracleFailed);
  }

  formats::Table table = formats::read_table(answer, formats::Shape::kSymmetric);
  if (auto* integers = std::get_if<IntegerMatrix>(&table)) return std::move(*integers);
  // A float such as 1.8e19 has an integer value, but is most unlikely to be within 1.
  throw InputError(answer.name, {}, "not all entries are plain integers",
                   "print 2^n times the Gram matrix, rounded, with all its digits",
                   Reason::kOracleFailed);
}

}  // namespace certlat::oracles
