// Where jobs run.
#pragma once

#include <optional>
#include <string>

#include "certlat/client.h"
#include "client/cli/command.h"

namespace certlat::cli {

struct Connection {
  Words servers;  ///< With none, jobs run on an embedded server.
  bool tls = false;
  std::optional<std::string> tls_authorities;
  std::optional<std::string> tls_certificate;
  std::optional<std::string> tls_key;
  std::optional<std::string> tls_server_name;
  std::optional<std::string> token_file;

  FlagGroup flags();

  /// An embedded server gets `threads` threads, or with 0 one for each processor.
  [[nodiscard]] Client connect(int threads = 0) const;
};

}  // namespace certlat::cli
