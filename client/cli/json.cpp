#include "client/cli/json.h"

#include <nlohmann/json.hpp>

#include "client/cli/wording.h"

namespace certlat::cli {

using Json = nlohmann::ordered_json;

JsonObject::JsonObject() : members_(std::make_unique<Json>(Json::object())) {}

JsonObject::~JsonObject() = default;

JsonObject& JsonObject::add(const std::string& key, const std::string& text) {
  (*members_)[key] = text;
  return *this;
}

JsonObject& JsonObject::add(const std::string& key, const std::vector<std::string>& texts) {
  (*members_)[key] = texts;
  return *this;
}

JsonObject& JsonObject::add(const std::string& key, const formats::TextMatrix& rows) {
  Json& list = (*members_)[key] = Json::array();
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    list.push_back(std::vector<std::string>(rows.row(i).begin(), rows.row(i).end()));
  }
  return *this;
}

JsonObject& JsonObject::add(const std::string& key, const Trace& trace) {
  Json& list = (*members_)[key] = Json::array();
  for (const Round& round : trace) {
    list.push_back({{"certified", round.certified},
                    {"arithmetic", name_of(round.arithmetic)},
                    {"precision", round.precision},
                    {"accuracy", round.accuracy},
                    {"end", name_of(round.end)},
                    {"exchanges", round.exchanges},
                    {"ties", round.ties},
                    {"seconds", round.seconds}});
  }
  return *this;
}

JsonObject& JsonObject::add(const std::string& key, const JsonObject& object) {
  (*members_)[key] = *object.members_;
  return *this;
}

JsonObject& JsonObject::add_number(const std::string& key, std::optional<long> number) {
  (*members_)[key] = number ? Json(*number) : Json();
  return *this;
}

JsonObject& JsonObject::add_bool(const std::string& key, bool truth) {
  (*members_)[key] = truth;
  return *this;
}

std::string JsonObject::text() const {
  return members_->dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace certlat::cli
