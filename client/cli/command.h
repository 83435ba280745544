// What a subcommand is. Each has a file in commands/ and a line in main.cpp.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "client/cli/error.h"

namespace certlat::cli {

using Words = std::vector<std::string>;

/// Takes a flag's value. It throws Error with what the value should be.
using Setter = std::function<void(const std::string& value)>;

struct Flag {
  std::string names;  ///< As in "-d,--delta".
  std::string value;  ///< What the help calls its value; empty for a switch.
  std::string help;
  Setter set;
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

struct Command {
  std::string operands;  ///< For the usage line.
  std::size_t max_operands = std::numeric_limits<std::size_t>::max();
  bool signed_operands = false;  ///< An operand may start with a minus, as "-x + 3" does.
  std::string examples;
  std::vector<FlagGroup> groups;
  std::function<ExitStatus(const Words& operands)> run;
};

/// Sets the flags of `command` and returns its operands, or prints its help and returns nothing.
std::optional<Words> parse(const std::string& name, const std::string& summary,
                           const Command& command, Words arguments);

Setter enable(bool& target);
Setter store(std::optional<std::string>& target);
Setter store(int& target, int least, int most = std::numeric_limits<int>::max());

/// A finite number above `bound`.
double number_above(double bound, const std::string& text);

/// An integer, fraction or decimal, taken exactly.
Rational exact_number(const std::string& text);

}  // namespace certlat::cli
