#pragma once

#include <string>
#include <vector>

#include "certlat/trace.h"

namespace certlat::cli {

/// An SVG picture of two Gram-Schmidt profiles, and of precision and accuracy by round.
std::string draw_plot(const std::vector<double>& before, const std::vector<double>& after,
                      const Trace& trace);

}  // namespace certlat::cli
