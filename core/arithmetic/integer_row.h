// A vector of exact integers that lives in machine words whenever it can.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "certlat/matrix.h"
#include "core/arithmetic/aligned.h"
#include "core/arithmetic/integers.h"
#include "core/arithmetic/kernels.h"
#include "core/job/team.h"

namespace certlat::core {

/// One term of a linear combination: `mantissa` * 2^`shift` times the row numbered `row`.
struct Term {
  std::size_t row = 0;
  std::int64_t mantissa = 0;  ///< At most 2^62 in absolute value.
  Bits shift = 0;
};

/// Appends terms that add up to `multiple` times `row`.
void append_terms(std::vector<Term>& terms, std::size_t row, const Integer& multiple);

class IntegerRow {
 public:
  /// Scratch space, kept by the caller so that row operations do not allocate.
  struct Workspace {
    struct Multiple {
      std::size_t row = 0;
      Integer factor;
    };

    const Kernels& kernels;
    Team& team;
    std::vector<Int128> wide;
    IntegerVector big;
    std::vector<Multiple> multiples;
    Integer product;
  };

  IntegerRow() = default;
  explicit IntegerRow(std::span<const Integer> entries);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_zero() const;
  [[nodiscard]] Integer operator[](std::size_t i) const;
  [[nodiscard]] IntegerVector entries() const;
  [[nodiscard]] Integer one_norm() const;

  [[nodiscard]] Leading leading_bits(std::size_t i) const {
    if (bits_ <= kWordBits) return {words_[i], 0};
    return bits_ <= kWideBits ? Leading{wide_[i], 0} : leading(big_[i]);
  }

  /// Adds zeros at the end until there are `size` entries.
  void extend(std::size_t size);
  void set(std::size_t i, const Integer& value);
  void copy_entry(std::size_t i, const IntegerRow& source, std::size_t source_index);

  /// Subtracts a combination of `rows`, which all have our size. No term may name this row.
  void subtract(std::span<const Term> terms, std::span<const IntegerRow> rows, Workspace& space);

  /// Subtracts from `sum` the same kind of combination of our own entries, where entry `index[r]`
  /// stands for row r.
  void subtract_entries_from(Integer& sum, std::span<const Term> terms,
                             std::span<const std::size_t> index, Workspace& space) const;

  /// The standard inner product.
  friend Integer dot(const IntegerRow& a, const IntegerRow& b);

  /// A rough cost of `dot` with a row like this one.
  [[nodiscard]] double dot_nanoseconds() const {
    const auto limbs = static_cast<double>(bits_) / 64;
    return static_cast<double>(size_) * (bits_ <= kWordBits ? 1 : 20 + limbs * limbs);
  }

 private:
  static constexpr Bits kWordBits = 62;
  static constexpr Bits kWideBits = 125;

  /// Calls `visitor` with the array that holds the entries.
  template <class Visitor>
  decltype(auto) visit(Visitor visitor) const;

  /// Moves the entries to the array for `bits`, which must bound them.
  void set_bits(Bits bits);
  void shrink_to_fit(const Kernels& kernels);
  /// In these three, the first term has the least shift.
  void subtract_run(std::span<const Term> terms, std::span<const IntegerRow> rows,
                    Workspace& space);
  void subtract_in_wide(std::span<const Term> terms, std::span<const IntegerRow> rows,
                        Workspace& space);
  void subtract_in_big(std::span<const Term> terms, std::span<const IntegerRow> rows,
                       Workspace& space);

  std::size_t size_ = 0;
  /// Every entry is below 2^bits_ in absolute value. This also says which array is the live one.
  Bits bits_ = 0;
  AlignedVector<std::int64_t> words_;
  std::vector<Int128> wide_;
  IntegerVector big_;
};

}  // namespace certlat::core
