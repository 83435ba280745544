// What may stand before a matrix. A mistyped first row must never pass for a title.
#include "client/formats/layouts.h"
#include "client/formats/scan.h"

namespace certlat::formats {
namespace {

// A letter of any script. The lead bytes C2 and E2 start symbols such as ½ and √.
bool starts_with_letter(std::string_view text) {
  if (take(text, "\uFFFD")) return !is_digit(peek(text));  // Perhaps a dash in an old code page.
  const auto lead = static_cast<unsigned char>(peek(text));
  return is_letter(peek(text)) || (lead > 0xC2 && lead != 0xE2);
}

bool starts_with_entry(std::string_view line) {
  std::string_view name = take_name(line);
  const bool before_word = peek(line) == ' ' && is_letter(peek(line, 1));
  if (constant_named(name) || is_among(name, {"nan", "NaN", "NA", "inf", "Inf", "null", "None"})) {
    return true;
  }
  if (peek(line) == '(' && !is_letter(peek(line, 1))) return true;
  while (!name.empty() && is_digit(name.back())) name.remove_suffix(1);
  return function_named(name) && !before_word;
}

// Whether the brackets are those of prose, as in "Basis of Z[x] (rows)".
bool holds_no_list(std::string_view line) {
  int depth = 0;
  for (std::size_t k = 0; k < line.size(); ++k) {
    depth += static_cast<int>(is_opener(line[k])) - static_cast<int>(is_closer(line[k]));
    if (depth < 0 || depth > 1) return false;
    if (is_in(line[k], "[{") && !is_letter(peek(line, k + 1))) return false;
  }
  return depth == 0;
}

bool is_title(std::string_view line) {
  if (line.size() >= 3 && line.find_first_not_of("-=_* ") == std::string_view::npos) return true;
  take_labels(line);
  if (line.empty()) return true;
  take(line, "\"");
  if (line.starts_with('#')) return true;  // A comment that a spreadsheet has quoted.
  return starts_with_letter(line) && !starts_with_entry(line) && holds_no_list(line);
}

}  // namespace

void take_labels(std::string_view& rest) {
  while (true) {
    take_while(rest, [](char c) { return is_blank(c) || c == '>'; });
    if (take(rest, "? ")) continue;
    std::string_view label = rest;
    if (take(label, "%")) {
      take_digits(label);
    } else if (take(label, "Out[") || take(label, "In[") || take(label, "In [")) {
      take_digits(label);
      take(label, "]");
    } else if (!take_name(label).empty()) {
      take_while(label, [](char c) { return is_letter(c) || c == ' '; });
    } else {
      return;
    }
    take_while(label, is_blank);
    if (!take(label, ":=") && !take(label, "=") && !take(label, ":")) return;
    // Before a bare number, as in "rank: 3", the words are a title and the number is theirs.
    std::string_view value = label;
    take_while(value, is_blank);
    if (!is_in(peek(value), "[({\n") && !is_letter(peek(value)) && !value.empty()) return;
    rest = label;
  }
}

std::vector<std::string_view> take_titles(std::string_view& rest) {
  constexpr std::size_t kMaxTitles = 8;
  std::vector<std::string_view> titles;
  while (!rest.empty() && titles.size() < kMaxTitles) {
    std::string_view after = rest;
    const std::string_view line = trimmed(take_line(after));
    if (line.find_first_not_of(",; \t") != std::string_view::npos) {
      if (!is_title(line)) break;
      titles.push_back(line);
    }
    rest = after;
  }
  return titles;
}

}  // namespace certlat::formats
