#include "core/certified/verifier.h"

#include "core/certified/judge.h"

namespace certlat::core {

RoundResult run_verifier(Generators& generators, const Conditions& conditions, int precision,
                         Job& job, std::optional<Violation>& violation) {
  using Kind = RoundResult::Kind;
  Judge judge(generators, {conditions}, job, precision);
  for (std::size_t k = 0; k < generators.size(); ++k) {
    const auto disproved = [&](Violation::Kind kind, std::size_t column) {
      violation = {kind, k, column};
      return RoundResult{Kind::kDisproved};
    };
    judge.load(k);
    if (generators.is_null(k)) return disproved(Violation::Kind::kDependent, 0);
    const bool positive = is_provably_positive(generators, k);

    const Finding size = judge.decide([](GramSchmidt& gs) { return gs.size_condition(); });
    if (certainly_not(size.verdict)) return disproved(Violation::Kind::kSize, size.column);
    Verdict lovasz = Verdict::kYes;
    if (k > 0) {
      lovasz = judge.decide([&](GramSchmidt& gs) { return gs.lovasz_condition(k - 1); }).verdict;
    }
    if (certainly_not(lovasz)) return disproved(Violation::Kind::kLovasz, k - 1);

    if (!positive || !certainly(size.verdict) || !certainly(lovasz) || !judge.accept(k)) {
      return {Kind::kUndecided, k};
    }
  }
  return {Kind::kProved};
}

}  // namespace certlat::core
