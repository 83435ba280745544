// Any bytes are either refused with an InputError, or read as a matrix that every format writes
// and reads back.
#include <cstdint>
#include <cstdlib>

#include "client/formats/plain_integers.h"
#include "client/formats/reader.h"
#include "client/formats/writer.h"
#include "client/oracles/entries.h"

namespace certlat::formats {
namespace {

void check_round_trips(const RationalMatrix& matrix) {
  const auto [numerators, denominator] = oracles::over_common_denominator(matrix, "input");
  const TextMatrix text = to_text(numerators, denominator, matrix.rows() % 2 == 0);
  for (const Format format :
       {Format::kFplll, Format::kPari, Format::kSage, Format::kJson, Format::kCsv}) {
    if (read_rational_matrix({"output", write_matrix(text, format)}) != matrix) std::abort();
  }
}

// Writing huge values would only measure GMP.
bool is_small(const Rational& x) {
  return mpz_size(x.get_num_mpz_t()) + mpz_size(x.get_den_mpz_t()) < 100;
}

// A comment in front turns the short cut off.
void check_short_cut(const std::string& bytes) {
  const std::optional<IntegerMatrix> plain = read_plain_integers(bytes);
  if (plain && *plain != read_integer_matrix({"input", "#\n" + bytes})) std::abort();
}

void check_matrix_text(const std::string& bytes) {
  check_short_cut(bytes);
  for (const Shape shape : {Shape::kAny, Shape::kSymmetric, Shape::kVector}) {
    RationalMatrix matrix;
    try {
      matrix = read_rational_matrix({"input", bytes}, shape);
    } catch (const InputError&) {
      continue;
    }
    if (shape == Shape::kSymmetric && matrix != matrix.transposed()) std::abort();
    if (shape == Shape::kVector && matrix.rows() != 1) std::abort();
    if (!std::ranges::all_of(matrix.entries(), is_small)) return;
    if (shape == Shape::kAny && !matrix.entries().empty()) check_round_trips(matrix);
  }
}

}  // namespace
}  // namespace certlat::formats

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  certlat::formats::check_matrix_text({data, data + size});
  return 0;
}
