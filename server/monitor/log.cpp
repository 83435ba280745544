#include "server/monitor/log.h"

#include <grpc/support/log.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <nlohmann/json.hpp>

namespace certlat::server {
namespace {

spdlog::level::level_enum spdlog_level(LogLevel level) {
  constexpr std::array kLevels{spdlog::level::info, spdlog::level::warn, spdlog::level::err,
                               spdlog::level::off};
  return kLevels.at(static_cast<std::size_t>(level));
}

spdlog::logger& logger() {
  // Never destroyed: gRPC's threads may log while the process exits.
  static auto* const instance = [] {
    auto* made = new spdlog::logger("certlatd", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made->set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})",
                      spdlog::pattern_time_type::utc);
    return made;
  }();
  return *instance;
}

std::string quote(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

}  // namespace

void configure_log(LogLevel level) {
  logger().set_level(spdlog_level(level));
  gpr_set_log_function([](gpr_log_func_args* line) {
    // Its lower levels can trace headers, and so tokens.
    if (line->severity != GPR_LOG_SEVERITY_ERROR) return;
    log(LogLevel::kWarning, "grpc", {{"message", line->message}});
  });
}

void log(LogLevel level, std::string_view event, std::initializer_list<LogField> fields) {
  if (!logger().should_log(spdlog_level(level))) return;
  std::string line = R"("event":)" + quote(event);
  for (const auto& [name, value] : fields) {
    line.append(",\"").append(name).append("\":");
    if (const auto* text = std::get_if<std::string_view>(&value)) {
      line += quote(*text);
    } else if (const auto* count = std::get_if<std::uint64_t>(&value)) {
      line += std::to_string(*count);
    } else {
      line += std::to_string(std::get<double>(value));
    }
  }
  logger().log(spdlog_level(level), spdlog::string_view_t(line));
}

}  // namespace certlat::server
