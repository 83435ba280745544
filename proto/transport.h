// What lies between the client library and a server: gRPC, or a direct call.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "certlat/limits.h"
#include "certlat/outcome.h"
#include "certlat/v1/service.pb.h"

namespace certlat {

/// Implementations are thread-safe.
class Transport {
 public:
  /// Takes each message of a job but the last, on the caller's thread, and never throws. It
  /// returns the reply to an AccuracyRequest, or nothing once it has asked the job to stop.
  using Listener = std::function<std::optional<v1::ClientMessage>(const v1::ServerMessage&)>;

  enum class Contact {
    kNone,      ///< No server was heard from.
    kLost,      ///< The call broke off.
    kComplete,  ///< The server ended the job itself.
  };

  struct Ending {
    v1::ServerMessage last;  ///< A Result or a Failure.
    Contact contact = Contact::kComplete;
  };

  virtual ~Transport() = default;

  /// Runs the job in `start` on one server. `stop` has the effect of Cancel.
  virtual Ending run(const v1::ClientMessage& start, const Listener& listener,
                     const std::stop_token& stop) = 0;

  /// How long a job should keep trying after REASON_UNAVAILABLE.
  [[nodiscard]] virtual Seconds patience() const = 0;

  virtual Outcome<ServerInfo> info(Seconds timeout) = 0;
  virtual std::optional<Failure> check_health(Seconds timeout) = 0;
};

}  // namespace certlat
