#include "core/search/tree.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

namespace certlat::core {
namespace {

// The work goes in waves, and in each wave every walk takes a turn. These sizes fix the order of
// the leaves, so none of them may depend on the number of threads.
constexpr std::size_t kWalks = 64;
constexpr std::uint64_t kTurnNodes = 1 << 15;
constexpr std::size_t kTurnLeaves = 64;
constexpr double kNanosecondsPerNode = 8;

struct Leaf {
  std::vector<double> x;
  double norm = 0;
};

/// A depth-first walk through a part of the tree, which can pause and be split.
class Walk {
 public:
  explicit Walk(const Tree& tree)
      : tree_(&tree),
        levels_(tree.size()),
        sums_(tree.size(), tree.size() + 1),
        level_(tree.size() - 1),
        ceiling_(tree.size()) {
    for (std::size_t j = 0; j < tree.size(); ++j) {
      sums_(j, tree.size()) = tree.target[j];
      levels_[j].norm = tree.norms[j];
      levels_[j].stale = level_;
    }
    levels_.back().enter(tree.target.back(), 0);
  }

  [[nodiscard]] bool done() const { return level_ == ceiling_; }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  std::vector<Leaf>& leaves() { return leaves_; }

  /// Goes on for a turn, or until it holds `most_leaves`.
  void run(std::span<const double> limits, std::size_t most_leaves) {
    const std::uint64_t end = nodes_ + kTurnNodes;
    while (leaves_.size() < most_leaves && seek_leaf(limits.data(), end)) {
      Leaf& leaf = leaves_.emplace_back(Leaf{{}, levels_[0].partial_norm()});
      leaf.x.reserve(levels_.size());
      for (const Level& level : levels_) leaf.x.push_back(level.x);
      levels_[0].advance(tree_->symmetric);
    }
  }

  /// Gives away the remaining siblings at the highest level that has any.
  std::optional<Walk> split(std::span<const double> limits) {
    while (level_ + 1 < ceiling_) {
      const std::size_t top = --ceiling_;
      Level sibling = levels_[top];
      sibling.advance(tree_->symmetric);
      if (sibling.partial_norm() > limits[top]) continue;
      Walk rest = *this;
      rest.levels_[top] = sibling;
      rest.level_ = top;
      rest.ceiling_ = top + 1;
      rest.nodes_ = 0;
      return rest;
    }
    return std::nullopt;
  }

 private:
  struct Level {
    double x = 0;
    double centre = 0;
    double above = 0;  ///< The norm of the levels above.
    double norm = 0;
    double step = 0;
    /// The highest level whose x has changed since the sums of the level below were made.
    std::size_t stale = 0;

    void enter(double new_centre, double norm_above) {
      centre = new_centre;
      above = norm_above;
      x = nearest_integer(centre);
      step = std::copysign(1.0, centre - x);
    }

    /// To the next integer by distance from the centre, so that the partial norm never falls.
    void advance(bool symmetric) {
      if (above == 0 && symmetric) [[unlikely]] {
        x += 1;
        return;
      }
      x += step;
      step = -step - std::copysign(1.0, step);
    }

    [[nodiscard]] double partial_norm() const { return above + (centre - x) * (centre - x) * norm; }
  };

  /// Returns true at a leaf, and false when the walk is done or has made `end` nodes.
  bool seek_leaf(const double* limits, std::uint64_t end) {
    Level* const levels = levels_.data();
    const std::size_t size = levels_.size();
    const double* const all_mu = tree_->mu.entries().data();
    double* const all_sums = sums_.entries().data();
    const bool symmetric = tree_->symmetric;
    const std::size_t ceiling = ceiling_;
    std::size_t k = level_;
    std::uint64_t nodes = nodes_;
    bool found = false;
    while (k < ceiling) {
      Level& level = levels[k];
      const double partial = level.partial_norm();
      if (!(partial <= limits[k])) {
        if (++k < ceiling) levels[k].advance(symmetric);
        continue;
      }
      if (k == 0 || nodes >= end) [[unlikely]] {
        found = k == 0;
        break;
      }
      ++nodes;
      const double* const mu = all_mu + (k - 1) * size;
      double* const sums = all_sums + (k - 1) * (size + 1);
      double centre = sums[level.stale + 1];
      for (std::size_t i = level.stale; i >= k; --i) sums[i] = centre -= levels[i].x * mu[i];
      Level& below = levels[k - 1];
      below.stale = std::max(below.stale, level.stale);
      level.stale = k--;
      below.enter(centre, partial);
    }
    level_ = k;
    nodes_ = nodes;
    return found;
  }

