#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace certlat::formats {

inline constexpr char32_t kReplacement = 0xFFFD;

/// The UTF-8 for UTF-16 or UTF-32, with or without a byte-order mark; nothing for other bytes.
std::optional<std::string> from_wide_encoding(std::string_view bytes);

/// Removes the first character of non-empty UTF-8. A broken one gives kReplacement.
char32_t take_character(std::string_view& utf8);

void append_character(std::string& utf8, char32_t character);

}  // namespace certlat::formats
