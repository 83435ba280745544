#include "server/rpc/security.h"

#include <netdb.h>
#include <netinet/in.h>
#include <openssl/crypto.h>

#include <stdexcept>

#include "proto/rpc.h"
#include "server/monitor/log.h"

namespace certlat::server {
namespace {

bool is_loopback(const addrinfo& entry) {
  if (entry.ai_family == AF_INET6) {
    return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6*>(entry.ai_addr)->sin6_addr);
  }
  return entry.ai_family == AF_INET &&
         ntohl(reinterpret_cast<const sockaddr_in*>(entry.ai_addr)->sin_addr.s_addr) >> 24 == 127;
}

/// Whether only this machine can reach `address`. In doubt, no.
bool is_local(const std::string& address) {
  if (address.starts_with("unix:")) return true;
  std::string host = address.substr(0, address.rfind(':'));
  if (host == "localhost") return true;
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  addrinfo hints{};
  hints.ai_flags = AI_NUMERICHOST;
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, &hints, &found) != 0) return false;
  const bool local = is_loopback(*found);
  freeaddrinfo(found);
  return local;
}

void check_security(const Security& security, const std::string& address) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw std::runtime_error(message);
  };
  const bool tls = !security.certificate.empty();
  require(tls != security.key.empty(), "TLS needs both --tls-cert and --tls-key");
  require(tls || security.client_authorities.empty(),
          "--tls-client-ca needs --tls-cert and --tls-key");
  for (const auto* pem : {&security.certificate, &security.key, &security.client_authorities}) {
    require(pem->empty() || pem->find("-----BEGIN ") != std::string::npos,
            "TLS certificates and keys must be in PEM format");
  }
  require(proto::is_valid_token(security.token),
          "the token must be one line of printable ASCII, with no spaces");
  if (is_local(address)) return;
  require(!security.token.empty() || !security.client_authorities.empty() ||
              security.allow_unauthenticated,
          "anyone who can reach " + address +
              " could use this server; give --token-file or --tls-client-ca, or say "
              "--allow-unauthenticated");
  if (!tls) log(LogLevel::kWarning, "listening beyond loopback without TLS");
}

bool has_token(const std::string& token, const grpc::ServerContextBase& call) {
  const auto header = call.client_metadata().find(proto::kTokenHeader);
  const std::string expected = proto::kTokenPrefix + token;
  return header != call.client_metadata().end() && header->second.size() == expected.size() &&
         CRYPTO_memcmp(header->second.data(), expected.data(), expected.size()) == 0;
}

}  // namespace

std::shared_ptr<grpc::ServerCredentials> make_credentials(const Security& security,
                                                          const std::string& address) {
  check_security(security, address);
  if (security.certificate.empty()) return grpc::InsecureServerCredentials();
  // A wrong certificate fails the handshake. A missing one passes it, for the sake of health
  // checks, and is refused by authenticate().
  grpc::SslServerCredentialsOptions options(security.client_authorities.empty()
                                                ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                                : GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = security.client_authorities;
  options.pem_key_cert_pairs.push_back({security.key, security.certificate});
  return grpc::SslServerCredentials(options);
}

grpc::Status authenticate(const Security& security, const grpc::ServerContextBase& call) {
  if (!security.client_authorities.empty()) {
    const auto peer = call.auth_context();
    if (!peer || peer->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME).empty()) {
      return {grpc::UNAUTHENTICATED, "this server needs a client certificate"};
    }
  }
  if (!security.token.empty() && !has_token(security.token, call)) {
    return {grpc::UNAUTHENTICATED, "the bearer token is missing or wrong"};
  }
  return grpc::Status::OK;
}

}  // namespace certlat::server
