#include "client/formats/text.h"

#include <algorithm>
#include <array>

#include "client/formats/encoding.h"
#include "client/formats/scan.h"

namespace certlat::formats {
namespace {

// The bytes that can be copied without a look at their neighbours.
constexpr auto kOrdinary = [] {
  std::array<bool, 256> ordinary{};
  for (int c = ' '; c < 0x7F; ++c) ordinary[c] = true;
  for (const char c : std::string_view("#%/\\(`\"")) ordinary[c] = false;
  ordinary['\t'] = true;
  return ordinary;
}();

bool take_line_end(std::string_view& text) {
  return take(text, "\r\r\n") || take(text, "\r\n") || take(text, "\n") || take(text, "\r");
}

bool take_continuation(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "\\")) return false;
  take_while(rest, is_blank);
  if (!take_line_end(rest)) return false;
  take_while(rest, is_blank);
  text = rest;
  return true;
}

// As a terminal's colours leave them in saved output.
bool take_colour_code(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "\x1B[")) return false;
  take_while(rest, [](char c) { return is_digit(c) || c == ';'; });
  if (!take(rest, "m")) return false;
  text = rest;
  return true;
}

// Taking one of these for a comment would drop a row without a word.
bool starts_with_spreadsheet_error(std::string_view text) {
  take(text, "#");
  const std::string_view code =
      take_while(text, [](char c) { return (c >= 'A' && c <= 'Z') || is_in(c, "/0#"); });
  if (code.find_first_not_of('#') == std::string_view::npos) {
    return !code.empty() && is_in(peek(text), ",;\t");
  }
  return is_among(code, {"N/A", "NV"}) || is_in(peek(text), "!?");
}

// PARI numbers its results as in "%1 = ".
bool starts_with_history_label(std::string_view text) {
  return take(text, "%") && !take_digits(text).empty() && take_token(text, "=");
}

}  // namespace

Text::Text(const Source& source) : name_(source.name) {
  const std::optional<std::string> converted = from_wide_encoding(source.bytes);
  std::string_view utf8 = converted ? *converted : source.bytes;
  take(utf8, "\xEF\xBB\xBF");
  chars_.reserve(utf8.size());
  decode(utf8);
}

void Text::decode(std::string_view rest) {
  bool in_string = false;
  while (true) {
    chars_ += take_while(rest, [](char c) { return kOrdinary[static_cast<unsigned char>(c)]; });
    if (rest.empty()) return;
    const std::string_view start = rest;
    const Place from = place(end());
    if (take_line_end(rest)) {
      chars_ += '\n';
      in_string = false;
    } else if (const std::size_t length = in_string ? 0 : comment_length(rest)) {
      chars_ += ' ';
      rest.remove_prefix(length);
    } else if (in_string && (rest.starts_with("\\\"") || rest.starts_with("\\\\"))) {
      chars_ += take_prefix(rest, 2);
    } else if (!take_continuation(rest) && !take_colour_code(rest)) {
      const char32_t character = take_character(rest);
      in_string ^= character == '"';
      append_plain_form(character, rest);
      if (character < 0x80) continue;
    }
    pass(from, between(start, rest));
  }
}

std::size_t Text::comment_length(std::string_view rest) const {
  if (rest.starts_with("/*") || rest.starts_with("(*")) {
    const std::size_t close = rest.find(rest[0] == '/' ? "*/" : "*)", 2);
    if (close == std::string_view::npos) fail(end(), "this comment never ends", "close it");
    return close + 2;
  }
  const char before = chars_.empty() ? '\n' : chars_.back();
  const auto starts_line = [&] {
    const std::size_t last = chars_.find_last_not_of(" \t");
    return last == std::string::npos || chars_[last] == '\n';
  };
  const bool comment =
      rest.starts_with("\\\\") ||
      (rest.starts_with("//") && (is_space(before) || is_in(before, ",;]"))) ||
      (rest.starts_with('#') && !starts_with_spreadsheet_error(rest)) ||
      (rest.starts_with('%') && starts_line() && !starts_with_history_label(rest)) ||
      (rest.starts_with("```") && starts_line());
  return comment ? std::min(rest.find_first_of("\r\n"), rest.size()) : 0;
}

void Text::append_plain_form(char32_t character, std::string_view rest) {
  const auto among = [&](std::u32string_view set) {
    return set.find(character) != std::u32string_view::npos;
  };
  if (among(U"\u2212\u2010\u2011\u2012\u2013")) {
    chars_ += '-';
  } else if (among(U"\u00A0\u2002\u2003\u2007\u2009\u202F\u3000")) {
    if (!chars_.empty() && is_digit(chars_.back()) && starts_with_digit_group(rest)) {
      fail(end(), "this special space may group thousands or part two entries",
           "remove it, or type a plain space");
    }
    chars_ += ' ';
  } else if (among(U"\f\v\x1A")) {
    chars_ += ' ';
  } else if (among(U"\u0085\u2028\u2029")) {
    chars_ += '\n';
  } else if (among(U"\u00D7\u00B7\u22C5")) {
    chars_ += '*';
  } else if (among(U"\u201C\u201D")) {
    chars_ += '"';
  } else if (character >= 0xFF01 && character <= 0xFF5E) {  // Full-width ASCII.
    chars_ += static_cast<char>(character - 0xFEE0);
  } else if (character < ' ' || (character >= 0x7F && character < 0xA0)) {
    fail(end(), "this is a control character, so the input is not plain text",
         "save it as text or CSV");
  } else if (!among(U"\uFEFF\u200B\u200E\u200F\u2060")) {  // Invisible.
    append_character(chars_, character);
  }
}

void Text::pass(Place from, std::string_view consumed) {
  while (!consumed.empty()) {
    if (take_line_end(consumed)) {
      from = {from.line + 1, 1};
    } else {
      take_character(consumed);
      ++from.column;
    }
  }
  // No part starts within a run of line ends, so one anchor serves the whole run.
  if (chars_.ends_with("\n\n\n") && anchors_.back().offset + 1 == chars_.size()) {
    anchors_.pop_back();
  }
  anchors_.push_back({chars_.size(), from});
}

Place Text::place(std::string_view part) const {
  const std::size_t offset = between(chars_, part).size();
  const Anchor& anchor = *(std::ranges::upper_bound(anchors_, offset, {}, &Anchor::offset) - 1);
  return {anchor.place.line, anchor.place.column + offset - anchor.offset};
}

void Text::fail(std::string_view part, std::string_view cause, std::string_view remedy,
                Reason reason) const {
  throw InputError(name_, place(part), cause, remedy, reason);
}

void Text::fail_limit(std::string_view part, std::string_view what, std::size_t limit) const {
  fail(part, std::string(what) + " is above the limit of " + std::to_string(limit),
       "use a smaller input", Reason::kSizeLimit);
}

}  // namespace certlat::formats
