// Small steps through text, shared by the parsers. A view that is passed by reference is advanced.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string_view>

namespace certlat::formats {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
inline bool is_space(char c) { return is_blank(c) || c == '\n'; }
inline bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
inline bool is_opener(char c) { return c == '[' || c == '(' || c == '{'; }
inline bool is_closer(char c) { return c == ']' || c == ')' || c == '}'; }
inline char closer_of(char opener) { return opener == '[' ? ']' : opener == '(' ? ')' : '}'; }
inline bool is_in(char c, std::string_view set) { return std::ranges::find(set, c) != set.end(); }

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// The character at `index`, or NUL past the end. Decoded text holds no NUL.
inline char peek(std::string_view text, std::size_t index = 0) {
  return index < text.size() ? text[index] : '\0';
}

inline std::string_view take_prefix(std::string_view& text, std::size_t length) {
  const std::string_view prefix = text.substr(0, length);
  text.remove_prefix(prefix.size());
  return prefix;
}

template <class Predicate>
std::string_view take_while(std::string_view& text, Predicate predicate) {
  std::size_t length = 0;
  while (length < text.size() && predicate(text[length])) ++length;
  return take_prefix(text, length);
}

inline std::string_view take_digits(std::string_view& text) {
  return take_while(text, [](char c) { return is_digit(c); });
}

inline void skip_spaces(std::string_view& text) {
  take_while(text, [](char c) { return is_space(c); });
}

inline bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Takes `token` if it comes next after any spaces; otherwise takes nothing.
inline bool take_token(std::string_view& text, std::string_view token) {
  std::string_view rest = text;
  skip_spaces(rest);
  if (!take(rest, token)) return false;
  text = rest;
  return true;
}

/// Takes a line with its end, and returns it without.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = take_prefix(text, text.find('\n'));
  take(text, "\n");
  return line;
}

/// Takes a Latin or Greek name, which may be dotted as in "np.array"; empty if there is none.
inline std::string_view take_name(std::string_view& text) {
  std::size_t length = 0;
  while (true) {
    const char c = peek(text, length);
    if (c == '\xCE' || c == '\xCF') {
      length += 2;
    } else if (is_letter(c) || c == '_' ||
               (length > 0 && (is_digit(c) || (c == '.' && is_letter(peek(text, length + 1)))))) {
      ++length;
    } else {
      return take_prefix(text, length);
    }
  }
}

inline std::string_view trimmed(std::string_view text) {
  skip_spaces(text);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// The text from the start of `from` to the start of `to`, a later view of the same string.
inline std::string_view between(std::string_view from, std::string_view to) {
  return {from.data(), static_cast<std::size_t>(to.data() - from.data())};
}

/// Whether `text` starts with exactly three digits, as after a thousands separator.
inline bool starts_with_digit_group(std::string_view text) { return take_digits(text).size() == 3; }

}  // namespace certlat::formats
