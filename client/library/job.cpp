#include "client/library/job.h"

#include <condition_variable>
#include <exception>
#include <mutex>
#include <random>
#include <utility>

#include "client/library/oracle_relay.h"
#include "proto/clock.h"
#include "proto/transport.h"

namespace certlat::library {
namespace {

using proto::Clock;

/// Decides whether a job that found no server, or lost one, is sent again.
class RetryPolicy {
 public:
  explicit RetryPolicy(Seconds patience) : patience_(patience) {}

  /// The job has got further.
  void reset() { *this = RetryPolicy(patience_); }

  /// The pause before the next attempt, or nothing to give up.
  std::optional<Seconds> next_pause(Transport::Contact contact, Seconds attempt) {
    if (contact == Transport::Contact::kNone && attempts_ == 0) return std::nullopt;
    if (contact == Transport::Contact::kNone) waited_ += attempt;
    if (contact == Transport::Contact::kLost && ++losses_ > kMaxLosses) return std::nullopt;
    if (waited_ >= patience_) return std::nullopt;
    // At random, so that the clients of a lost server do not all come back at once.
    std::random_device random;
    const Seconds longest = std::min(kFirstPause * (1 << std::min(attempts_++, 16)), kLongestPause);
    const Seconds pause = longest * std::uniform_real_distribution(0.5, 1.0)(random);
    waited_ += pause;
    return pause;
  }

 private:
  static constexpr int kMaxLosses = 4;  // The job itself may be what kills them.
  static constexpr Seconds kFirstPause{0.02};
  static constexpr Seconds kLongestPause{1};

  Seconds patience_;
  Seconds waited_{0};
  int attempts_ = 0;
  int losses_ = 0;
};

class ClientJob {
 public:
  ClientJob(Transport& transport, v1::Start start, const Form& form, const JobControl& control,
            const TaskHooks& hooks)
      : transport_(transport),
        control_(control),
        hooks_(hooks),
        oracle_(form, start.lattice().generators().columns()),
        retries_(transport.patience()) {
    *message_.mutable_start() = std::move(start);
    v1::Control& sent = *message_.mutable_start()->mutable_control();
    sent.set_threads(control.threads);
    sent.set_want_progress(control.on_progress || control.on_round);
    if (hooks.on_checkpoint) sent.set_checkpoint_seconds(control.checkpoint_interval.count());
  }

  Outcome<v1::Result> run() {
    const std::stop_callback forward(control_.stop, [this] { stop_.request_stop(); });
    while (true) {
      if (control_.timeout) {
        message_.mutable_start()->mutable_control()->set_time_limit_seconds(time_left().count());
      }
      const auto began = Clock::now();
      Transport::Ending ending = transport_.run(
          message_, [this](const v1::ServerMessage& message) { return listen(message); },
          stop_.get_token());
      if (thrown_) std::rethrow_exception(thrown_);
      if (ending.last.has_result() && !fault_) return std::move(*ending.last.mutable_result());

      Failure failure = read_failure(ending.last);
      if (failure.reason != Reason::kUnavailable) return failure;
      const auto pause = retries_.next_pause(ending.contact, Clock::now() - began);
      if (!pause) return failure;
      if (control_.on_retry) control_.on_retry(failure.message);
      if (!sleep(*pause, failure)) return failure;
      oracle_.change_server();
      if (hooks_.on_restart) hooks_.on_restart(*message_.mutable_start());
    }
  }

 private:
  [[nodiscard]] Seconds time_left() const {
    if (!control_.timeout) return proto::kForEver;
    return std::max(*control_.timeout - Seconds(Clock::now() - began_), Seconds(0));
  }

  /// Returns false, and makes `failure` say why, if the job must end instead.
  bool sleep(Seconds pause, Failure& failure) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(
        lock, stop_.get_token(), proto::after(std::min(pause, time_left())), [] { return false; });
    if (!stop_.stop_requested() && time_left() > Seconds(0)) return true;
    failure.reason = stop_.stop_requested() ? Reason::kCancelled : Reason::kTimeLimit;
    failure.message = (stop_.stop_requested() ? "cancelled" : "the time ran out") +
                      (" during the wait for a server: " + failure.message);
    return false;
  }

