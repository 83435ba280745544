#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "client/formats/input_error.h"
#include "client/formats/source.h"

namespace certlat::formats {

/// A source decoded for the parsers: UTF-8 with "\n" line ends, ASCII for look-alike characters,
/// a space for each comment, and continued lines joined. It remembers where everything stood.
class Text {
 public:
  /// Throws InputError if the source is no text.
  explicit Text(const Source& source);
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view chars() const { return chars_; }

  /// Where `part`, a view into chars(), starts in the source.
  [[nodiscard]] Place place(std::string_view part) const;

  /// Throws an InputError at the start of `part`.
  [[noreturn]] void fail(std::string_view part, std::string_view cause, std::string_view remedy,
                         Reason reason = Reason::kInvalidInput) const;

  /// Fails because `what` is above `limit`.
  [[noreturn]] void fail_limit(std::string_view part, std::string_view what,
                               std::size_t limit) const;

 private:
  /// From `offset` to the next anchor, each byte of chars() is one column of the source.
  struct Anchor {
    std::size_t offset;
    Place place;
  };

  void decode(std::string_view rest);
  [[nodiscard]] std::size_t comment_length(std::string_view rest) const;
  void append_plain_form(char32_t character, std::string_view rest);
  /// Records that the source went on by `consumed`, which chars() holds in another form or not.
  void pass(Place from, std::string_view consumed);
  [[nodiscard]] std::string_view end() const { return chars().substr(chars_.size()); }

  std::string name_;
  std::string chars_;
  std::vector<Anchor> anchors_{{0, {1, 1}}};
};

}  // namespace certlat::formats
