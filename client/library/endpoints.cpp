#include "client/library/endpoints.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <netdb.h>

#include <algorithm>
#include <random>
#include <stdexcept>
#include <utility>

namespace certlat::library {
namespace {

constexpr Seconds kLookupInterval{30};
constexpr Seconds kAvoidance{2};

std::shared_ptr<grpc::ChannelCredentials> make_credentials(const std::optional<TlsOptions>& tls) {
  if (!tls) return grpc::InsecureChannelCredentials();
  if (tls->certificate.empty() != tls->key.empty()) {
    throw std::invalid_argument("mutual TLS needs both a certificate and its key");
  }
  for (const std::string* pem : {&tls->authorities, &tls->certificate, &tls->key}) {
    if (!pem->empty() && pem->find("-----BEGIN ") == std::string::npos) {
      throw std::invalid_argument("TLS certificates and keys must be in PEM format");
    }
  }
  return grpc::SslCredentials({tls->authorities, tls->key, tls->certificate});
}

bool is_port(const std::string& text) {
  return !text.empty() && text.size() <= 5 &&
         text.find_first_not_of("0123456789") == std::string::npos && std::stoi(text) > 0 &&
         std::stoi(text) < 65536;
}

}  // namespace

std::vector<std::string> resolve_by_system(const std::string& host, const std::string& port) {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, &hints, &found) != 0) return {};
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  std::vector<std::string> targets;
  for (const addrinfo* entry = found; entry != nullptr; entry = entry->ai_next) {
    char address[NI_MAXHOST];
    if (getnameinfo(entry->ai_addr, entry->ai_addrlen, address, sizeof address, nullptr, 0,
                    NI_NUMERICHOST) != 0) {
      continue;
    }
    const bool v6 = entry->ai_family == AF_INET6;
    std::string target = v6 ? "ipv6:[" : "ipv4:";
    target.append(address).append(v6 ? "]:" : ":").append(port);
    if (std::count(targets.begin(), targets.end(), target) == 0) targets.push_back(target);
  }
  return targets;
}

Endpoints::Endpoints(const ConnectOptions& options, Resolver resolver)
    : resolver_(std::move(resolver)),
      server_name_(options.tls ? options.tls->server_name : ""),
      credentials_(make_credentials(options.tls)),
      turn_(std::random_device()()) {
  if (options.servers.empty()) throw std::invalid_argument("no server is given");
  for (const std::string& name : options.servers) servers_.push_back(parse_server(name));
}

Endpoints::Server Endpoints::parse_server(const std::string& name) {
  if (name.starts_with("unix:")) return {name};
  const std::size_t colon = std::min(name.rfind(':'), name.size());
  std::string host = name.substr(0, colon);
  const std::string port = name.substr(std::min(colon + 1, name.size()));
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (host.empty() || !is_port(port) || host.find_first_of(bracketed ? "/ " : "/ :") != host.npos) {
    throw std::invalid_argument("the server '" + name + "' is not HOST:PORT or [IPV6]:PORT");
  }
  return {name, host, port};
}

std::vector<std::shared_ptr<Endpoint>> Endpoints::ranked() {
  const std::lock_guard lock(mutex_);
  const auto now = proto::Clock::now();
  const bool stale = now >= next_lookup_;
  if (stale) next_lookup_ = proto::after(kLookupInterval);

  using Rank = std::pair<bool, int>;  // Read once, since other threads change both.
  std::vector<std::pair<Rank, std::shared_ptr<Endpoint>>> ranks;
  for (Server& server : servers_) {
    if (stale || server.endpoints.empty()) refresh(server);
    for (const auto& endpoint : server.endpoints) {
      ranks.emplace_back(Rank(endpoint->avoid_until.load() > now, endpoint->calls), endpoint);
    }
  }
  if (ranks.empty()) return {};
  std::rotate(ranks.begin(), ranks.begin() + static_cast<std::ptrdiff_t>(turn_++ % ranks.size()),
              ranks.end());
  std::stable_sort(ranks.begin(), ranks.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<std::shared_ptr<Endpoint>> result;
  result.reserve(ranks.size());
  for (auto& [rank, endpoint] : ranks) result.push_back(std::move(endpoint));
  return result;
}

void Endpoints::avoid(Endpoint& endpoint) {
  endpoint.avoid_until = proto::after(kAvoidance);
  const std::lock_guard lock(mutex_);
  next_lookup_ = {};
}

std::string Endpoints::names() const {
  std::string names;
  for (const Server& server : servers_) names += (names.empty() ? "" : ", ") + server.name;
  return names;
}

void Endpoints::refresh(Server& server) const {
  const std::vector<std::string> targets =
      server.host.empty() ? std::vector{server.name} : resolver_(server.host, server.port);
  if (targets.empty()) return;  // The old addresses may outlast a fault of the name server.
  std::vector<std::shared_ptr<Endpoint>> endpoints;
  for (const std::string& target : targets) {
    const auto known = std::find_if(server.endpoints.begin(), server.endpoints.end(),
                                    [&](const auto& old) { return old->target == target; });
    endpoints.push_back(known == server.endpoints.end() ? connect(server, target) : *known);
  }
  server.endpoints = std::move(endpoints);
}

std::shared_ptr<Endpoint> Endpoints::connect(const Server& server,
                                             const std::string& target) const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 5000);  // In fact, the time to connect.
  // Pings find a server that vanished without closing its connections.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 20000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // The certificate must bear the name, not the address that it resolved to.
  std::string authority = server.host.empty() ? "localhost" : server.name;
  if (!server_name_.empty()) authority = server_name_;
  arguments.SetString(GRPC_ARG_DEFAULT_AUTHORITY, authority);
  arguments.SetSslTargetNameOverride(authority);

  auto endpoint = std::make_shared<Endpoint>();
  const std::string address = target.substr(target.find(':') + 1);
  endpoint->name =
      server.name.ends_with(address) ? server.name : server.name + " (" + address + ")";
  endpoint->target = target;
  endpoint->channel = grpc::CreateCustomChannel(target, credentials_, arguments);
  return endpoint;
}

}  // namespace certlat::library
