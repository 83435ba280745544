#include <gtest/gtest.h>

#include "core/arithmetic/real_row.h"
#include "tests/core/support/exact.h"
#include "tests/core/support/samples.h"

namespace certlat::core {
namespace {

Rational value_of(double real) { return real; }
Rational value_of(const DoubleDouble& real) { return Rational(real.hi) + real.lo; }

/// All bits are in play, or the value is just off a power of two, where rounding is at its worst.
template <class Real>
Real awkward_real(samples::Random& random) {
  const Integer bits = random.between(0, 1) == 0
                           ? random.integer(120)
                           : (Integer(1) << 119) + random.integer(random.between(1, 119));
  return to_real<Real>(leading(bits), static_cast<Bits>(random.between(0, 3)) - 120);
}

TEST(FloatingPoint, DoubleDoubleOperationsKeepTheirBound) {
  samples::Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const auto a = awkward_real<DoubleDouble>(random);
    const auto b = awkward_real<DoubleDouble>(random);
    const Rational x = value_of(a);
    const Rational y = value_of(b);
    const Rational v = kRoundoff<DoubleDouble>;
    ASSERT_LE(abs(value_of(a * b) - x * y), v * abs(x * y)) << trial;
    ASSERT_LE(abs(value_of(a + b) - (x + y)), v * (abs(x) + abs(y))) << trial;
    ASSERT_LE(abs(value_of(a - b) - (x - y)), v * (abs(x) + abs(y))) << trial;
  }
}

TEST(FloatingPoint, ConversionsKeepTheirBound) {
  samples::Random random(2);
  for (std::size_t bits = 1; bits < 1500; ++bits) {
    const Integer value = random.integer(bits);
    const auto power = -static_cast<Bits>(bits);
    const Rational scaled = value * exact::power_of_two(power);
    EXPECT_LE(abs(value_of(to_real<double>(leading(value), power)) - scaled),
              2 * kRoundoff<double> * abs(scaled));
    EXPECT_LE(abs(value_of(to_real<DoubleDouble>(leading(value), power)) - scaled),
              2 * kRoundoff<DoubleDouble> * abs(scaled));
  }
}

template <class Real>
void check_row_kernels() {
  samples::Random random(3);
  for (std::size_t size = 0; size < 40; ++size) {
    RealRow<Real> a;
    RealRow<Real> b;
    a.reserve(size + 1);
    b.reserve(size + 1);
    Rational sum;
    Rational magnitude;
    for (std::size_t i = 0; i < size; ++i) {
      a.set(i, awkward_real<Real>(random));
      b.set(i, awkward_real<Real>(random));
      sum += value_of(a[i]) * value_of(b[i]);
      magnitude += abs(value_of(a[i]) * value_of(b[i]));
    }
    a.set(size, Real{7});
    b.set(size, Real{std::nan("")});  // What lies past the end must not leak in.
    const Rational plain = value_of(a.dot(b, size, kernels(InstructionSet::kPlain)));
    EXPECT_LE(abs(plain - sum), magnitude * kRoundoff<Real> * ((size + 7) / 8 + 4));
    const auto factor = awkward_real<Real>(random);
    for (const InstructionSet set : samples::instruction_sets()) {
      EXPECT_EQ(value_of(a.dot(b, size, kernels(set))), plain);
      RealRow<Real> difference = a;
      difference.subtract(factor, b, size, kernels(set));
      for (std::size_t i = 0; i < size; ++i)
        EXPECT_EQ(value_of(difference[i]), value_of(a[i] - factor * b[i]));
      EXPECT_EQ(head(difference[size]), 7);
    }
  }
}

TEST(FloatingPoint, EveryInstructionSetGivesTheSameBits) {
  check_row_kernels<double>();
  check_row_kernels<DoubleDouble>();
}

}  // namespace
}  // namespace certlat::core