  Failure read_failure(const v1::ServerMessage& last) {
    Failure failure;
    try {
      if (last.has_failure()) failure = proto::decode(last.failure());
      if (failure.checkpoint && hooks_.on_checkpoint) {
        hooks_.on_checkpoint(*failure.checkpoint, failure.trace);
      }
    } catch (const proto::Error& error) {
      return malformed_reply(error);
    }
    if (fault_) {
      failure.reason = fault_->reason;
      failure.message = fault_->message;
    }
    return failure;
  }

  std::optional<v1::ClientMessage> listen(const v1::ServerMessage& message) noexcept {
    if (thrown_) return std::nullopt;
    try {
      if (message.has_accuracy_request()) return answer(message.accuracy_request().accuracy());
      report(message);
    } catch (const proto::Error& error) {
      abandon(malformed_reply(error));
    } catch (...) {
      thrown_ = std::current_exception();
      stop_.request_stop();
    }
    return std::nullopt;
  }

  std::optional<v1::ClientMessage> answer(int accuracy) {
    if (stop_.stop_requested()) return std::nullopt;
    if (control_.on_accuracy_request) control_.on_accuracy_request(accuracy);
    try {
      return oracle_.answer(accuracy);
    } catch (const proto::Error& error) {
      // An oracle that watches the same stop token fails because of the cancellation.
      if (!stop_.stop_requested() && !control_.stop.stop_requested()) abandon(error.failure());
      stop_.request_stop();
      return std::nullopt;
    }
  }

  void report(const v1::ServerMessage& message) {
    if (message.has_progress() && control_.on_progress) {
      control_.on_progress(proto::decode(message.progress()));
    } else if (message.has_round() && control_.on_round) {
      control_.on_round(proto::decode(message.round()));
    } else if (message.has_batch() && hooks_.on_batch) {
      hooks_.on_batch(message.batch());
    } else if (message.has_checkpoint() && hooks_.on_checkpoint) {
      const v1::Checkpoint& checkpoint = message.checkpoint();
      hooks_.on_checkpoint(proto::decode(checkpoint), proto::decode(checkpoint.trace()));
      retries_.reset();
    }
  }

  /// Cancels the job, which brings back its checkpoint, and makes `fault` its reason.
  void abandon(Failure fault) {
    if (!fault_) fault_ = std::move(fault);
    stop_.request_stop();
  }

  Transport& transport_;
  const JobControl& control_;
  const TaskHooks& hooks_;
  const Clock::time_point began_ = Clock::now();
  OracleRelay oracle_;
  RetryPolicy retries_;
  v1::ClientMessage message_;
  std::stop_source stop_;
  std::optional<Failure> fault_;
  std::exception_ptr thrown_;
};

}  // namespace

v1::Start make_start(const IntegerMatrix& generators, const Form& form, const Ladder& ladder) {
  v1::Start start;
  *start.mutable_ladder() = proto::encode(ladder);
  v1::Lattice& lattice = *start.mutable_lattice();
  *lattice.mutable_generators() = proto::encode(generators);
  if (const auto* exact = std::get_if<ExactForm>(&form)) {
    *lattice.mutable_gram() = proto::encode(exact->gram);
  } else if (std::holds_alternative<OracleForm>(form)) {
    lattice.mutable_oracle();
  }
  return start;
}

Outcome<v1::Result> run_job(const Client& client, v1::Start start, const Form& form,
                            const JobControl& control, const TaskHooks& hooks) {
  if (control.threads < 0 || !(control.timeout.value_or(Seconds(0)).count() >= 0)) {
    return Failure{Reason::kInvalidInput, "the timeout and the threads must be 0 or more"};
  }
  return ClientJob(client.transport(), std::move(start), form, control, hooks).run();
}

Failure malformed_reply(const proto::Error& error) {
  return {Reason::kInternal, std::string("the server's reply is malformed: ") + error.what()};
}

}  // namespace certlat::library
