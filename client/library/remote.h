#pragma once

#include <memory>

#include "client/library/endpoints.h"

namespace certlat::library {

/// The transport over gRPC. Throws std::invalid_argument for malformed options.
std::shared_ptr<Transport> remote_servers(const ConnectOptions& options,
                                          Resolver resolver = resolve_by_system);

}  // namespace certlat::library
