// Ctrl-C and SIGTERM, as a request to stop.
#pragma once

#include <stop_token>

namespace certlat::cli {

/// From the first call on, a signal stops this token and not the process. A second one kills it.
std::stop_token interruption();

/// If a signal came, dies of it, so that a calling shell loop stops as well.
void pass_on_interruption();

}  // namespace certlat::cli
