#include "client/cli/connection.h"

#include <cstdlib>
#include <sstream>

#include "certlat/embedded.h"
#include "client/formats/source.h"

namespace certlat::cli {
namespace {

std::string trimmed(const std::string& text) {
  const char* const space = " \t\r\n";
  const std::size_t start = text.find_first_not_of(space);
  if (start == std::string::npos) return "";
  return text.substr(start, text.find_last_not_of(space) + 1 - start);
}

// An empty file must not pass for an absent one, which would weaken the checks.
std::string read_credential(const std::optional<std::string>& path) {
  if (!path) return "";
  std::string text = formats::read_source(*path).bytes;
  if (trimmed(text).empty()) throw Error(*path + " is empty; it should hold a key or a token");
  return text;
}

}  // namespace

FlagGroup Connection::flags() {
  const auto set_servers = [this](const std::string& value) {
    std::istringstream list(value + ",");
    for (std::string server; std::getline(list, server, ',');) {
      servers.push_back(trimmed(server));
      if (servers.back().empty()) throw Error("HOST:PORT, or several with commas between");
    }
  };
  return {
      "Server",
      {
          {"--server", "HOST:PORT,...", "Use these servers, not an embedded one", set_servers},
          {"--tls", "", "Use TLS; each --tls-... option implies it", enable(tls)},
          {"--tls-ca", "FILE", "Trust these authorities, not the system's", store(tls_authorities)},
          {"--tls-cert", "FILE", "Our certificate, for mutual TLS", store(tls_certificate)},
          {"--tls-key", "FILE", "Its private key", store(tls_key)},
          {"--tls-server-name", "NAME", "The name in the server's certificate",
           store(tls_server_name)},
          {"--token-file", "FILE", "A bearer token (default: $CERTLAT_TOKEN)", store(token_file)},
      }};
}

Client Connection::connect(int threads) const {
  const bool secure = tls || tls_authorities || tls_certificate || tls_key || tls_server_name;
  if (servers.empty()) {
    if (secure || token_file) throw Error("the TLS and token options need --server HOST:PORT");
    return Client(embedded_server(threads));
  }
  if (tls_certificate.has_value() != tls_key.has_value()) {
    throw Error("--tls-cert and --tls-key go together; give both");
  }
  ConnectOptions options{.servers = servers};
  if (secure) {
    options.tls = TlsOptions{.authorities = read_credential(tls_authorities),
                             .certificate = read_credential(tls_certificate),
                             .key = read_credential(tls_key),
                             .server_name = tls_server_name.value_or("")};
  }
  const char* const token = std::getenv("CERTLAT_TOKEN");
  options.token = trimmed(token_file || token == nullptr ? read_credential(token_file) : token);
  return Client(options);
}

}  // namespace certlat::cli
