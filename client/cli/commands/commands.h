// The subcommands. Each keeps a reference to `settings`.
#pragma once

#include "client/cli/command.h"
#include "client/cli/settings.h"

namespace certlat::cli {

Command reduce_command(Settings& settings);
Command ideal_command(Settings& settings);
Command verify_command(Settings& settings);
Command shortest_command(Settings& settings);
Command closest_command(Settings& settings);
Command relation_command(Settings& settings);
Command health_command(Settings& settings);

}  // namespace certlat::cli
