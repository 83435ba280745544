#pragma once

#include <string>

namespace certlat::formats {

/// A text as the user gave it, in any encoding that the readers know.
struct Source {
  std::string name;  ///< What error messages call it: a path, "standard input", "--field".
  std::string bytes;
};

/// Reads a whole file, or standard input if `path` is "-". Throws InputError.
Source read_source(const std::string& path);

}  // namespace certlat::formats
