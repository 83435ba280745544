// The object that --json prints. Lattice entries are strings, since most readers round numbers.
#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "certlat/trace.h"
#include "client/formats/writer.h"

namespace certlat::cli {

/// Keeps the JSON library, which is slow to compile, out of the commands.
class JsonObject {
 public:
  JsonObject();
  ~JsonObject();

  JsonObject& add(const std::string& key, const std::string& text);
  JsonObject& add(const std::string& key, const std::vector<std::string>& texts);
  JsonObject& add(const std::string& key, const formats::TextMatrix& rows);
  JsonObject& add(const std::string& key, const Trace& trace);
  JsonObject& add(const std::string& key, const JsonObject& object);
  /// Null if it is empty.
  JsonObject& add_number(const std::string& key, std::optional<long> number);
  JsonObject& add_bool(const std::string& key, bool truth);

  /// One line, with its newline.
  [[nodiscard]] std::string text() const;

 private:
  std::unique_ptr<nlohmann::ordered_json> members_;
};

}  // namespace certlat::cli
