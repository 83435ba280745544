#include "client/formats/input_error.h"

namespace certlat::formats {
namespace {

std::string compose(std::string_view source, Place place, std::string_view cause,
                    std::string_view remedy) {
  std::string message(source);
  if (place.line != 0) {
    message += ':' + std::to_string(place.line) + ':' + std::to_string(place.column);
  }
  if (!message.empty()) message += ": ";
  return message.append(cause).append("; ").append(remedy);
}

}  // namespace

InputError::InputError(std::string_view source, Place place, std::string_view cause,
                       std::string_view remedy, Reason reason)
    : std::runtime_error(compose(source, place, cause, remedy)), place_(place), reason_(reason) {}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLength = 40;
  std::string result = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool continues_character = (byte & 0xC0) == 0x80;
    if (result.size() > kLength && !continues_character) return result + "...'";
    result += byte < ' ' || byte == 0x7F ? ' ' : c;
  }
  return result + "'";
}

}  // namespace certlat::formats
