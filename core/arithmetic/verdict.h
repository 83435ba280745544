#pragma once

namespace certlat::core {

/// The answer of a test on enclosures. Yes and no are both proofs.
enum class Verdict { kYes, kNo, kUndecided };

constexpr bool certainly(Verdict verdict) { return verdict == Verdict::kYes; }
constexpr bool certainly_not(Verdict verdict) { return verdict == Verdict::kNo; }
constexpr bool undecided(Verdict verdict) { return verdict == Verdict::kUndecided; }

/// Combines two one-sided proofs, of which at most one can succeed.
constexpr Verdict verdict_of(bool proved, bool disproved) {
  if (proved) return Verdict::kYes;
  return disproved ? Verdict::kNo : Verdict::kUndecided;
}

}  // namespace certlat::core
