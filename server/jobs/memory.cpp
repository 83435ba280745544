#include "server/jobs/memory.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "proto/error.h"

namespace certlat::server {
namespace {

constexpr std::uint64_t kDoubleDoubleBits = 106;

/// A GMP or MPFR number: its header, the allocator's, and its limbs.
double number_bytes(std::uint64_t bits) { return 48 + static_cast<double>(bits) / 8; }

std::string mebibytes(double bytes) {
  return std::to_string(std::llround(std::min(std::ceil(bytes / (1 << 20)), 1e18))) + " MiB";
}

}  // namespace

double estimate_bytes(const JobSize& size) {
  const auto rows = static_cast<double>(size.rows);
  const auto columns = static_cast<double>(size.columns);
  const double active = std::min(rows, columns + 1);  // The rows that are worked on at once.
  const double entry = number_bytes(size.row_bits);
  const double real = size.precision <= kDoubleDoubleBits ? 16 : 2 * number_bytes(size.precision);

  // Each factor counts the copies alive at once: input, work, proposal, checkpoint and so on.
  const double generators = 4 * rows * columns * entry;
  const double transform = size.transform ? 4 * rows * rows * entry : 0;
  const double form =
      size.form_bits == 0 ? 0 : 4 * columns * columns * number_bytes(size.form_bits);
  const double gram = 2 * active * active * number_bytes(2 * size.row_bits + size.form_bits);
  const double factors = 4 * active * active * real;
  return (1 << 20) + size.other_bytes + generators + transform + form + gram + factors;
}

void MemoryBudget::Reservation::grow_to(double bytes) {
  if (bytes <= static_cast<double>(bytes_)) return;
  if (!budget_.could_hold(bytes)) {
    throw proto::Error(Reason::kSizeLimit,
                       "the job needs about " + mebibytes(bytes) + " of memory, and the limit is " +
                           mebibytes(static_cast<double>(budget_.total_)) +
                           "; use a larger machine, or a certlatd with a higher --max-memory");
  }
  const std::uint64_t more = static_cast<std::uint64_t>(bytes) - bytes_;
  std::uint64_t reserved = budget_.reserved_;
  do {
    if (more > budget_.total_ - reserved) {
      throw proto::Error(Reason::kUnavailable, "the job needs about " + mebibytes(bytes) +
                                                   " of memory, which other jobs hold; try later");
    }
  } while (!budget_.reserved_.compare_exchange_weak(reserved, reserved + more));
  bytes_ += more;
}

void MemoryBudget::Reservation::shrink_to(std::uint64_t bytes) {
  if (bytes < bytes_) budget_.reserved_ -= bytes_.exchange(bytes) - bytes;
}

}  // namespace certlat::server
