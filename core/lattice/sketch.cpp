#include "core/lattice/sketch.h"

#include <algorithm>
#include <limits>

namespace certlat::core {
namespace {

/// With this many bits in the shortest norm, row operations on a sketch stay within 128 bits.
constexpr Bits kMachineBits = 104;
/// A checkpoint waits for a sketch to end, so this keeps one short.
constexpr Bits kMostKept = 1024;

IntegerMatrix rounded(IntegerMatrix centres, Bits dropped) {
  for (Integer& entry : centres.entries()) entry = (shifted(entry, 1 - dropped) + 1) >> 1;
  return centres;
}

}  // namespace

std::optional<Bits> bits_to_drop(const Generators& original, int precision) {
  Bits shortest = std::numeric_limits<Bits>::max();
  for (std::size_t i = 0; i < original.reached(); ++i) {
    shortest = std::min(shortest, bit_length(original.norm(i)));
  }
  const Bits kept = std::max<Bits>(2 * precision - 2, std::min(shortest / 6, kMostKept));
  const Bits dropped = shortest - kept;
  if (dropped < (kept <= kMachineBits ? 16 : kept)) return std::nullopt;
  // Rounding errs by 1/2, so the original's own radius may add no more than that.
  for (std::size_t i = 0; i < original.reached(); ++i) {
    if (2 * bit_length(original.slack(i)) + 1 > dropped) return std::nullopt;
  }
  return dropped;
}

Sketch::Sketch(Generators& original, Bits dropped, Job& job)
    : oracle_(OracleForm{
          [&original, dropped](int /*accuracy*/) { return rounded(original.centres(), dropped); }}),
      form_(oracle_, original.reached(), {}, job),
      generators_(Generators::sketch_of(answered(form_), job)) {}

const AmbientForm& Sketch::answered(AmbientForm& form) {
  form.refine();
  return form;
}

}  // namespace certlat::core