  const Tree* tree_;
  std::vector<Level> levels_;
  Matrix<double> sums_;  ///< Entry (j, i) is the centre c_j, counting only x_i and above.
  std::size_t level_;
  std::size_t ceiling_;  ///< The levels from here up are fixed.
  std::uint64_t nodes_ = 0;
  std::vector<Leaf> leaves_;
};

class Traversal {
 public:
  Traversal(const Tree& tree, double limit, Pruning pruning, Job& job, const LeafVisitor& visit)
      : pruning_(pruning), job_(job), visit_(visit), limits_(tree.size()) {
    set_limit(limit);
    walks_.emplace_back(tree);
  }

  std::uint64_t run(double guessed_nodes) {
    // At first one walk reports each leaf at once, which tightens the limit soonest.
    for (Walk& walk = walks_[0]; !walk.done() && walk.nodes() < kTurnNodes;) {
      job_.poll();
      walk.run(limits_, 1);
      report_leaves(walk);
    }
    for (regroup(); !walks_.empty(); regroup()) {
      if (guessed_nodes > 0) job_.progress().done = std::tanh(nodes_so_far() / guessed_nodes);
      job_.poll();
      const double cost = static_cast<double>(walks_.size() * kTurnNodes) * kNanosecondsPerNode;
      job_.team().for_each(walks_.size(), cost,
                           [this](std::size_t i) { walks_[i].run(limits_, kTurnLeaves); });
      for (Walk& walk : walks_) report_leaves(walk);
    }
    return nodes_;
  }

 private:
  [[nodiscard]] double nodes_so_far() const {
    std::uint64_t nodes = nodes_;
    for (const Walk& walk : walks_) nodes += walk.nodes();
    return static_cast<double>(nodes);
  }

  void set_limit(double limit) {
    const auto size = static_cast<double>(limits_.size());
    for (std::size_t k = 0; k < limits_.size(); ++k) {
      const double share = std::min(1.0, 1.15 - static_cast<double>(k) / size);
      limits_[k] = pruning_ == Pruning::kNone ? limit : limit * share;
    }
  }

  void report_leaves(Walk& walk) {
    for (const Leaf& leaf : walk.leaves()) {
      if (leaf.norm > limits_[0]) continue;
      const double limit = visit_(leaf.x, leaf.norm);
      if (limit < limits_[0]) set_limit(limit);
    }
    walk.leaves().clear();
  }

  /// Replaces the walks that are done by parts of the others.
  void regroup() {
    for (const Walk& walk : walks_) nodes_ += walk.done() ? walk.nodes() : 0;
    std::erase_if(walks_, [](const Walk& walk) { return walk.done(); });
    for (std::size_t i = 0; i < walks_.size() && walks_.size() < kWalks;) {
      if (std::optional<Walk> rest = walks_[i].split(limits_)) {
        walks_.push_back(*std::move(rest));
      } else {
        ++i;
      }
    }
  }

  Pruning pruning_;
  Job& job_;
  const LeafVisitor& visit_;
  std::vector<double> limits_;  ///< For each level.
  std::vector<Walk> walks_;
  std::uint64_t nodes_ = 0;  ///< Of the walks that are done.
};

}  // namespace

std::uint64_t traverse(const Tree& tree, double limit, Pruning pruning, Job& job,
                       const LeafVisitor& visit, double guessed_nodes) {
  return Traversal(tree, limit, pruning, job, visit).run(guessed_nodes);
}

double log_ball_volume(std::size_t dimension) {
  double volume = static_cast<double>(dimension % 2);
  for (std::size_t d = dimension; d > 1; d -= 2) {
    volume += std::log2(2 * std::numbers::pi / static_cast<double>(d));
  }
  return volume;
}

// Where the profile has gaps, the hard part is a prefix of the basis, so each prefix is tried.
double expected_nodes(std::span<const double> log_norms, double log_radius) {
  std::vector<double> balls;
  for (std::size_t d = 0; d <= log_norms.size(); ++d) balls.push_back(log_ball_volume(d));
  double most = 0;
  double determinant = 0;
  for (std::size_t top = 1; top <= log_norms.size(); ++top) {
    determinant += log_norms[top - 1];
    const double gaussian = (determinant - 2 * balls[top]) / static_cast<double>(top);
    const double radius = std::min(log_radius, gaussian + 0.1);
    double nodes = 0;
    double ratio = 0;
    for (std::size_t depth = 1; depth <= top; ++depth) {
      ratio += (radius - log_norms[top - depth]) / 2;
      nodes += std::exp2(std::min(balls[depth] + ratio, 500.0));
    }
    most = std::max(most, nodes);
  }
  return most;
}

}  // namespace certlat::core
