// How the program ends.
#pragma once

#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "certlat/outcome.h"

namespace certlat::cli {

enum class ExitStatus { kProved = 0, kDisproved = 1, kBadInput = 2, kUndecided = 3, kServer = 4 };

/// Ends a command with no answer. The message gives the cause and the remedy.
struct Error : std::exception {
  explicit Error(std::string text, Reason why = Reason::kInvalidInput)
      : message(std::move(text)), reason(why) {}

  [[nodiscard]] const char* what() const noexcept override { return message.c_str(); }
  [[nodiscard]] ExitStatus status() const;
  /// The message, and the witness on a line of its own.
  [[nodiscard]] std::string explanation() const;

  std::string message;
  Reason reason;
  std::vector<std::string> witness;  ///< In the user's terms.
  Trace trace;
};

/// The error of work that we stopped ourselves: on a signal, or else at the time limit.
Error stopped_error();

/// Whatever exception is being handled, as an Error.
Error current_error();

}  // namespace certlat::cli
