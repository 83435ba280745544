// GMP aborts the process when memory runs out, so jobs reserve an estimate before they allocate.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace certlat::server {

/// All that a job's memory depends on.
struct JobSize {
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  std::uint64_t row_bits = 0;   ///< The mean over the generators of their longest entries.
  std::uint64_t form_bits = 0;  ///< The same for the Gram matrix; 0 for the identity.
  std::uint64_t precision = 0;
  bool transform = false;
  double other_bytes = 0;
};

double estimate_bytes(const JobSize& size);

/// The most that parsing a message of this size can take.
inline double parsing_bytes(std::uint64_t message_bytes) {
  // A one-byte size becomes four bytes, in a list that is copied as it doubles.
  return 13.0 * static_cast<double>(message_bytes);
}

/// Told of the large C++ allocations of one thread, in a program whose operator new does that.
/// Unlike GMP's, they can be refused.
class AllocationMeter {
 public:
  static inline thread_local AllocationMeter* current = nullptr;

  /// Makes a meter this thread's, for a while.
  class Scope {
   public:
    explicit Scope(AllocationMeter& meter) { current = &meter; }
    Scope(const Scope&) = delete;
    ~Scope() { current = nullptr; }
  };

  virtual ~AllocationMeter() = default;

  /// Returns false to refuse.
  virtual bool charge(std::size_t bytes) = 0;
  virtual void refund(std::size_t bytes) = 0;
};

/// The memory that all jobs share. Thread-safe.
class MemoryBudget {
 public:
  explicit MemoryBudget(std::uint64_t total) : total_(total) {}

  [[nodiscard]] std::uint64_t reserved() const { return reserved_; }
  [[nodiscard]] bool could_hold(double bytes) const { return bytes <= static_cast<double>(total_); }

  /// One job's part of the budget.
  class Reservation {
   public:
    explicit Reservation(MemoryBudget& budget) : budget_(budget) {}
    Reservation(const Reservation&) = delete;
    Reservation& operator=(const Reservation&) = delete;
    ~Reservation() { shrink_to(0); }

    /// Throws proto::Error: kSizeLimit if `bytes` can never fit, kUnavailable if not now.
    void grow_to(double bytes);
    void shrink_to(std::uint64_t bytes);
    /// May be called from any thread.
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

   private:
    MemoryBudget& budget_;
    std::atomic<std::uint64_t> bytes_ = 0;
  };

 private:
  const std::uint64_t total_;
  std::atomic<std::uint64_t> reserved_ = 0;
};

}  // namespace certlat::server
