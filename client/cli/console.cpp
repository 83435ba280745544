#include "client/cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <string_view>

namespace certlat::cli {
namespace {

void write_over_progress(const std::string& text, bool is_progress) {
  static std::mutex mutex;
  static bool progress_is_shown = false;
  const std::lock_guard lock(mutex);
  std::fputs(((progress_is_shown ? "\r\033[K" : "") + text).c_str(), stderr);
  progress_is_shown = is_progress && !text.empty();
}

}  // namespace

void note(const std::string& text) {
  std::string line = text;
  const auto is_control = [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7f; };
  std::replace_if(line.begin(), line.end(), is_control, '?');
  write_over_progress(line + "\n", false);
}

bool can_show_progress() {
  const char* const terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void show_progress(const std::string& text) {
  winsize size{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  write_over_progress(text.substr(0, (known ? size.ws_col : 80) - 1), true);
}

std::string printed(const char* format, ...) {
  std::va_list arguments;
  va_start(arguments, format);
  std::string text(std::vsnprintf(nullptr, 0, format, arguments), '\0');
  va_end(arguments);
  va_start(arguments, format);
  std::vsnprintf(text.data(), text.size() + 1, format, arguments);
  va_end(arguments);
  return text;
}

}  // namespace certlat::cli
