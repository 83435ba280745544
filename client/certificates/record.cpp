#include "client/certificates/record.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <utility>
#include <vector>

#include "client/formats/encoding.h"
#include "client/formats/expression_parser.h"
#include "client/formats/input_error.h"
#include "client/formats/limits.h"
#include "client/formats/scan.h"

namespace certlat::certificates {
namespace {

using formats::InputError;
using Json = nlohmann::json;

constexpr std::string_view kFormat = "certlat-certificate";
constexpr int kVersion = 1;
constexpr std::string_view kRemedy = "use the file exactly as --certificate wrote it";

void write_rows(std::ostream& out, std::string_view key, const IntegerMatrix& matrix) {
  out << " \"" << key << "\": [";
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    out << (i == 0 ? "\n  [" : ",\n  [");
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      out << (j == 0 ? "\"" : ",\"") << matrix(i, j) << '"';
    }
    out << ']';
  }
  out << "],\n";
}

void write_form(std::ostream& out, const StoredForm& form) {
  if (std::holds_alternative<IdentityForm>(form)) {
    out << " \"form\": \"identity\",\n";
  } else if (const auto* exact = std::get_if<ExactForm>(&form)) {
    out << " \"form\": \"exact\",\n";
    write_rows(out, "gram", exact->gram);
  } else {
    out << " \"form\": \"oracle\",\n";
  }
  if (const auto* answer = std::get_if<OracleAnswer>(&form)) {
    out << " \"accuracy\": " << answer->accuracy << ",\n";
    write_rows(out, "gram", answer->gram);
  }
}

void write_trace(std::ostream& out, const Trace& trace) {
  constexpr std::array kArithmetics{"double", "double-double", "mpfr", "mpfr-interval", "exact"};
  constexpr std::array kEnds{"proved",      "disproved",       "proposed",       "rejected",
                             "handed-over", "needs-precision", "needs-accuracy", "stopped"};
  static_assert(kArithmetics.size() == static_cast<std::size_t>(Arithmetic::kExact) + 1);
  static_assert(kEnds.size() == static_cast<std::size_t>(RoundEnd::kStopped) + 1);
  out << " \"trace\": [";
  for (const Round& round : trace) {
    out << (&round == trace.data() ? "\n  " : ",\n  ")
        << Json{{"certified", round.certified},
                {"arithmetic", kArithmetics.at(static_cast<std::size_t>(round.arithmetic))},
                {"precision", round.precision},
                {"accuracy", round.accuracy},
                {"end", kEnds.at(static_cast<std::size_t>(round.end))},
                {"exchanges", round.exchanges},
                {"ties", round.ties},
                {"seconds", round.seconds}};
  }
  out << "]\n";
}

formats::Place place_at(std::string_view text, std::size_t length) {
  text = text.substr(0, length);
  const auto line = static_cast<std::size_t>(std::ranges::count(text, '\n')) + 1;
  return {line, std::max<std::size_t>(text.size() - (text.rfind('\n') + 1), 1)};
}

Json parse_json(const formats::Source& source) {
  const std::optional<std::string> converted = formats::from_wide_encoding(source.bytes);
  const std::string& text = converted ? *converted : source.bytes;
  std::set<std::string> keys;
  const auto check = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > formats::kMaxNesting)
      throw InputError(source.name, {}, "it nests too deep", kRemedy);
    // With a key given twice, a person might read one value while we check the other.
    if (depth == 1 && event == Json::parse_event_t::key && !keys.insert(value).second) {
      throw InputError(source.name, {},
                       formats::excerpt(value.get<std::string>()) + " is given twice", kRemedy);
    }
    return true;
  };
  try {
    return Json::parse(text, check);
  } catch (const Json::parse_error& error) {
    throw InputError(source.name, place_at(text, error.byte), "this is not valid JSON", kRemedy);
  } catch (const Json::out_of_range&) {
    throw InputError(source.name, {}, "it holds a number that is too large", kRemedy);
  }
}

class RecordReader {
 public:
  explicit RecordReader(const formats::Source& source)
      : name_(source.name), json_(parse_json(source)) {}

