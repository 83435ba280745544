// Standard error: notes that stay, and on a terminal one line of progress that does not.
#pragma once

#include <string>

namespace certlat::cli {

/// Writes a line. Control characters are replaced, since it may quote a file name or a server.
void note(const std::string& text);

bool can_show_progress();

/// Replaces the progress line, which any note removes. An empty text removes it too.
void show_progress(const std::string& text);

[[gnu::format(printf, 1, 2)]] std::string printed(const char* format, ...);

}  // namespace certlat::cli
