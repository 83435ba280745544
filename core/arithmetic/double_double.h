// Unevaluated sums of two doubles, alone or a vector register at a time.
//
// In round-to-nearest, and apart from underflow, a product is within 2^-102 |a b| of the truth and
// a sum within 2^-102 (|a| + |b|): see docs/error-bounds.md. Everything is inlined by force, since
// this header is compiled for several instruction sets into one program.
#pragma once

#include <type_traits>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __FINITE_MATH_ONLY__
#error "certlat's proofs need IEEE arithmetic: build without -ffast-math and -Ofast"
#endif

namespace certlat::core {

/// The number hi + lo, with |lo| <= 2^-53 |hi|.
template <class T>
struct Twofold {
  T hi{};
  T lo{};
};

using DoubleDouble = Twofold<double>;

template <class T>
[[gnu::always_inline]] inline Twofold<T> exact_sum(T a, T b) {
  const T sum = a + b;
  const T b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

template <class T>
[[gnu::always_inline]] inline Twofold<T> exact_product(T a, T b) {
  const T product = a * b;
  T error{};
  if constexpr (std::is_same_v<T, double>) {
    error = __builtin_fma(a, b, -product);
  } else {
    for (unsigned i = 0; i < sizeof(T) / sizeof(double); ++i) {
      error[i] = __builtin_fma(a[i], b[i], -product[i]);
    }
  }
  return {product, error};
}

template <class T>
[[gnu::always_inline]] inline Twofold<T> operator+(const Twofold<T>& a, const Twofold<T>& b) {
  const Twofold<T> sum = exact_sum(a.hi, b.hi);
  return exact_sum(sum.hi, sum.lo + (a.lo + b.lo));
}

template <class T>
[[gnu::always_inline]] inline Twofold<T> operator-(const Twofold<T>& a, const Twofold<T>& b) {
  return a + Twofold<T>{-b.hi, -b.lo};
}

template <class T>
[[gnu::always_inline]] inline Twofold<T> operator*(const Twofold<T>& a, const Twofold<T>& b) {
  const Twofold<T> product = exact_product(a.hi, b.hi);
  return exact_sum(product.hi, product.lo + (a.hi * b.lo + a.lo * b.hi));
}

}  // namespace certlat::core
