#include "client/cli/settings.h"

#include <unistd.h>

#include <algorithm>
#include <map>

#include "client/cli/console.h"

namespace certlat::cli {

FlagGroup Settings::input_flags() {
  return {"Input",
          {
              {"--gram", "FILE", "The Gram matrix of the ambient basis", store(gram_file)},
              {"--oracle", "CMD", "`CMD n` prints 2^n times that matrix, each entry within 1",
               store(oracle_command)},
              {"--columns", "", "Vectors are columns, in and out, as in PARI", enable(columns)},
              {"--uncertain", "", "Decimals are good only to their last digit", enable(uncertain)},
          }};
}

FlagGroup Settings::condition_flags() {
  return {"Conditions",
          {
              {"-d,--delta", "NUMBER", "The Lovasz constant (default: 0.99)",
               [this](const std::string& value) { conditions.delta = exact_number(value); }},
              {"-e,--eta", "NUMBER", "The bound on each |mu| (default: 0.51)",
               [this](const std::string& value) { conditions.eta = exact_number(value); }},
          }};
}

FlagGroup Settings::output_flags() {
  const auto set_format = [this](const std::string& value) {
    using enum formats::Format;
    const std::map<std::string, formats::Format> named = {
        {"fplll", kFplll}, {"pari", kPari}, {"sage", kSage}, {"json", kJson}, {"csv", kCsv}};
    if (!named.contains(value)) throw Error("fplll, pari, sage, json or csv");
    format = named.at(value);
  };
  return {"Output",
          {
              {"--format", "NAME", "fplll (the default), pari, sage, json or csv", set_format},
              {"--digits", "N", "Significant digits of real numbers (default: 15)",
               store(digits, 1, 10000)},
              {"--json", "", "Print one object with the answer and its trace", enable(json)},
              {"-q,--quiet", "", "Print no progress, trace or summary", enable(quiet)},
          }};
}

Flag Settings::timeout_flag() {
  const auto set_timeout = [this](const std::string& value) {
    constexpr double kDecades = 1e9;  // Much more would overflow the clock.
    timeout = Seconds(std::min(number_above(0, value), kDecades));
  };
  return {"--timeout", "SECONDS", "Give up after this long", set_timeout};
}

FlagGroup Settings::limit_flags() {
  const Ladder usual;
  const auto bits = [](const std::string& help, int value) {
    return help + " (default: " + std::to_string(value) + ")";
  };
  return {"Limits",
          {
              timeout_flag(),
              {"--threads", "N", "The most threads to use (default: all)", store(threads, 1, 4096)},
              {"--max-accuracy", "BITS", bits("The most to ask of an oracle", usual.max_accuracy),
               store(ladder.max_accuracy, 0)},
              {"--max-precision", "BITS", bits("The widest floating point", usual.max_precision),
               store(ladder.max_precision, 2)},
              {"--initial-accuracy", "BITS", bits("The first to ask", usual.initial_accuracy),
               store(ladder.initial_accuracy, 0)},
              {"--initial-precision", "BITS", bits("The first to try", usual.initial_precision),
               store(ladder.initial_precision, 2)},
              {"--growth", "FACTOR", "Of each rise in either (default: 2)",
               [this](const std::string& value) { ladder.growth = number_above(1, value); }},
          }};
}

oracles::ProblemText Settings::read_input(const Words& operands) const {
  if (gram_file && oracle_command) throw Error("give --gram or --oracle, not both");
  std::optional<std::string> basis_file;
  if (!operands.empty()) {
    basis_file = operands.front();
  } else if (!gram_file && !oracle_command) {
    basis_file = "-";
    if (isatty(STDIN_FILENO) != 0) note("Type a matrix such as [[2 3] [1 2]], then Ctrl-D.");
  }
  if (basis_file == "-" && gram_file == "-") {
    throw Error("standard input can hold the basis or the Gram matrix; put the other in a file");
  }
  oracles::ProblemText text{
      .oracle_command = oracle_command,
      .columns = columns,
      .decimals = uncertain ? formats::Decimals::kUncertain : formats::Decimals::kExact,
      .initial_accuracy = std::min(ladder.initial_accuracy, ladder.max_accuracy)};
  if (basis_file) text.basis = formats::read_source(*basis_file);
  if (gram_file) text.gram = formats::read_source(*gram_file);
  return text;
}

std::string Settings::write(const formats::TextMatrix& rows) const {
  return columns ? write_matrix(rows.transposed(), format) : write_matrix(rows, format);
}

}  // namespace certlat::cli
