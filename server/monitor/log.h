// The server's log: one JSON object a line, on standard error.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <variant>

namespace certlat::server {

enum class LogLevel { kInfo, kWarning, kError, kOff };

using LogField = std::pair<const char*, std::variant<std::string_view, std::uint64_t, double>>;

/// Drops the lines below `level`, and takes gRPC's own errors into the log.
void configure_log(LogLevel level);

/// Thread-safe. Fields may hold any bytes, but never a secret or a job's numbers.
void log(LogLevel level, std::string_view event, std::initializer_list<LogField> fields = {});

}  // namespace certlat::server
