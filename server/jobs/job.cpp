#include "server/jobs/job.h"

#include <algorithm>
#include <new>
#include <utility>

#include "server/tasks/dispatch.h"

namespace certlat::server {
namespace {

using proto::Error;

void require_within(std::uint64_t value, std::uint64_t limit, const std::string& what,
                    const std::string& flag) {
  if (value <= limit) return;
  throw Error(Reason::kSizeLimit, what + " is " + std::to_string(value) + ", and the limit is " +
                                      std::to_string(limit) + "; use a server with a higher " +
                                      flag);
}

/// Lengths as written count a sign, and whole bytes or digits.
void require_entry_bits(const proto::Extent& extent, std::uint64_t limit, const std::string& name) {
  if (extent.max_bits <= limit + 8 + limit / 16384) return;
  require_within(extent.max_bits, limit, name + ": the number of bits in an entry",
                 "--max-entry-bits");
}

proto::Extent measure_within(const v1::Matrix& matrix, const Limits& limits,
                             const std::string& name) {
  require_within(matrix.rows(), limits.max_rows, name + ": the number of rows", "--max-rows");
  require_within(matrix.columns(), limits.max_columns, name + ": the number of columns",
                 "--max-columns");
  const proto::Extent extent = proto::measure(matrix, name);
  require_entry_bits(extent, limits.max_entry_bits, name);
  return extent;
}

Seconds read_seconds(double seconds, const std::string& name) {
  if (!(seconds >= 0)) throw Error(Reason::kInvalidInput, name + " must be 0 or more");
  return std::min(Seconds(seconds), proto::kForEver);
}

/// Returns whether it had to lower `value`.
bool cap(int& value, std::uint64_t limit) {
  if (std::cmp_less_equal(value, limit)) return false;
  value = static_cast<int>(limit);
  return true;
}

}  // namespace

Job::Job(Engine& engine, Link& link)
    : engine_(engine), link_(link), place_(engine.scheduler), memory_(engine.memory) {}

v1::ServerMessage Job::run(const v1::Start& start) {
  Outcome<v1::Result> outcome = attempt(start);
  v1::ServerMessage last;
  if (auto* failure = std::get_if<Failure>(&outcome)) {
    explain(*failure);
    last = proto::encode(*failure, encoding_);
  } else {
    *last.mutable_result() = std::get<v1::Result>(std::move(outcome));
  }
  return last;
}

void Job::leave(const v1::ServerMessage& last) {
  place_.reset();
  memory_.shrink_to(2 * last.ByteSizeLong());  // The message and its bytes.
}

Outcome<v1::Result> Job::attempt(const v1::Start& start) {
  try {
    encoding_ = proto::encoding_of(start.lattice().generators().entries());
    set_deadline(start.control());
    if (!take_turn()) return Failure{Reason::kTimeLimit, "the time ran out before the job's turn"};
    const Scope metered(*this);
    return run_task(start, *this);
  } catch (const Error& error) {
    return error.failure();
  } catch (const std::bad_alloc&) {
    return Failure{Reason::kSizeLimit, "the server ran out of memory"};
  } catch (const std::exception& error) {
    return Failure{Reason::kInternal, error.what()};
  }
}

void Job::interrupt(Reason reason, const std::string& message) {
  {
    const std::lock_guard lock(mutex_);
    if (!interruption_) interruption_ = Failure{reason, message};
  }
  stop_.request_stop();
}

// The core knows only that it was stopped or met a limit, not whose doing that was.
void Job::explain(Failure& failure) {
  const std::lock_guard lock(mutex_);
  const bool was_stopped =
      failure.reason == Reason::kCancelled || failure.reason == Reason::kOracleFailed ||
      failure.reason == Reason::kSizeLimit || failure.reason == Reason::kTimeLimit;
  if (interruption_ && was_stopped) {
    failure.reason = interruption_->reason;
    failure.message = interruption_->message;
  }
  if (failure.reason == Reason::kTimeLimit && time_is_capped_ && proto::Clock::now() >= deadline_) {
    failure.message = "the job reached the server's --max-job-seconds; resume from its checkpoint";
  } else if (failure.reason == Reason::kPrecisionLimit && precision_is_capped_) {
    failure.message += " (the server's --max-precision or --max-memory sets this limit)";
  } else if (failure.reason == Reason::kAccuracyLimit && accuracy_is_capped_) {
    failure.message += " (the server allows " + std::to_string(engine_.limits.max_accuracy) + ")";
  }
}

void Job::set_deadline(const v1::Control& control) {
  const Seconds allowed = proto::or_for_ever(engine_.limits.max_job_time);
  const Seconds asked = control.has_time_limit_seconds()
                            ? read_seconds(control.time_limit_seconds(), "the time limit")
                            : proto::kForEver;
  time_is_capped_ = allowed < asked;
  deadline_ = proto::after(std::min(asked, allowed) - (proto::Clock::now() - arrival_));
}

bool Job::take_turn() { return place_->take_turn(stop_.get_token(), deadline_); }

Problem Job::prepare(const v1::Start& start, bool with_transform) {
  const v1::Lattice& lattice = start.lattice();
  if (!lattice.has_generators()) throw Error(Reason::kInvalidInput, "Start has no generators");
  const v1::Matrix& generators = lattice.generators();
  size_.row_bits = measure_within(generators, engine_.limits, "generators").mean_row_bits;
  size_.rows = generators.rows();
  size_.columns = generators.columns();
  size_.transform = with_transform;
  size_.other_bytes += 4.0 * static_cast<double>(std::exchange(message_bytes_, 0));
  if (lattice.has_gram()) {
    const v1::Matrix& gram = lattice.gram();
    if (gram.rows() != size_.columns || gram.columns() != size_.columns) {
      throw Error(Reason::kInvalidInput, "the Gram matrix is " + std::to_string(gram.rows()) +
                                             " x " + std::to_string(gram.columns()) +
                                             ", but the generators have " +
                                             std::to_string(size_.columns) + " columns");
    }
    size_.form_bits = measure_within(gram, engine_.limits, "Gram matrix").mean_row_bits + 1;
  } else if (lattice.has_oracle() && !is_stream()) {
    throw Error(Reason::kInvalidInput, "an oracle form needs the call Run");
  }

  Problem problem{.ladder = limit_ladder(start.ladder())};
  problem.environment = make_environment(start.control(), problem.ladder);
  memory_.shrink_to(static_cast<std::uint64_t>(size_.other_bytes));
  update_reservation();
  problem.lattice.generators = proto::decode(generators, "generators");
  if (lattice.has_gram()) {
    problem.lattice.form = ExactForm{proto::decode(lattice.gram(), "Gram matrix")};
  } else if (lattice.has_oracle()) {
    problem.lattice.form = OracleForm{[this](int accuracy) { return consult_oracle(accuracy); }};
  }
  return problem;
}

IntegerMatrix Job::read(const v1::Matrix& matrix, const std::string& name) {
  const proto::Extent extent = measure_within(matrix, engine_.limits, name);
  reserve(estimate_bytes({matrix.rows(), matrix.columns(), extent.mean_row_bits}));
  return proto::decode(matrix, name);
}

Ladder Job::limit_ladder(const v1::Ladder& message) {
  const Limits& limits = engine_.limits;
  Ladder ladder = proto::decode(message);
  size_.precision = std::max(ladder.initial_precision, 0);
  require_within(size_.precision, limits.max_precision, "the initial precision", "--max-precision");
  require_within(std::max(ladder.initial_accuracy, 0), limits.max_accuracy, "the initial accuracy",
                 "--max-accuracy");

  JobSize largest = size_;
  largest.precision = limits.max_precision;
  while (largest.precision > size_.precision &&
         !engine_.memory.could_hold(estimate_bytes(largest))) {
    largest.precision = std::max(largest.precision * 3 / 4, size_.precision);
  }
  precision_is_capped_ = cap(ladder.max_precision, largest.precision);
  accuracy_is_capped_ = cap(ladder.max_accuracy, limits.max_accuracy);
  return ladder;
}

core::Environment Job::make_environment(const v1::Control& control, const Ladder& ladder) {
  const std::uint64_t threads = engine_.limits.threads;
  core::Environment environment{
      .stop = stop_.get_token(),
      .deadline = deadline_,
      .threads = static_cast<int>(
          control.threads() == 0 ? threads : std::min<std::uint64_t>(control.threads(), threads)),
      .budget = &engine_.scheduler,
  };
  const bool reports = control.want_progress() && is_stream();
  environment.observer.on_progress = [this, reports](const Progress& progress) {
    reserve_for_precision(progress.round.precision);
    if (reports && !link_.is_congested()) {
      v1::ServerMessage message;
      *message.mutable_progress() = proto::encode(progress);
      link_.send(message);
    }
    take_turn();
  };
  environment.observer.on_round = [this, reports, ladder](const Round& round) {
    if (round.end == RoundEnd::kNeedsPrecision) {
      reserve_for_precision(
          std::min<double>(round.precision * ladder.growth, ladder.max_precision));
    }
    if (!reports) return;
    v1::ServerMessage message;
    *message.mutable_round() = proto::encode(round);
    deliver(message);
  };
  if (control.has_checkpoint_seconds() && is_stream()) {
    environment.checkpoint_interval = std::chrono::duration_cast<proto::Clock::duration>(
        read_seconds(control.checkpoint_seconds(), "the time between checkpoints"));
    environment.observer.on_checkpoint = [this](const Checkpoint& checkpoint, const Trace& trace) {
      v1::ServerMessage message;
      *message.mutable_checkpoint() = proto::encode(checkpoint, encoding_);
      *message.mutable_checkpoint()->mutable_trace() = proto::encode(trace);
      deliver(message);
    };
  }
  return environment;
}

OracleReply Job::consult_oracle(int accuracy) {
  try {
    size_.form_bits = std::max<std::uint64_t>(size_.form_bits, accuracy + 1);
    update_reservation();
    v1::ServerMessage request;
    request.mutable_accuracy_request()->set_accuracy(accuracy);
    const auto limit = proto::after(proto::or_for_ever(engine_.limits.max_oracle_wait));
    place_->end_turn();
    const auto reply = link_.ask(request, stop_.get_token(), std::min(limit, deadline_));
    if (!reply) {
      throw Error(Reason::kTimeLimit,
                  limit < deadline_
                      ? "the oracle did not answer within the server's --max-oracle-seconds"
                      : "the time ran out during the wait for the oracle");
    }
    if (reply->has_cancel()) throw Error(Reason::kCancelled, "the client cancelled the job");
    take_turn();
    if (reply->has_gram_answer()) return read_answer(reply->gram_answer(), accuracy);
    if (!reply->has_gram_refusal()) {
      throw Error(Reason::kInvalidInput, "an AccuracyRequest needs a GramAnswer or a GramRefusal");
    }
    const v1::GramRefusal& refusal = reply->gram_refusal();
    return refusal.has_best_accuracy() ? Refusal{refusal.best_accuracy()} : Refusal{};
  } catch (const Error& error) {
    interrupt(error.failure().reason, error.what());
    throw;
  }
}

IntegerMatrix Job::read_answer(const v1::GramAnswer& answer, int accuracy) {
  const std::string name = "the oracle's answer";
  if (answer.accuracy() != accuracy) {
    throw Error(Reason::kOracleFailed, name + " has accuracy " + std::to_string(answer.accuracy()) +
                                           ", but the request was for " + std::to_string(accuracy));
  }
  const proto::Extent extent = proto::measure(answer.lower_triangle(), size_.columns, name);
  const std::uint64_t count = size_.columns * (size_.columns + 1) / 2;
  if (extent.count != count) {
    throw Error(Reason::kOracleFailed, name + " has " + std::to_string(extent.count) +
                                           " entries, but the lower triangle has " +
                                           std::to_string(count));
  }
  require_entry_bits(extent, engine_.limits.max_entry_bits + accuracy, name);
  size_.form_bits = std::max(size_.form_bits, extent.max_bits);
  message_bytes_ = 0;
  update_reservation();
  return proto::decode_lower_triangle(answer.lower_triangle(), size_.columns, name);
}

void Job::update_reservation() {
  // Half of the estimate stands for GMP's numbers, and half for buffers, unless those are larger.
  const double half = estimate_bytes(size_) / 2;
  memory_.grow_to(half + std::max(half, static_cast<double>(buffer_bytes_)) +
                  parsing_bytes(message_bytes_));
}

// For the middle of the core's work: it stops the job rather than throw.
bool Job::try_reservation() {
  try {
    update_reservation();
    return true;
  } catch (const Error& error) {
    interrupt(error.failure().reason, error.what());
    return false;
  }
}

bool Job::charge(std::size_t bytes) {
  buffer_bytes_ += bytes;
  // A job that was refused more memory may still use what it has, for its checkpoint.
  if (buffer_bytes_ <= memory_.bytes() / 2 || try_reservation()) return true;
  buffer_bytes_ -= bytes;
  return false;
}

// The block may be one that another thread made.
void Job::refund(std::size_t bytes) {
  buffer_bytes_ -= std::min<std::uint64_t>(bytes, buffer_bytes_);
}

void Job::reserve(double bytes) {
  size_.other_bytes += bytes;
  update_reservation();
}

void Job::reserve_for_message(std::uint64_t message_bytes) {
  message_bytes_ = message_bytes;
  update_reservation();
}

void Job::reserve_for_precision(double precision) {
  if (!(precision > static_cast<double>(size_.precision))) return;
  size_.precision = static_cast<std::uint64_t>(precision);
  try_reservation();
}

void Job::send(v1::Batch batch) {
  v1::ServerMessage message;
  *message.mutable_batch() = std::move(batch);
  deliver(message);
}

void Job::deliver(const v1::ServerMessage& message) {
  if (link_.is_congested()) {
    place_->end_turn();
    link_.await_reader(stop_.get_token(), deadline_);
    take_turn();
  }
  link_.send(message);
}

}  // namespace certlat::server
