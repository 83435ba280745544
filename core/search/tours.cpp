#include "core/search/tours.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/arithmetic/aligned.h"

namespace certlat::core {
namespace {

/// A transform with larger entries is near the end of what doubles hold exactly.
constexpr double kLargestEntry = 0x1p36;
/// Small blocks are searched in full even where pruning is allowed.
constexpr std::size_t kLeastPrunedSize = 21;

/// The Gram-Schmidt lengths, with each gap that no exchange can cross closed, so that they fit the
/// range of a double.
std::vector<double> compressed_lengths(std::vector<double> logs) {
  double highest = logs[0];
  double shift = logs[0];
  std::vector<double> lengths;
  for (auto log = logs.begin(); log != logs.end(); ++log) {
    shift += std::max(0.0, *std::min_element(log, logs.end()) - highest);
    highest = std::max(highest, *log);
    lengths.push_back(std::exp2((*log - shift) / 2));
  }
  return lengths;
}

class Tours {
 public:
  Tours(const Profile& profile, Schedule& schedule, Job& job)
      : size_(profile.size()),
        schedule_(schedule),
        job_(job),
        kernels_(kernels(job.environment().instruction_set)),
        settled_(size_, false) {
    const std::vector<double> lengths = compressed_lengths(profile.log_norms());
    for (std::size_t i = 0; i < size_; ++i) {
      factor_.emplace_back(padded(size_));
      transform_.emplace_back(padded(size_));
      for (std::size_t j = 0; j < i; ++j) {
        const Enclosure& mu = profile.mu[i][j];
        factor_[i][j] = (mu.lower.get_d() + mu.upper.get_d()) / 2 * lengths[j];
      }
      factor_[i][i] = lengths[i];
      transform_[i][i] = 1;
    }
    // About ten times what it costs to prove a proposal and to make the next profile.
    const auto size = static_cast<double>(size_);
    work_limit_ = schedule.work + 1e6 + size * size * (2000 + 20 * size);
  }

  std::optional<IntegerMatrix> run() {
    std::size_t& k = schedule_.position;
    for (std::size_t quiet = 0; schedule_.tours_left > 0 && !must_stop();) {
      changed_block_ = false;
      improve_block(k, std::min(k + schedule_.block_size, size_));
      quiet = changed_block_ ? 0 : quiet + 1;
      job_.progress().done = static_cast<double>(k) / static_cast<double>(size_);
      k = (k + 1) % (size_ - 1);
      if (k == 0) --schedule_.tours_left;
      if (quiet == size_) schedule_.tours_left = 0;
    }
    if (!changed_) return std::nullopt;
    reduce_up_to(size_);
    IntegerMatrix transform(size_, size_);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = 0; j < size_; ++j) {
        if (std::isfinite(transform_[i][j])) transform(i, j) = transform_[i][j];
      }
    }
    return transform;
  }

 private:
  [[nodiscard]] bool must_stop() const {
    return changed_ && (overgrown_ || schedule_.work > work_limit_);
  }

  void improve_block(std::size_t begin, std::size_t end) {
    if (settled_[begin]) return;
    reduce_up_to(end);
    std::vector<double> x = shorter_vector(begin, end);
    if (!x.empty()) insert(x, begin);
    settled_[begin] = true;
    reduce_up_to(end);
  }

  /// The shortest vector of the block, if it is enough shorter than the first.
  std::vector<double> shorter_vector(std::size_t begin, std::size_t end) {
    Tree tree(end - begin);
    for (std::size_t j = begin; j < end; ++j) {
      const double length = factor_[j][j] / factor_[begin][begin];
      if (!(std::abs(length) > 0x1p-20 && std::abs(length) < 0x1p400)) return {};
      tree.norms[j - begin] = length * length;
      const double inverse = 1 / factor_[j][j];
      for (std::size_t i = j + 1; i < end; ++i) {
        const double mu = factor_[i][j] * inverse;
        if (!(std::abs(mu) < 1)) return {};
        tree.mu(j - begin, i - begin) = mu;
      }
    }
    std::vector<double> best;
    double limit = schedule_.factor;
    const Pruning pruning = tree.size() < kLeastPrunedSize ? Pruning::kNone : schedule_.pruning;
    const auto keep = [&](std::span<const double> x, double norm) {
      if (norm > 0 && norm < limit) {
        best.assign(x.begin(), x.end());
        limit = norm;
      }
      return limit;
    };
    schedule_.work += static_cast<double>(traverse(tree, limit, pruning, job_, keep) + size_);
    return best;
  }

