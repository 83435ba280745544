#include "client/cli/command.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <memory>

#include "client/cli/console.h"
#include "client/cli/files.h"
#include "client/formats/expression.h"

namespace certlat::cli {
namespace {

class HelpFormatter : public CLI::Formatter {
 public:
  explicit HelpFormatter(std::string operands) : operands_(std::move(operands)) {
    column_width(28);
  }

  std::string make_usage(const CLI::App* /*app*/, std::string name) const override {
    return "\nUsage: " + name + " [OPTIONS] " + operands_ + "\n";
  }

 private:
  std::string operands_;
};

// Hides a word such as "-q^2 + 1" from CLI11, which would see the flag -q in it.
constexpr char kShield = '\0';

void shield_expressions(Words& arguments) {
  for (std::string& word : arguments) {
    const bool short_flag_or_number =
        word.find_first_not_of("0123456789./", 2) == std::string::npos;
    if (word.starts_with('-') && !word.starts_with("--") && !short_flag_or_number) {
      word.insert(word.begin(), kShield);
    }
  }
}

std::string unshielded(const std::string& word) {
  return word.substr(word.starts_with(kShield) ? 1 : 0);
}

void add_flag(CLI::App& app, const Flag& flag, const std::string& group) {
  const auto set = [&flag](const std::string& word) {
    const std::string value = unshielded(word);
    try {
      flag.set(value);
    } catch (const Error& error) {
      throw Error(flag.names.substr(flag.names.rfind(',') + 1) + " needs " + error.message +
                  ", not " + formats::excerpt(value));
    }
  };
  if (flag.value.empty()) {
    app.add_flag_callback(
           flag.names, [set] { set(""); }, flag.help)
        ->group(group);
  } else {
    app.add_option_function<std::string>(flag.names, set, flag.help)
        ->type_name(flag.value)
        ->group(group);
  }
}

// CLI11's own positionals split "[a, b]" and refuse "-x + 3", so ours are the words it leaves.
Words operands_among(const Words& leftovers, const Command& command) {
  Words operands;
  bool flags_ended = false;
  for (const std::string& word : leftovers) {
    const bool like_flag = word.starts_with("--") ||
                           (!command.signed_operands && word.starts_with('-') && word != "-");
    if (flags_ended || !like_flag) {
      operands.push_back(unshielded(word));
    } else if (word == "--") {
      flags_ended = true;
    } else {
      throw CLI::ValidationError("there is no option " + formats::excerpt(word));
    }
  }
  if (operands.size() > command.max_operands) {
    throw CLI::ValidationError("unexpected " + formats::excerpt(operands[command.max_operands]));
  }
  return operands;
}

template <class Number>
std::optional<Number> read_number(const std::string& text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

}  // namespace

std::optional<Words> parse(const std::string& name, const std::string& summary,
                           const Command& command, Words arguments) {
  CLI::App app(summary, "certlat " + name);
  app.formatter(std::make_shared<HelpFormatter>(command.operands));
  app.footer("Examples:\n" + command.examples);
  app.allow_extras();
  for (const FlagGroup& group : command.groups) {
    for (const Flag& flag : group.flags) add_flag(app, flag, group.title);
  }
  std::replace(arguments.begin(), std::find(arguments.begin(), arguments.end(), "--"),
               std::string("-of"), std::string("--of"));  // fplll's spelling
  if (command.signed_operands) shield_expressions(arguments);
  std::reverse(arguments.begin(), arguments.end());  // CLI11 pops from the back.
  try {
    app.parse(arguments);
    return operands_among(app.remaining(), command);
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw Error(std::string(error.what()) + "; see certlat " + name + " --help");
  }
}

Setter enable(bool& target) {
  return [&target](const std::string&) { target = true; };
}

Setter store(std::optional<std::string>& target) {
  return [&target](const std::string& value) {
    if (value.empty()) throw Error("a value");
    target = value;
  };
}

Setter store(int& target, int least, int most) {
  return [&target, least, most](const std::string& value) {
    const std::optional<int> number = read_number<int>(value);
    if (!number || *number < least || *number > most) {
      throw Error("an integer from " + std::to_string(least) + " to " + std::to_string(most));
    }
    target = *number;
  };
}

double number_above(double bound, const std::string& text) {
  const std::optional<double> number = read_number<double>(text);
  if (!number || !std::isfinite(*number) || *number <= bound) {
    throw Error("a number above " + printed("%g", bound));
  }
  return *number;
}

Rational exact_number(const std::string& text) {
  std::optional<Rational> value;
  try {
    value = exact_value(formats::read_expression({"", text}), formats::Decimals::kExact, "");
  } catch (const formats::InputError&) {
    value.reset();
  }
  if (!value) throw Error("an exact number such as 0.99 or 99/100");
  return *value;
}

}  // namespace certlat::cli
