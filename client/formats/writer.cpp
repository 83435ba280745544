#include "client/formats/writer.h"

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

namespace certlat::formats {
namespace {

std::string integer_text(const Integer& x) {
  return x.fits_slong_p() ? std::to_string(x.get_si()) : x.get_str();
}

std::string with_point(const Integer& digits, std::size_t places) {
  std::string text = Integer(abs(digits)).get_str();
  if (places > 0) {
    if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
    text.insert(text.size() - places, ".");
  }
  return digits < 0 ? '-' + text : text;
}

std::optional<std::string> finite_decimal(const Rational& x) {
  Integer rest = x.get_den();
  const std::size_t twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), Integer(2).get_mpz_t());
  const std::size_t fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), Integer(5).get_mpz_t());
  if (rest != 1) return std::nullopt;
  const std::size_t places = std::max(twos, fives);
  Integer unit;
  mpz_ui_pow_ui(unit.get_mpz_t(), 10, places);
  return with_point(x.get_num() * (unit / x.get_den()), places);
}

struct Punctuation {
  std::string_view open, row_open, between_entries, row_close, between_rows, close;
};

Punctuation punctuation(Format format) {
  switch (format) {
    case Format::kPari:
      return {"[", "", ", ", "", "; ", "]\n"};
    case Format::kSage:
      return {"matrix([", "[", ", ", "]", ",\n        ", "])\n"};
    case Format::kJson:
      return {"[", "[", ", ", "]", ",\n ", "]\n"};
    case Format::kCsv:
      return {"", "", ",", "", "\n", "\n"};
    case Format::kFplll:
      break;
  }
  return {"[", "[", " ", "]", "\n", "]\n"};
}

void append_entries(std::string& text, std::span<const std::string> entries, Format format) {
  const std::string_view separator = punctuation(format).between_entries;
  for (const std::string& entry : entries) {
    if (&entry != entries.data()) text += separator;
    if (format == Format::kJson && entry.find('/') != std::string::npos) {
      text += '"' + entry + '"';
    } else {
      text += entry;
    }
  }
}

}  // namespace

TextMatrix to_text(const IntegerMatrix& matrix) {
  TextMatrix text(matrix.rows(), matrix.columns());
  std::ranges::transform(matrix.entries(), text.entries().begin(), integer_text);
  return text;
}

TextMatrix to_text(const IntegerMatrix& matrix, const Integer& denominator, bool as_decimals) {
  if (denominator == 1) return to_text(matrix);
  TextMatrix text(matrix.rows(), matrix.columns());
  std::ranges::transform(matrix.entries(), text.entries().begin(), [&](const Integer& numerator) {
    const Rational x = Rational(numerator) / denominator;
    const std::optional<std::string> decimal = as_decimals ? finite_decimal(x) : std::nullopt;
    return decimal ? *decimal : x.get_str();
  });
  return text;
}

std::string decimal_text(const Integer& digits, long exponent) {
  if (digits == 0 && exponent == 0) return "0";
  const auto length = static_cast<long>(Integer(abs(digits)).get_str().size());
  const long leading = exponent + length - 1;
  if (exponent < 0 && leading >= -5) return with_point(digits, -exponent);
  return with_point(digits, length - 1) + 'e' + std::to_string(leading);
}

std::string write_matrix(const TextMatrix& matrix, Format format) {
  if (matrix.entries().empty()) {
    // CSV has no empty table of its own, and an empty file is more often an accident.
    return format == Format::kPari ? "[;]\n" : format == Format::kSage ? "matrix([])\n" : "[]\n";
  }
  Punctuation marks = punctuation(format);
  if (format == Format::kPari && matrix.rows() == 1) {
    marks.open = "Mat([";
    marks.close = "])\n";
  }
  std::string text(marks.open);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    if (i > 0) text += marks.between_rows;
    text += marks.row_open;
    append_entries(text, matrix.row(i), format);
    text += marks.row_close;
  }
  text += marks.close;
  return text;
}

std::string MatrixWriter::add(const TextMatrix& rows) {
  if (rows.rows() == 0) return "";
  if (format_ == Format::kPari && count_ + rows.rows() == 1) {
    first_ = rows;
    count_ = 1;
    return "";
  }
  const Punctuation marks = punctuation(format_);
  std::string text(count_ == first_.rows() ? marks.open : "");
  if (first_.rows() > 0) append_entries(text, std::exchange(first_, {}).row(0), format_);
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    if (count_++ > 0) text += marks.between_rows;
    text += marks.row_open;
    append_entries(text, rows.row(i), format_);
    text += marks.row_close;
  }
  return text;
}

std::string MatrixWriter::finish() const {
  if (count_ == first_.rows()) return write_matrix(first_, format_);
  return std::string(punctuation(format_).close);
}

std::string write_vector(const TextMatrix& matrix, Format format) {
  if (format == Format::kCsv) return write_matrix(matrix, format);
  std::string text = format == Format::kSage ? "vector([" : "[";
  if (matrix.rows() > 0) append_entries(text, matrix.row(0), format);
  return text + (format == Format::kSage ? "])\n" : "]\n");
}

}  // namespace certlat::formats
