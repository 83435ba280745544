#include "client/cli/error.h"

#include <filesystem>
#include <new>
#include <stdexcept>

#include "client/cli/interrupt.h"
#include "client/formats/input_error.h"

namespace certlat::cli {

ExitStatus Error::status() const {
  switch (reason) {
    case Reason::kInvalidInput:
    case Reason::kNotPositive:
    case Reason::kInconsistentOracle:
    case Reason::kOracleFailed:
      return ExitStatus::kBadInput;
    case Reason::kAccuracyLimit:
    case Reason::kPrecisionLimit:
    case Reason::kSizeLimit:
    case Reason::kTimeLimit:
    case Reason::kCancelled:
      return ExitStatus::kUndecided;
    case Reason::kUnavailable:
    case Reason::kRefused:
    case Reason::kInternal:
      break;
  }
  return ExitStatus::kServer;
}

std::string Error::explanation() const {
  if (witness.empty()) return message;
  std::string text = message + (reason == Reason::kNotPositive ? "\nA vector of norm <= 0: ["
                                                               : "\nA nearly null vector: [");
  for (const std::string& entry : witness) text += entry + " ";
  text.back() = ']';
  return text;
}

Error stopped_error() {
  if (interruption().stop_requested()) return Error("interrupted", Reason::kCancelled);
  return Error("the time limit was reached; raise --timeout", Reason::kTimeLimit);
}

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const formats::InputError& error) {
    if (error.reason() == Reason::kCancelled) return stopped_error();
    return Error(error.what(), error.reason());
  } catch (const std::invalid_argument& error) {
    return Error(error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return Error(error.path1().string() + ": " + error.code().message());
  } catch (const std::bad_alloc&) {
    return Error("out of memory; try a larger machine with --server", Reason::kSizeLimit);
  } catch (const std::exception& error) {
    return Error(std::string("internal error: ") + error.what(), Reason::kInternal);
  }
}

}  // namespace certlat::cli
