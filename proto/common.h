// Conversions of the messages that all tasks share. Readers throw Error.
#pragma once

#include <optional>
#include <string>

#include "certlat/limits.h"
#include "certlat/options.h"
#include "certlat/outcome.h"
#include "certlat/v1/service.pb.h"
#include "proto/error.h"
#include "proto/integers.h"

namespace certlat::proto {

using Rounds = google::protobuf::RepeatedPtrField<v1::Round>;

/// Each enum of the protocol lists the core's values in the core's order, after UNSPECIFIED.
template <class Wire, class Core>
Wire encode_enum(Core value) {
  return static_cast<Wire>(static_cast<int>(value) + 1);
}

template <class Core>
Core decode_enum(int value, bool (*is_valid)(int), const std::string& name) {
  if (value == 0 || !is_valid(value)) {
    throw Error(Reason::kInvalidInput, name + ": " + std::to_string(value) + " is not known");
  }
  return static_cast<Core>(value - 1);
}

/// The value of an optional field.
template <class Value>
std::optional<Value> if_present(bool present, Value value) {
  return present ? std::optional(value) : std::nullopt;
}

/// Reads "99/100", "0.99" or "1".
Rational decode_rational(const std::string& text, const std::string& name);

v1::Conditions encode(const Conditions& conditions);
Conditions decode(const v1::Conditions& message);

v1::Ladder encode(const Ladder& ladder);
Ladder decode(const v1::Ladder& message);

v1::Round encode(const Round& round);
Round decode(const v1::Round& message);

Rounds encode(const Trace& trace);
Trace decode(const Rounds& rounds);

v1::Progress encode(const Progress& progress);
Progress decode(const v1::Progress& message);

/// The trace is left to the caller.
v1::Checkpoint encode(const Checkpoint& checkpoint, Encoding encoding);
Checkpoint decode(const v1::Checkpoint& message);

/// The last message of a job that failed.
v1::ServerMessage encode(const Failure& failure, Encoding encoding = Encoding::kBinary);
Failure decode(const v1::Failure& message);

v1::Info encode(const ServerInfo& info);
ServerInfo decode(const v1::Info& message);

}  // namespace certlat::proto
