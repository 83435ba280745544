#include "certlat/client.h"

#include "client/library/remote.h"
#include "proto/transport.h"

namespace certlat {

Client::Client(const ConnectOptions& options) : transport_(library::remote_servers(options)) {}

Outcome<ServerInfo> Client::info(Seconds timeout) const { return transport_->info(timeout); }

std::optional<Failure> Client::check_health(Seconds timeout) const {
  return transport_->check_health(timeout);
}

}  // namespace certlat
