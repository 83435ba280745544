// Any bytes are either refused with an InputError, or read as a real number whose approximations
// agree, or as an element of a number field that is written and read back.
#include <cstdint>
#include <cstdlib>

#include "client/fields/number_field.h"
#include "client/oracles/real_number.h"

namespace certlat {
namespace {

using formats::Decimals;

// The exact reading of the decimals is one of the values that the uncertain reading allows.
void check_real(const formats::Source& source) {
  constexpr int kCoarse = 4;
  constexpr int kFine = 300;
  const auto fine = oracles::RealNumber(source, Decimals::kExact).approximate(kFine);
  const auto coarse = oracles::RealNumber(source, Decimals::kUncertain).approximate(kCoarse);
  if (!std::holds_alternative<Integer>(fine) || !std::holds_alternative<Integer>(coarse)) return;
  const Integer unit = Integer(1) << (kFine - kCoarse);
  if (abs(std::get<Integer>(coarse) * unit - std::get<Integer>(fine)) > unit + 1) std::abort();
}

void check_elements(const formats::Source& source) {
  static const fields::NumberField kField({"field", "2*x^3 - x + 5"});
  for (const formats::Expression& expression : formats::read_expression_list(source)) {
    const flint::Polynomial element = kField.element(expression, source.name);
    const formats::Expression written = formats::read_expression({"output", kField.text(element)});
    if (!fmpq_poly_equal(element, kField.element(written, "output"))) std::abort();
  }
}

}  // namespace
}  // namespace certlat

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto check : {certlat::check_real, certlat::check_elements}) {
    try {
      check({"input", {data, data + size}});
    } catch (const certlat::formats::InputError&) {
      continue;
    }
  }
  return 0;
}