  /// Euclid's algorithm on neighbouring coefficients brings the vector to the front of its block.
  void insert(std::vector<double>& x, std::size_t begin) {
    for (std::size_t i = x.size() - 1; i > 0; --i) {
      while (x[i] != 0) {
        const double quotient = nearest_integer(x[i - 1] / x[i]);
        if (quotient != 0) subtract(begin + i, -quotient, begin + i - 1);
        x[i - 1] = std::exchange(x[i], x[i - 1] - quotient * x[i]);
        exchange(begin + i);
      }
    }
  }

  /// LLL on the rows above `end`. Coefficients left of the rows that move wait until the end.
  void reduce_up_to(std::size_t end) {
    std::size_t first = reduced_;
    const double give_up = schedule_.work + 4 * work_limit_;  // Rounding may make LLL cycle.
    while (reduced_ < end && schedule_.work < give_up) {
      const std::size_t k = reduced_;
      first = std::min(first, k - 1);
      size_reduce(k, k - 1, k);
      const double above = factor_[k - 1][k - 1];
      if (std::hypot(factor_[k][k - 1], factor_[k][k]) < root_factor_ * std::abs(above)) {
        exchange(k);
      } else {
        size_reduce(k, first, k - 1);
        ++reduced_;
      }
    }
    for (std::size_t k = first; k < end; ++k) {
      size_reduce(k, 0, first);
      const auto is_huge = [](double entry) { return !(std::abs(entry) < kLargestEntry); };
      overgrown_ |= k == first && std::ranges::any_of(transform_[k], is_huge);
    }
  }

  void size_reduce(std::size_t k, std::size_t begin, std::size_t end) {
    for (std::size_t j = end; j-- > begin;) {
      if (std::abs(factor_[k][j]) > 0.501 * std::abs(factor_[j][j])) {
        subtract(k, nearest_integer(factor_[k][j] / factor_[j][j]), j);
      }
    }
  }

  void subtract(std::size_t k, double multiple, std::size_t j) {
    kernels_.subtract(factor_[k].data(), multiple, factor_[j].data(), j + 1);
    kernels_.subtract(transform_[k].data(), multiple, transform_[j].data(), size_);
    schedule_.work += 1 + static_cast<double>(size_) / 32;
  }

  /// Exchanges rows k - 1 and k, and restores the triangle by a rotation.
  void exchange(std::size_t k) {
    std::swap(factor_[k - 1], factor_[k]);
    std::swap(transform_[k - 1], transform_[k]);
    const double length = std::hypot(factor_[k - 1][k - 1], factor_[k - 1][k]);
    const double cosine = factor_[k - 1][k - 1] / length;
    const double sine = factor_[k - 1][k] / length;
    for (std::size_t i = k - 1; i < size_; ++i) {
      double* const pair = &factor_[i][k - 1];
      const double left = cosine * pair[0] + sine * pair[1];
      pair[1] = cosine * pair[1] - sine * pair[0];
      pair[0] = left;
    }
    factor_[k - 1][k] = 0;

    // Every other block holds both rows or neither, and keeps its lattice and its first vector.
    settled_[k - 1] = settled_[k] = false;
    if (k >= schedule_.block_size) settled_[k - schedule_.block_size] = false;
    reduced_ = std::clamp<std::size_t>(k - 1, 1, reduced_);
    changed_ = changed_block_ = true;
    schedule_.work += 4 + static_cast<double>(size_ - k) / 8;
    if (++job_.progress().round.exchanges % 1024 == 0) job_.poll();
  }

  std::size_t size_;
  Schedule& schedule_;
  Job& job_;
  const Kernels& kernels_;
  double root_factor_ = std::sqrt(schedule_.factor);
  double work_limit_;
  std::vector<AlignedVector<double>> factor_;  ///< The basis, as a lower triangle.
  std::vector<AlignedVector<double>> transform_;
  std::vector<bool> settled_;  ///< The blocks that were searched, and have not changed since.
  std::size_t reduced_ = 1;    ///< The rows above this one are LLL-reduced.
  bool changed_ = false;
  bool changed_block_ = false;
  bool overgrown_ = false;
};

}  // namespace

std::optional<IntegerMatrix> propose_tours(const Profile& profile, Schedule& schedule, Job& job) {
  return Tours(profile, schedule, job).run();
}

}  // namespace certlat::core
