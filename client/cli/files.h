// Writing that is whole or not at all. Everything here throws Error.
#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace certlat::cli {

/// Writes to standard output.
void print(std::string_view text);

/// A file that appears, or replaces an older one, only on commit. Devices and pipes are written
/// directly, and "-" is standard output.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  void commit();

 private:
  std::string path_;
  std::string temporary_;  // Empty if the path is written directly.
  std::FILE* file_ = nullptr;
};

void write_file(const std::string& path, std::string_view text);

using Paths = std::vector<std::optional<std::string>>;

/// Checks, before any work is spent, that each output can be written and would replace neither an
/// input nor another output.
void check_outputs(const Paths& outputs, const Paths& inputs);

}  // namespace certlat::cli
