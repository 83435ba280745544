// Inside the core a failure is an exception. It becomes an Outcome at the entry points.
#pragma once

#include <exception>
#include <string>
#include <utility>

#include "certlat/outcome.h"

namespace certlat::core {

struct JobFailure : std::exception {
  explicit JobFailure(Failure cause) : failure(std::move(cause)) {}
  [[nodiscard]] const char* what() const noexcept override { return failure.message.c_str(); }

  Failure failure;
};

[[noreturn]] inline void fail(Reason reason, std::string message, IntegerVector witness = {}) {
  throw JobFailure(
      {.reason = reason, .message = std::move(message), .witness = std::move(witness)});
}

}  // namespace certlat::core
