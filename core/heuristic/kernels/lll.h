// LLL on Gram-Schmidt data in doubles, which it never refreshes: it reduces a nearby lattice.
#pragma once

#include "core/heuristic/kernels/elementwise.h"

namespace certlat::core::heuristic::CERTLAT_ISA {

class BlockReduction {
 public:
  explicit BlockReduction(Block& block) : block_(block), size_(block.mu.rows), norms_(block.norms) {
    for (std::size_t i = 0; i < size_; ++i) {
      mu_[i] = block.mu.data + i * block.mu.stride;
      transform_[i] = block.transform.data + i * block.transform.stride;
      bound_[i] = 1;
    }
  }

  void run() {
    block_.finished = reduce();
    for (std::size_t k = 1; k < size_ && size_reduce(k);) ++k;
    for (std::size_t i = 0; i < size_; ++i) {
      block_.order[i] =
          static_cast<std::size_t>(transform_[i] - block_.transform.data) / block_.transform.stride;
    }
  }

 private:
  /// Keeps one call to a few hundredths of a second.
  static constexpr std::uint64_t kMostExchanges = 1 << 18;
  static constexpr double kLooseCoefficient = 8;

  // An exchange depends on one coefficient only. The others are reduced when they grow large
  // enough to cost precision, which is far less often.
  bool reduce() {
    const double delta = block_.delta;

    for (std::size_t k = 1; k < size_;) {
      const double multiple = nearest(mu_[k][k - 1]);
      const double mu = mu_[k][k - 1] - multiple;
      const double projected = norms_[k] + mu * mu * norms_[k - 1];
      if (projected < delta * norms_[k - 1]) {
        if (multiple != 0 && !subtract_previous(k, multiple)) return false;
        exchange(k, mu, projected);
        if (++block_.exchanges == kMostExchanges) return false;
        if (k > 1) --k;
      } else {
        if (largest_of(mu_[k], k) > kLooseCoefficient && !size_reduce(k)) return false;
        ++k;
      }
    }
    return true;
  }

  static void subtract(double* target, double factor, const double* source, std::size_t size) {
    for (std::size_t i = 0; i < size; i += kWidth) {
      store(target + i, load(target + i) - factor * load(source + i));
    }
  }

  /// Replaces the running bounds, which only grow, by the true sizes.
  void tighten(std::size_t i) { bound_[i] = largest_of(transform_[i], size_); }

  bool subtract_previous(std::size_t k, double multiple) {
    const auto grown = [&] { return bound_[k] + __builtin_fabs(multiple) * bound_[k - 1]; };
    if (!(grown() < block_.limit)) {
      tighten(k);
      tighten(k - 1);
      if (!(grown() < block_.limit)) return false;
    }
    bound_[k] = grown();
    subtract(mu_[k], multiple, mu_[k - 1], k);
    subtract(transform_[k], multiple, transform_[k - 1], size_);
    return true;
  }

  bool size_reduce(std::size_t k) {
    double multiples[kLargestBlock];
    std::size_t sources[kLargestBlock];
    std::size_t count = 0;
    for (std::size_t j = k; j-- > 0;) {
      const double multiple = nearest(mu_[k][j]);
      if (multiple == 0) continue;
      subtract(mu_[k], multiple, mu_[j], j + 1);
      multiples[count] = multiple;
      sources[count++] = j;
    }
    const auto grown = [&] {
      double sum = bound_[k];
      for (std::size_t t = 0; t < count; ++t)
        sum += __builtin_fabs(multiples[t]) * bound_[sources[t]];
      return sum;
    };
    if (!(grown() < block_.limit)) {
      for (std::size_t i = 0; i <= k; ++i) tighten(i);
      if (!(grown() < block_.limit)) return false;
    }
    for (std::size_t t = 0; t < count; ++t) {
      subtract(transform_[k], multiples[t], transform_[sources[t]], size_);
    }
    tighten(k);
    return true;
  }

  void exchange(std::size_t k, double mu, double projected) {
    const double ratio = norms_[k - 1] / projected;
    const double new_mu = mu * ratio;
    const double kept = norms_[k] / projected;
    norms_[k] *= ratio;
    norms_[k - 1] = projected;
    swap(mu_[k - 1], mu_[k]);
    swap(transform_[k - 1], transform_[k]);
    swap(bound_[k - 1], bound_[k]);

    using Pair = double __attribute__((vector_size(16), aligned(8), may_alias));
    const auto pair = [&](std::size_t i) { return reinterpret_cast<Pair*>(mu_[i] + k - 1); };
    const Pair first{new_mu, 1};
    const Pair second{kept, -mu};
    *pair(k - 1) = Pair{1, 0};
    *pair(k) = first;
#pragma GCC unroll 4
    for (std::size_t i = k + 1, size = size_; i < size; ++i) {
      const double* entries = mu_[i] + k - 1;
      *pair(i) = entries[0] * first + entries[1] * second;
    }
  }

  template <class T>
  static void swap(T& a, T& b) {
    const T old = a;
    a = b;
    b = old;
  }

  Block& block_;
  std::size_t size_;
  double* norms_;
  double* mu_[kLargestBlock];
  double* transform_[kLargestBlock];
  double bound_[kLargestBlock];  ///< On the entries of each row of the transform.
};

inline void reduce_block(Block& block) { BlockReduction(block).run(); }

}  // namespace certlat::core::heuristic::CERTLAT_ISA