  Record read() {
    if (!json_.is_object() || !json_.contains("format") || member("format") != kFormat) {
      throw InputError(name_, {}, "this is not a certlat certificate", kRemedy);
    }
    if (const std::size_t version = count("version", 1 << 30); version != kVersion) {
      throw InputError(name_, {},
                       "version " + std::to_string(version) + " is unknown to this certlat",
                       "use a newer certlat");
    }
    const std::size_t dimension = count("dimension", formats::kMaxDimension);
    Record record{{fraction("delta"), fraction("eta")},
                  matrix("generators", dimension),
                  form(dimension),
                  matrix("basis", dimension)};
    record.transform = matrix("transform", record.generators.rows());
    if (record.transform.rows() != record.basis.rows()) {
      fail("transform", "needs as many rows as the basis");
    }
    return record;
  }

 private:
  StoredForm form(std::size_t dimension) {
    const Json& kind = member("form");
    const bool has_gram = json_.contains("gram");
    if (kind == "identity" && !has_gram) return IdentityForm{};
    if (kind == "oracle" && !has_gram) return UnaskedOracle{};
    if (kind != "exact" && kind != "oracle") fail("form", "is unknown, or has no Gram matrix");
    IntegerMatrix gram = matrix("gram", dimension);
    if (gram.rows() != dimension) fail("gram", "is not square");
    if (kind == "exact") return ExactForm{std::move(gram)};
    return OracleAnswer{static_cast<int>(count("accuracy", 1 << 30)), std::move(gram)};
  }

  const Json& member(const std::string& key) {
    if (!json_.contains(key)) fail(key, "is missing");
    return json_[key];
  }

  std::size_t count(const std::string& key, std::size_t limit) {
    const Json& value = member(key);
    if (!value.is_number_unsigned() || value.get<std::size_t>() > limit) {
      fail(key, "is not a whole number from 0 to " + std::to_string(limit));
    }
    return value;
  }

  static std::string_view text_of(const Json& value) {
    return value.is_string() ? std::string_view(value.get_ref<const std::string&>()) : "";
  }

  Rational fraction(const std::string& key) {
    std::string_view text = text_of(member(key));
    const auto numerator = formats::parse_integer(formats::take_prefix(text, text.find('/')));
    const auto denominator = formats::parse_integer(formats::take(text, "/") ? text : "1");
    if (!numerator || !denominator || *denominator <= 0) fail(key, "is not a fraction in quotes");
    return Rational(*numerator) / *denominator;
  }

  IntegerMatrix matrix(const std::string& key, std::size_t columns) {
    const Json& rows = member(key);
    const auto fits = [&](const Json& row) { return row.is_array() && row.size() == columns; };
    if (!rows.is_array() || !std::all_of(rows.begin(), rows.end(), fits)) {
      fail(key, "is not a list of rows of length " + std::to_string(columns));
    }
    if (rows.size() > formats::kMaxDimension || rows.size() * columns > formats::kMaxEntries) {
      fail(key, "is above the limit on a matrix's size");
    }
    IntegerMatrix result(rows.size(), columns);
    for (std::size_t i = 0; i < result.rows(); ++i) {
      for (std::size_t j = 0; j < columns; ++j) {
        std::optional<Integer> entry = formats::parse_integer(text_of(rows[i][j]));
        if (!entry) {
          fail(key, "has no integer in quotes at row " + std::to_string(i + 1) + ", column " +
                        std::to_string(j + 1));
        }
        result(i, j).swap(*entry);
      }
    }
    return result;
  }

  [[noreturn]] void fail(const std::string& key, const std::string& fault) const {
    throw InputError(name_, {}, "the member '" + key + "' " + fault, kRemedy);
  }

  const std::string& name_;
  Json json_;
};

}  // namespace

std::string write_record(const Record& record, const Remarks& remarks) {
  std::ostringstream out;
  out << "{\n \"format\": \"" << kFormat << "\",\n \"version\": " << kVersion
      << ",\n \"description\": "
      << Json(remarks.description).dump(-1, ' ', true, Json::error_handler_t::replace)
      << ",\n \"guarantee\": \"" << (remarks.guarantee == Guarantee::kPath ? "path" : "result")
      << "\",\n \"delta\": \"" << record.conditions.delta << "\",\n \"eta\": \""
      << record.conditions.eta << "\",\n \"dimension\": " << record.generators.columns() << ",\n";
  write_rows(out, "generators", record.generators);
  write_form(out, record.form);
  write_rows(out, "basis", record.basis);
  write_rows(out, "transform", record.transform);
  write_trace(out, remarks.trace);
  out << "}\n";
  return out.str();
}

Record read_record(const formats::Source& source) { return RecordReader(source).read(); }

}  // namespace certlat::certificates
