#include "client/formats/encoding.h"

#include <bit>

namespace certlat::formats {
namespace {

using namespace std::string_view_literals;

bool is_scalar_value(char32_t c) { return c < 0xD800 || (c >= 0xE000 && c < 0x110000); }

// Surrogate pairs can only stand in titles and comments, so they are simply replaced.
std::string from_units(std::string_view bytes, std::size_t width, bool big_endian) {
  std::string utf8;
  for (; bytes.size() >= width; bytes.remove_prefix(width)) {
    char32_t unit = 0;
    for (std::size_t k = 0; k < width; ++k) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian ? k : width - 1 - k]);
    }
    append_character(utf8, is_scalar_value(unit) ? unit : kReplacement);
  }
  if (!bytes.empty()) append_character(utf8, kReplacement);
  return utf8;
}

}  // namespace

std::optional<std::string> from_wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_units(bytes, 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_units(bytes, 4, true);
  if (bytes.starts_with("\xFF\xFE")) return from_units(bytes, 2, false);
  if (bytes.starts_with("\xFE\xFF")) return from_units(bytes, 2, true);
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return from_units(bytes, 2, bytes[0] == 0);
  }
  return std::nullopt;
}

char32_t take_character(std::string_view& utf8) {
  const auto lead = static_cast<unsigned char>(utf8.front());
  utf8.remove_prefix(1);
  if (lead < 0x80) return lead;
  const auto more = static_cast<std::size_t>(std::countl_one(lead) - 1);
  if (more < 1 || more > 3 || more > utf8.size()) return kReplacement;
  char32_t character = lead & (0x3F >> more);
  for (const char c : utf8.substr(0, more)) {
    if ((c & 0xC0) != 0x80) return kReplacement;
    character = character << 6 | (c & 0x3F);
  }
  const char32_t least = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
  if (character < least || !is_scalar_value(character)) return kReplacement;
  utf8.remove_prefix(more);
  return character;
}

void append_character(std::string& utf8, char32_t character) {
  if (character < 0x80) {
    utf8 += static_cast<char>(character);
    return;
  }
  const int more = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  utf8 += static_cast<char>(0xFF80U >> more | character >> 6 * more);
  for (int k = more - 1; k >= 0; --k) utf8 += static_cast<char>(0x80 | (character >> 6 * k & 0x3F));
}

}  // namespace certlat::formats
