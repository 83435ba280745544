// Who may call the server.
#pragma once

#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_context.h>

#include <memory>
#include <string>

#include "server/rpc/settings.h"

namespace certlat::server {

/// Throws std::runtime_error if `security` is incomplete or malformed, or leaves `address` open to
/// other machines without saying so.
std::shared_ptr<grpc::ServerCredentials> make_credentials(const Security& security,
                                                          const std::string& address);

/// OK, or UNAUTHENTICATED with what is missing.
grpc::Status authenticate(const Security& security, const grpc::ServerContextBase& call);

}  // namespace certlat::server
