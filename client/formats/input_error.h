#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include "certlat/outcome.h"

namespace certlat::formats {

/// A place in a text. Lines and characters count from 1; line 0 stands for the whole text.
struct Place {
  std::size_t line = 0;
  std::size_t column = 0;
};

/// Input that cannot be used. what() reads "SOURCE:LINE:COLUMN: CAUSE; REMEDY".
class InputError : public std::runtime_error {
 public:
  InputError(std::string_view source, Place place, std::string_view cause, std::string_view remedy,
             Reason reason = Reason::kInvalidInput);

  [[nodiscard]] Place place() const { return place_; }
  /// kInvalidInput, unless the input may be sound and a limit, a cancellation or an outside
  /// oracle's failure stopped the work.
  [[nodiscard]] Reason reason() const { return reason_; }

 private:
  Place place_;
  Reason reason_;
};

/// The start of a user's text in quotes, without control characters, to put in a message.
std::string excerpt(std::string_view text);

}  // namespace certlat::formats
