#include "client/cli/checkpoint.h"

#include <openssl/sha.h>

#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <utility>

#include "client/cli/console.h"
#include "client/cli/error.h"
#include "client/cli/files.h"
#include "client/cli/json.h"
#include "client/cli/wording.h"
#include "client/formats/source.h"

namespace certlat::cli {
namespace {

// The first line is this, the version and the SHA-256 of the rest, which is a JSON object.
constexpr std::string_view kSignature = "certlat-checkpoint ";
constexpr std::string_view kVersion = "1 ";

std::string sha256(std::string_view text) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data());
  std::string hex;
  for (const unsigned char byte : digest) hex += printed("%02x", byte);
  return hex;
}

std::string first_line(std::string_view body) {
  return std::string(kSignature).append(kVersion) + sha256(body) + "\n";
}

std::string spelled_out(const IntegerMatrix& matrix) {
  std::string text = printed("%zu %zu", matrix.rows(), matrix.columns());
  for (const Integer& entry : matrix.entries()) text += " " + entry.get_str();
  return text + "\n";
}

std::string fingerprint_of(const Lattice& lattice, const std::string& oracle_text) {
  std::string text = spelled_out(lattice.generators);
  if (const auto* exact = std::get_if<ExactForm>(&lattice.form)) text += spelled_out(exact->gram);
  if (std::holds_alternative<OracleForm>(lattice.form)) text += "oracle " + oracle_text;
  return sha256(text);
}

void add_matrix(JsonObject& object, const std::string& key, const IntegerMatrix& matrix) {
  object.add(key, JsonObject()
                      .add_number("columns", static_cast<long>(matrix.columns()))
                      .add("rows", formats::to_text(matrix)));
}

IntegerMatrix stored_matrix(const nlohmann::ordered_json& stored) {
  IntegerMatrix matrix(0, stored.at("columns").get<std::size_t>());
  for (const auto& stored_row : stored.at("rows")) {
    IntegerVector row;
    for (const auto& entry : stored_row) row.emplace_back(entry.get<std::string>(), 10);
    matrix.append_row(row);
  }
  return matrix;
}

Rational stored_rational(const nlohmann::ordered_json& stored) {
  Rational value(stored.get<std::string>(), 10);
  if (value.get_den() <= 0) throw std::invalid_argument("denominator");
  return value;
}

SavedWork stored_work(const nlohmann::ordered_json& stored) {
  SavedWork work{.checkpoint = {.generators = stored_matrix(stored.at("generators")),
                                .transform = stored_matrix(stored.at("transform")),
                                .relations = stored_matrix(stored.at("relations"))},
                 .guarantee = named<Guarantee>(stored.at("guarantee")).value(),
                 .conditions = {.delta = stored_rational(stored.at("delta")),
                                .eta = stored_rational(stored.at("eta"))}};
  for (const auto& round : stored.at("trace")) {
    work.trace.push_back({.certified = round.at("certified"),
                          .arithmetic = named<Arithmetic>(round.at("arithmetic")).value(),
                          .precision = round.at("precision"),
                          .accuracy = round.at("accuracy"),
                          .end = named<RoundEnd>(round.at("end")).value(),
                          .exchanges = round.at("exchanges"),
                          .ties = round.at("ties"),
                          .seconds = round.at("seconds")});
  }
  return work;
}

}  // namespace

CheckpointFile::CheckpointFile(std::string path, const Lattice& lattice,
                               const std::string& oracle_text)
    : path_(std::move(path)), fingerprint_(fingerprint_of(lattice, oracle_text)) {}

bool CheckpointFile::exists() const { return std::filesystem::exists(path_); }

SavedWork CheckpointFile::load() const {
  std::string text = formats::read_source(path_).bytes;
  std::erase(text, '\r');
  const auto refusal = [this](const std::string& cause) {
    return Error(path_ + " " + cause + "; name another file, or remove it to start afresh");
  };
  if (!text.starts_with(kSignature)) throw refusal("is not a checkpoint");
  if (!text.substr(kSignature.size()).starts_with(kVersion)) {
    throw refusal("is a checkpoint of a version that this certlat does not know");
  }
  const std::string body = text.substr(text.find('\n') + 1);
  if (!text.starts_with(first_line(body))) throw refusal("is damaged");
  try {
    const auto stored = nlohmann::ordered_json::parse(body);
    if (stored.at("lattice") == fingerprint_) return stored_work(stored);
  } catch (const std::exception&) {
    throw refusal("is damaged");
  }
  throw refusal("was saved for another lattice");
}

void CheckpointFile::save(const SavedWork& work) const {
  JsonObject object;
  object.add("lattice", fingerprint_)
      .add("guarantee", name_of(work.guarantee))
      .add("delta", work.conditions.delta.get_str())
      .add("eta", work.conditions.eta.get_str())
      .add("trace", work.trace);
  add_matrix(object, "generators", work.checkpoint.generators);
  add_matrix(object, "transform", work.checkpoint.transform);
  add_matrix(object, "relations", work.checkpoint.relations);
  const std::string body = object.text();
  write_file(path_, first_line(body) + body);
}

void CheckpointFile::remove() const { std::filesystem::remove(path_); }

}  // namespace certlat::cli
