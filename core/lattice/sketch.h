// The leading bits of long Gram centres, on which LLL can take many steps cheaply, as Lehmer's gcd
// does. See docs/error-bounds.md.
#pragma once

#include <optional>

#include "core/lattice/generators.h"

namespace certlat::core {

/// How many low bits a sketch of the reached rows should drop; none if that would not pay.
std::optional<Bits> bits_to_drop(const Generators& original, int precision);

/// The reached rows of `original` as an ambient basis, with their rounded centres as an oracle's
/// answer. What is proved for every form within that answer holds for the original rows.
class Sketch {
 public:
  /// `dropped` must come from `bits_to_drop`.
  Sketch(Generators& original, Bits dropped, Job& job);

  /// They start as the identity. `original.follow` takes over what was done to them.
  Generators& generators() { return generators_; }

 private:
  static const AmbientForm& answered(AmbientForm& form);

  Form oracle_;
  AmbientForm form_;
  Generators generators_;
};

}  // namespace certlat::core
