#pragma once

namespace certlat::core {

/// The threads that jobs may borrow beside their own. Implementations are thread-safe.
class ThreadBudget {
 public:
  virtual ~ThreadBudget() = default;

  /// Lends up to `wanted` threads without waiting, and returns how many. A loan lasts for one
  /// parallel loop, which is often well under a millisecond.
  virtual int borrow(int wanted) = 0;
  virtual void give_back(int count) = 0;
};

}  // namespace certlat::core
