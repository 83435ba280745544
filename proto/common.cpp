#include "proto/common.h"

namespace certlat::proto {
namespace {

constexpr std::size_t kMaxRationalLength = 4096;

bool is_digits(const std::string& text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

}  // namespace

Rational decode_rational(const std::string& text, const std::string& name) {
  if (text.size() > kMaxRationalLength) {
    throw Error(Reason::kInvalidInput,
                name + " is longer than " + std::to_string(kMaxRationalLength) + " characters");
  }
  const std::size_t start = text.starts_with('-') ? 1 : 0;
  const std::size_t mark = text.find_first_of("/.");
  const std::string left = text.substr(start, mark - start);
  const std::string right = mark == std::string::npos ? "1" : text.substr(mark + 1);
  const bool decimal = mark != std::string::npos && text[mark] == '.';
  if (!is_digits(left) || !is_digits(right) || (!decimal && Integer(right, 10) == 0)) {
    throw Error(Reason::kInvalidInput, name + " must be written like 99/100 or 0.99");
  }
  Rational value(
      decimal ? left + right + "/1" + std::string(right.size(), '0') : left + "/" + right, 10);
  value.canonicalize();
  return start == 0 ? value : Rational(-value);
}

v1::Conditions encode(const Conditions& conditions) {
  v1::Conditions message;
  message.set_delta(conditions.delta.get_str());
  message.set_eta(conditions.eta.get_str());
  return message;
}

Conditions decode(const v1::Conditions& message) {
  Conditions conditions;
  if (!message.delta().empty()) conditions.delta = decode_rational(message.delta(), "delta");
  if (!message.eta().empty()) conditions.eta = decode_rational(message.eta(), "eta");
  return conditions;
}

v1::Ladder encode(const Ladder& ladder) {
  v1::Ladder message;
  message.set_initial_precision(ladder.initial_precision);
  message.set_initial_accuracy(ladder.initial_accuracy);
  message.set_growth(ladder.growth);
  message.set_max_precision(ladder.max_precision);
  message.set_max_accuracy(ladder.max_accuracy);
  return message;
}

Ladder decode(const v1::Ladder& message) {
  Ladder ladder;
  if (message.has_initial_precision()) ladder.initial_precision = message.initial_precision();
  if (message.has_initial_accuracy()) ladder.initial_accuracy = message.initial_accuracy();
  if (message.has_growth()) ladder.growth = message.growth();
  if (message.has_max_precision()) ladder.max_precision = message.max_precision();
  if (message.has_max_accuracy()) ladder.max_accuracy = message.max_accuracy();
  return ladder;
}

v1::Round encode(const Round& round) {
  v1::Round message;
  message.set_certified(round.certified);
  message.set_arithmetic(encode_enum<v1::Arithmetic>(round.arithmetic));
  message.set_precision(round.precision);
  message.set_accuracy(round.accuracy);
  message.set_end(encode_enum<v1::RoundEnd>(round.end));
  message.set_exchanges(round.exchanges);
  message.set_ties(round.ties);
  message.set_seconds(round.seconds);
  return message;
}

Round decode(const v1::Round& message) {
  return {
      .certified = message.certified(),
      .arithmetic =
          decode_enum<Arithmetic>(message.arithmetic(), v1::Arithmetic_IsValid, "arithmetic"),
      .precision = message.precision(),
      .accuracy = message.accuracy(),
      .end = decode_enum<RoundEnd>(message.end(), v1::RoundEnd_IsValid, "end of a round"),
      .exchanges = message.exchanges(),
      .ties = message.ties(),
      .seconds = message.seconds(),
  };
}

Rounds encode(const Trace& trace) {
  Rounds rounds;
  for (const Round& round : trace) rounds.Add(encode(round));
  return rounds;
}

Trace decode(const Rounds& rounds) {
  Trace trace;
  for (const v1::Round& round : rounds) trace.push_back(decode(round));
  return trace;
}

v1::Progress encode(const Progress& progress) {
  v1::Progress message;
  *message.mutable_round() = encode(progress.round);
  message.set_done(progress.done);
  if (progress.drop) message.set_drop(*progress.drop);
  return message;
}

Progress decode(const v1::Progress& message) {
  return {decode(message.round()), message.done(), if_present(message.has_drop(), message.drop())};
}

v1::Checkpoint encode(const Checkpoint& checkpoint, Encoding encoding) {
  v1::Checkpoint message;
  *message.mutable_generators() = encode(checkpoint.generators, encoding);
  *message.mutable_transform() = encode(checkpoint.transform, encoding);
  *message.mutable_relations() = encode(checkpoint.relations, encoding);
  return message;
}

Checkpoint decode(const v1::Checkpoint& message) {
  return {decode(message.generators(), "generators"), decode(message.transform(), "transform"),
          decode(message.relations(), "relations")};
}

v1::ServerMessage encode(const Failure& failure, Encoding encoding) {
  v1::ServerMessage last;
  v1::Failure& message = *last.mutable_failure();
  message.set_reason(encode_enum<v1::Reason>(failure.reason));
  message.set_message(failure.message);
  *message.mutable_witness() = encode(failure.witness, encoding);
  if (failure.accuracy_wanted) message.set_accuracy_wanted(*failure.accuracy_wanted);
  if (failure.checkpoint) *message.mutable_checkpoint() = encode(*failure.checkpoint, encoding);
  *message.mutable_trace() = encode(failure.trace);
  return last;
}

Failure decode(const v1::Failure& message) {
  Failure failure{
      .reason = decode_enum<Reason>(message.reason(), v1::Reason_IsValid, "reason"),
      .message = message.message(),
      .witness = decode(message.witness(), "witness"),
      .accuracy_wanted = if_present(message.has_accuracy_wanted(), message.accuracy_wanted()),
      .trace = decode(message.trace()),
  };
  if (message.has_checkpoint()) failure.checkpoint = decode(message.checkpoint());
  return failure;
}

v1::Info encode(const ServerInfo& info) {
  v1::Info message;
  message.set_version(info.version);
  v1::Limits& limits = *message.mutable_limits();
  limits.set_max_rows(info.limits.max_rows);
  limits.set_max_columns(info.limits.max_columns);
  limits.set_max_entry_bits(info.limits.max_entry_bits);
  limits.set_max_accuracy(info.limits.max_accuracy);
  limits.set_max_precision(info.limits.max_precision);
  limits.set_max_message_bytes(info.limits.max_message_bytes);
  limits.set_max_memory_bytes(info.limits.max_memory_bytes);
  limits.set_threads(info.limits.threads);
  limits.set_max_running(info.limits.max_running);
  limits.set_max_queued(info.limits.max_queued);
  limits.set_max_job_seconds(info.limits.max_job_time.count());
  limits.set_max_oracle_seconds(info.limits.max_oracle_wait.count());
  limits.set_max_client_seconds(info.limits.max_client_wait.count());
  return message;
}

ServerInfo decode(const v1::Info& message) {
  const v1::Limits& limits = message.limits();
  return {message.version(),
          {
              .max_rows = limits.max_rows(),
              .max_columns = limits.max_columns(),
              .max_entry_bits = limits.max_entry_bits(),
              .max_accuracy = limits.max_accuracy(),
              .max_precision = limits.max_precision(),
              .max_message_bytes = limits.max_message_bytes(),
              .max_memory_bytes = limits.max_memory_bytes(),
              .threads = limits.threads(),
              .max_running = limits.max_running(),
              .max_queued = limits.max_queued(),
              .max_job_time = Seconds(limits.max_job_seconds()),
              .max_oracle_wait = Seconds(limits.max_oracle_seconds()),
              .max_client_wait = Seconds(limits.max_client_seconds()),
          }};
}

}  // namespace certlat::proto
