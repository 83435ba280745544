// The words for what a job reports. Rows count from 1 in all of them.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include "certlat/outcome.h"

namespace certlat::cli {

/// The names of an enum's values, in their order. JSON output and checkpoints hold them.
template <class Enum>
inline constexpr std::nullptr_t kNames = nullptr;
template <>
inline constexpr std::array kNames<Guarantee> = {"result", "path"};
template <>
inline constexpr std::array kNames<Arithmetic> = {"double", "double-double", "mpfr",
                                                  "mpfr-interval", "exact"};
template <>
inline constexpr std::array kNames<RoundEnd> = {"proved",         "disproved",   "proposed",
                                                "rejected",       "handed-over", "needs-precision",
                                                "needs-accuracy", "stopped"};
template <>
inline constexpr std::array kNames<Violation::Kind> = {"size", "lovasz", "dependent"};
template <>
inline constexpr std::array kNames<Reason> = {
    "invalid-input",   "not-positive", "inconsistent-oracle", "oracle-failed", "accuracy-limit",
    "precision-limit", "size-limit",   "time-limit",          "cancelled",     "unavailable",
    "refused",         "internal"};
static_assert(kNames<Arithmetic>.size() == static_cast<std::size_t>(Arithmetic::kExact) + 1);
static_assert(kNames<RoundEnd>.size() == static_cast<std::size_t>(RoundEnd::kStopped) + 1);
static_assert(kNames<Reason>.size() == static_cast<std::size_t>(Reason::kInternal) + 1);

template <class Enum>
const char* name_of(Enum value) {
  return kNames<Enum>.at(static_cast<std::size_t>(value));
}

template <class Enum>
std::optional<Enum> named(const std::string& name) {
  for (std::size_t i = 0; i < kNames<Enum>.size(); ++i) {
    if (name == kNames<Enum>[i]) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

std::string describe(const Progress& progress);
/// A table, with no final newline.
std::string describe(const Trace& trace);
std::string describe(const Violation& violation);
/// As in "(99/100, 51/100)-reduced".
std::string describe(const Conditions& conditions);
/// A clause on the forms that a proof covers; empty without an oracle's accuracy.
std::string describe_scope(std::optional<int> accuracy);
/// As in "1 row" and "2 rows".
std::string counted(std::size_t count, const std::string& noun);

}  // namespace certlat::cli
