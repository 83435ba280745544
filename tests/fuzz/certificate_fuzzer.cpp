// Any bytes are refused or rejected, unless they are a certificate whose claim is true.
#include <cstdint>
#include <cstdlib>

#include "client/formats/input_error.h"
#include "tests/input/claim.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace certlat::certificates;
  const certlat::formats::Source source{"input", {data, data + size}};
  try {
    const auto outcome = recheck(source);
    const auto* verdict = std::get_if<Verdict>(&outcome);
    if (verdict != nullptr && verdict->accepted && claim_is_refuted(read_record(source)))
      std::abort();
  } catch (const certlat::formats::InputError&) {
    return 0;
  }
  return 0;
}
