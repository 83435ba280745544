#pragma once

#include <stdexcept>
#include <string>

#include "certlat/outcome.h"

namespace certlat::proto {

/// Thrown where a message is malformed or beyond a limit. It becomes the job's Failure.
class Error : public std::runtime_error {
 public:
  Error(Reason reason, const std::string& message) : std::runtime_error(message), reason_(reason) {}

  [[nodiscard]] Failure failure() const { return {reason_, what()}; }

 private:
  Reason reason_;
};

}  // namespace certlat::proto
