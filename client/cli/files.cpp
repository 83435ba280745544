#include "client/cli/files.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <set>
#include <system_error>
#include <utility>

#include "client/cli/error.h"

namespace certlat::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const std::string& path, int code = errno) {
  throw Error("cannot write " + path + ": " + std::generic_category().message(code));
}

bool is_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_output(path) || path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         fs::is_other(path, ignored);
}

// Follows links, so that a link is written through and not replaced.
fs::path real_path(const std::string& path) { return fs::weakly_canonical(fs::absolute(path)); }

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    cannot_write("standard output");
  }
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (is_standard_output(path_)) return;
  if (is_stream(path_)) {
    file_ = std::fopen(path_.c_str(), "ae");
  } else {
    path_ = real_path(path_);
    temporary_ = fs::path(path_).replace_filename(".certlat-" +
                                                  std::to_string(std::random_device()()) + ".tmp");
    file_ = std::fopen(temporary_.c_str(), "wxe");
  }
  if (file_ == nullptr) cannot_write(path_);
  struct stat older {};
  if (!temporary_.empty() && stat(path_.c_str(), &older) == 0) fchmod(fileno(file_), older.st_mode);
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) std::fclose(file_);
  if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  if (file_ == nullptr) {
    print(text);
  } else if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) {
    cannot_write(path_);
  }
}

void OutputFile::commit() {
  if (file_ != nullptr && std::fflush(file_) != 0) cannot_write(path_);
  if (temporary_.empty()) return;
  if (fsync(fileno(file_)) != 0 || std::rename(temporary_.c_str(), path_.c_str()) != 0) {
    cannot_write(path_);
  }
  temporary_.clear();
}

void write_file(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

void check_outputs(const Paths& outputs, const Paths& inputs) {
  std::set<fs::path> taken;
  for (const auto& input : inputs) {
    std::error_code ignored;
    if (input && fs::is_regular_file(*input, ignored)) taken.insert(real_path(*input));
  }
  for (const auto& output : outputs) {
    if (!output || is_stream(*output)) continue;
    const fs::path path = real_path(*output);
    if (!taken.insert(path).second) {
      throw Error(*output + " would replace an input or another output; choose another name");
    }
    if (fs::is_directory(path)) cannot_write(*output, EISDIR);
    if (access((path.parent_path() / ".").c_str(), W_OK) != 0) cannot_write(*output);
    if (fs::exists(path) && access(path.c_str(), W_OK) != 0) cannot_write(*output);
  }
}

}  // namespace certlat::cli
