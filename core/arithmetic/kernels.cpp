#include "core/arithmetic/kernels.h"

#include "core/arithmetic/lanes.h"

namespace certlat::core::CERTLAT_ISA {
namespace {

constexpr std::size_t kRegisters = kPadding / kWidth;

// The same loops serve doubles and double-doubles through these overloads.
Lanes read(const double* from, std::size_t i) { return load(from + i); }
template <class Pointer>
Twofold<Lanes> read(Twofold<Pointer> from, std::size_t i) {
  return {load(from.hi + i), load(from.lo + i)};
}

void write(double* to, std::size_t i, Lanes lanes) { store(to + i, lanes); }
void write(Twofold<double*> to, std::size_t i, const Twofold<Lanes>& lanes) {
  store(to.hi + i, lanes.hi);
  store(to.lo + i, lanes.lo);
}

Lanes spread(double value) { return broadcast(value); }
Twofold<Lanes> spread(DoubleDouble value) { return {broadcast(value.hi), broadcast(value.lo)}; }

double lane(Lanes lanes, std::size_t i) { return lanes[i]; }
DoubleDouble lane(const Twofold<Lanes>& lanes, std::size_t i) { return {lanes.hi[i], lanes.lo[i]}; }

Lanes join(Lanes head, Lanes tail, std::size_t start, std::size_t end) {
  return splice(head, tail, start, end);
}
Twofold<Lanes> join(const Twofold<Lanes>& head, const Twofold<Lanes>& tail, std::size_t start,
                    std::size_t end) {
  return {splice(head.hi, tail.hi, start, end), splice(head.lo, tail.lo, start, end)};
}

template <class Real, class Array>
Real dot_of(Array a, Array b, std::size_t size) {
  using Pack = decltype(read(a, 0));
  Pack sums[kRegisters] = {};
  std::size_t i = 0;
  for (; i + kPadding <= size; i += kPadding) {
    for (std::size_t r = 0; r < kRegisters; ++r) {
      sums[r] = sums[r] + read(a, i + r * kWidth) * read(b, i + r * kWidth);
    }
  }
  if (i < size) {
    for (std::size_t r = 0; r < kRegisters; ++r) {
      const std::size_t start = i + r * kWidth;
      sums[r] = sums[r] + join(read(a, start) * read(b, start), Pack{}, start, size);
    }
  }
  const auto part = [&](std::size_t p) { return lane(sums[p / kWidth], p % kWidth); };
  return ((part(0) + part(4)) + (part(2) + part(6))) + ((part(1) + part(5)) + (part(3) + part(7)));
}

template <class Target, class Real, class Source>
void subtract_from(Target target, Real factor, Source source, std::size_t size) {
  const auto factors = spread(factor);
  std::size_t i = 0;
  for (; i + kWidth <= size; i += kWidth) {
    write(target, i, read(target, i) - factors * read(source, i));
  }
  if (i < size) {
    const auto old = read(target, i);
    write(target, i, join(old - factors * read(source, i), old, i, size));
  }
}

void subtract_words(std::int64_t* __restrict target, std::int64_t factor,
                    const std::int64_t* __restrict source, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) target[i] -= factor * source[i];
}

std::uint64_t merge_words(const std::int64_t* words, std::size_t size) {
  std::int64_t merged = 0;
  for (std::size_t i = 0; i < size; ++i) merged |= words[i] < 0 ? -words[i] : words[i];
  return static_cast<std::uint64_t>(merged);
}

}  // namespace

const Kernels kernels_table = {
    .dot = dot_of,
    .dot_twofold = dot_of,
    .subtract = subtract_from,
    .subtract_twofold = subtract_from,
    .subtract_words = subtract_words,
    .merge_words = merge_words,
};

}  // namespace certlat::core::CERTLAT_ISA
