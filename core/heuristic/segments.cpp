#include "core/heuristic/segments.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace certlat::core::heuristic {
namespace {

/// The range of a segment's profile for which the transform still fits in doubles.
constexpr double kWidestRange = 48;
/// Gaps up to this are left alone, so that size reduction across them is complete.
constexpr double kSmallGap = 12;
constexpr std::size_t kBlockSize = 64;

double range_of(const Profile& profile, Segment segment) {
  const auto [low, high] =
      std::ranges::minmax(std::span(profile).subspan(segment.start, segment.size));
  return high - low;
}

/// The runs between those points where everything after is longer than everything before.
std::vector<Segment> natural_segments(const Profile& profile) {
  Profile least_after = profile;
  for (std::size_t i = profile.size() - 1; i-- > 0;) {
    least_after[i] = std::min(least_after[i], least_after[i + 1]);
  }
  std::vector<Segment> segments;
  double highest = profile[0];
  for (std::size_t i = 0; i < profile.size(); ++i) {
    if (i == 0 || least_after[i] > highest) segments.push_back({i, 0});
    ++segments.back().size;
    highest = std::max(highest, profile[i]);
  }
  return segments;
}

std::vector<Segment> blocks_of(Segment whole, std::size_t size, bool shifted) {
  std::vector<Segment> blocks;
  const std::size_t end = whole.start + whole.size;
  std::size_t next = shifted ? size / 2 : size;
  for (std::size_t start = whole.start; start < end; start += next, next = size) {
    blocks.push_back({start, std::min(next, end - start)});
  }
  return blocks;
}

}  // namespace

Division divide(const Profile& profile, std::size_t sweep) {
  const auto is_even = [&](Segment segment) { return range_of(profile, segment) <= kWidestRange; };
  const auto fits = [&](Segment segment) {
    return segment.size <= kLargestBlock && is_even(segment);
  };

  Division division;
  const Segment all{0, profile.size()};
  if (fits(all) && range_of(profile, all) <= descent(profile) + kSmallGap) {
    return {{all}, true, std::vector<Bits>(profile.size())};
  }
  for (const Segment segment : natural_segments(profile)) {
    std::vector<Segment> blocks{segment};
    if (!fits(segment)) {
      division.is_natural = false;
      for (std::size_t size = kBlockSize;; size /= 2) {
        blocks = blocks_of(segment, size, sweep % 2 == 1);
        if (size < 4 || std::ranges::all_of(blocks, is_even)) break;
      }
    }
    division.segments.insert(division.segments.end(), blocks.begin(), blocks.end());
  }

  Bits shift = 0;
  double lowest = profile[0];
  for (const Segment segment : division.segments) {
    const auto lengths = std::span(profile).subspan(segment.start, segment.size);
    const double mean =
        std::accumulate(lengths.begin(), lengths.end(), 0.0) / static_cast<double>(segment.size);
    lowest = segment.start == 0 ? mean : std::min(lowest, mean - static_cast<double>(shift));
    shift = std::max<Bits>(shift, std::lround(mean - lowest - kSmallGap));
    division.shifts.insert(division.shifts.end(), segment.size, shift);
  }
  return division;
}

}  // namespace certlat::core::heuristic
