// Enclosed Gram-Schmidt data: all that the L2 loop and the verifier know of the geometry.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "certlat/options.h"
#include "certlat/trace.h"
#include "core/arithmetic/integer_row.h"
#include "core/arithmetic/verdict.h"
#include "core/job/job.h"
#include "core/lattice/generators.h"

namespace certlat::core {

/// The conditions as a Gram-Schmidt tests them.
struct Thresholds {
  Conditions conditions;
  /// Whether mu = +eta counts as too large, which makes size reduction at eta = 1/2 unique.
  bool half_open = false;
};

struct Finding {
  Verdict verdict = Verdict::kUndecided;
  /// If undecided, a bound on the width of the enclosure, in units of mu or of the squared
  /// Gram-Schmidt length that it was compared with. It may be infinite or not a number.
  double blur = 0;
  /// If the size condition fails, a j at which it does.
  std::size_t column = 0;
};

/// Exact bounds, for callers that compute with an enclosure.
struct Enclosure {
  Rational lower;
  Rational upper;
};

/// Holds a prefix of accepted rows b_0 ... b_(k-1), proved independent, and one loaded row b. Write
/// mu_j for its coefficient on b_j*, and s_j for its squared length off the span of b_0 ...
/// b_(j-1). A yes or a no holds for every form within the oracle's answer.
class GramSchmidt {
 public:
  virtual ~GramSchmidt() = default;

  /// Loads row `k`, at a cost of k^2. The rows above it must be accepted, and unchanged since.
  virtual void load(std::size_t k) = 0;

  /// Is |mu_j| <= eta for every j < k?
  virtual Finding size_condition() = 0;

  /// Is s_j >= delta |b_j*|^2? This is the Lovász condition, were b to follow b_j.
  virtual Finding lovasz_condition(std::size_t j) = 0;

  /// Unverified, and for use after `size_condition`. Appends the combination that Babai's nearest
  /// plane would subtract from b, as far as the precision shows it. Returns a measure, in bits, of
  /// how far b is from size-reduced.
  virtual double nearest_plane(std::vector<Term>& terms) = 0;

  /// Makes b the accepted row `place` <= k, in place of all from there on. Returns false, and must
  /// not be used again, unless s_place is proved positive.
  [[nodiscard]] virtual bool accept(std::size_t place) = 0;

  /// Bounds on mu_j for j < k, and on s_j for j <= k; none if the precision gives no finite ones.
  virtual std::optional<Enclosure> coefficient(std::size_t j) = 0;
  virtual std::optional<Enclosure> projected_norm(std::size_t j) = 0;

  /// About log2 |b_j*|, for an accepted row.
  [[nodiscard]] virtual double log_length(std::size_t j) const = 0;
};

constexpr int kDoublePrecision = 53;
constexpr int kDoubleDoublePrecision = 106;

/// Plain floating point, enclosed afterwards from its backward error.
std::unique_ptr<GramSchmidt> double_gram_schmidt(Generators&, const Thresholds&, Job&);
std::unique_ptr<GramSchmidt> double_double_gram_schmidt(Generators&, const Thresholds&, Job&);
/// The paper's MPFR intervals, carried through each operation.
std::unique_ptr<GramSchmidt> interval_gram_schmidt(Generators&, const Thresholds&, Job&,
                                                   int precision);
/// Integers only, so never undecided. For exact forms.
std::unique_ptr<GramSchmidt> exact_gram_schmidt(Generators&, const Thresholds&, Job&);

}  // namespace certlat::core
