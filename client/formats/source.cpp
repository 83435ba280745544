#include "client/formats/source.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "client/formats/input_error.h"
#include "client/formats/limits.h"

namespace certlat::formats {

Source read_source(const std::string& path) {
  const bool standard = path == "-";
  Source source{standard ? "standard input" : path, {}};
  const auto unreadable = [&] {
    return InputError(source.name, {}, "cannot be read: " + std::generic_category().message(errno),
                      "check the path");
  };
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(
      standard ? nullptr : std::fopen(path.c_str(), "rbe"), close);
  std::FILE* const file = standard ? stdin : opened.get();
  if (file == nullptr) throw unreadable();

  std::array<char, 1 << 16> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    if (source.bytes.size() + count > kMaxBytes) {
      throw InputError(source.name, {}, "is larger than the limit of 1 GiB", "use a smaller input",
                       Reason::kSizeLimit);
    }
    source.bytes.append(block.data(), count);
  }
  if (std::ferror(file) != 0) throw unreadable();
  return source;
}

}  // namespace certlat::formats
