// Runs jobs on certlat servers, or on one embedded in this process.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "certlat/lattice.h"
#include "certlat/limits.h"
#include "certlat/options.h"
#include "certlat/outcome.h"
#include "certlat/search.h"
#include "certlat/trace.h"

namespace certlat {

class Transport;

/// Certificates and keys are PEM text, not file names.
struct TlsOptions {
  std::string authorities;  ///< Those that may sign the server; empty for the system's.
  std::string certificate;  ///< With `key`, for mutual TLS.
  std::string key;
  std::string server_name;  ///< The name in the server's certificate, if it is not the host's.
};

struct ConnectOptions {
  /// Each is HOST:PORT. Jobs are spread over all of them, and over all the addresses of a name.
  std::vector<std::string> servers;
  std::optional<TlsOptions> tls;
  std::string token;  ///< A bearer token. Without TLS it travels in the clear.
  /// How long a job keeps trying when servers are full, or have died under it. Servers that were
  /// never reached are not waited for.
  Seconds patience{30};
};

/// A reduction under way: all that is needed, beside the lattice, to carry it on.
struct SavedWork {
  Checkpoint checkpoint;                     ///< Relative to the first input, however many resumes.
  Trace trace;                               ///< From the first start.
  Guarantee guarantee = Guarantee::kResult;  ///< kPath if all of the work so far has it,
  Conditions conditions;                     ///< under these conditions.
};

/// How a job is watched and stopped; none of it changes the answer. The callbacks are optional and
/// run, like the oracle, on the caller's thread. If one throws, the job is abandoned and the
/// exception passes to the caller.
struct JobControl {
  /// Ends the job with Reason::kCancelled and a checkpoint. A running oracle is waited for.
  std::stop_token stop;
  /// Ends the job with Reason::kTimeLimit and a checkpoint.
  std::optional<Seconds> timeout;
  int threads = 0;  ///< The most that the job may use; 0 leaves it to the server.
  Seconds checkpoint_interval{10};

  std::function<void(const Progress&)> on_progress;
  std::function<void(const Round&)> on_round;
  /// Just before the oracle is called.
  std::function<void(int accuracy)> on_accuracy_request;
  /// Each checkpoint of a reduction, the one in a final Failure included.
  std::function<void(const SavedWork&)> on_checkpoint;
  /// Each operation under Guarantee::kPath, once and in order, even if a server dies. They come in
  /// bursts, before each checkpoint and at the end.
  std::function<void(const Step&)> on_step;
  /// A server was lost or full, for the reason given, and the job is about to be sent again.
  std::function<void(const std::string& why)> on_retry;
};

/// A way to servers. Copies share their connections, and any number of threads may run jobs at
/// once.
class Client {
 public:
  /// Connects on first use. Throws std::invalid_argument for a malformed address, token or key
  /// pair.
  explicit Client(const ConnectOptions& options);
  /// Takes embedded_server(), from certlat/embedded.h.
  explicit Client(std::shared_ptr<Transport> transport) : transport_(std::move(transport)) {}

  /// The version and the limits of one of the servers.
  [[nodiscard]] Outcome<ServerInfo> info(Seconds timeout = Seconds(10)) const;
  /// Empty if one of the servers is serving; otherwise why not. It needs no token.
  [[nodiscard]] std::optional<Failure> check_health(Seconds timeout = Seconds(10)) const;

  /// For the library's own use.
  [[nodiscard]] Transport& transport() const { return *transport_; }

 private:
  std::shared_ptr<Transport> transport_;
};

/// Returns a basis of `lattice` that is proved reduced, or the reason why not. If a server dies,
/// the job goes on from its last checkpoint on another.
Outcome<Reduction> reduce(const Client& client, const Lattice& lattice,
                          const ReduceOptions& options = {}, const JobControl& control = {});

/// Carries on a reduction of `lattice`, which must be the one that `saved` came from. The
/// transform, relations, guarantee and trace are those of the whole job. A transform needs a
/// checkpoint that has one.
Outcome<Reduction> resume(const Client& client, const Lattice& lattice, const SavedWork& saved,
                          const ReduceOptions& options = {}, const JobControl& control = {});

/// Proves that the generators are a reduced basis, or that a condition fails.
Outcome<Verification> verify(const Client& client, const Lattice& lattice,
                             const VerifyOptions& options = {}, const JobControl& control = {});

/// Returns a non-zero vector that is proved shortest. A lattice of rank 0 is invalid input.
Outcome<Minimum> shortest(const Client& client, const Lattice& lattice,
                          const SearchOptions& options = {}, const JobControl& control = {});

/// Returns a lattice vector that is proved closest to `target`, which is in the ambient basis.
Outcome<Minimum> closest(const Client& client, const Lattice& lattice,
                         const std::vector<Rational>& target, const SearchOptions& options = {},
                         const JobControl& control = {});

/// Streams the non-zero vectors of squared norm at most `bound` to `sink`, on this thread. After a
/// failure the list is incomplete. A job that has sent vectors is not retried.
Outcome<Listing> short_vectors(const Client& client, const Lattice& lattice, const Rational& bound,
                               const VectorSink& sink, const SearchOptions& options = {},
                               const JobControl& control = {});

/// Looks for an integer relation among `count` real numbers.
Outcome<Relation> find_relation(const Client& client, std::size_t count,
                                const NumberOracle& numbers, const RelationOptions& options = {},
                                const JobControl& control = {});

}  // namespace certlat
