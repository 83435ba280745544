#include "core/arithmetic/integer_row.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <type_traits>

namespace certlat::core {
namespace {

IntegerView as_gmp(Int128 value) { return IntegerView(value); }
const Integer& as_gmp(const Integer& value) { return value; }

// The value must fit.
Int128 as_machine(Int128 value) { return value; }
Int128 as_machine(const Integer& value) { return leading(value).mantissa; }

Uint128 magnitude(Int128 value) { return static_cast<Uint128>(value < 0 ? -value : value); }

Bits width_of(Uint128 value) {
  const auto high = static_cast<std::uint64_t>(value >> 64);
  if (high != 0) return 128 - std::countl_zero(high);
  return 64 - std::countl_zero(static_cast<std::uint64_t>(value));
}

void subtract_shifted(Integer& target, mpz_srcptr value, Bits shift, Integer& scratch) {
  if (shift != 0) {
    mpz_mul_2exp(scratch.get_mpz_t(), value, static_cast<mp_bitcnt_t>(shift));
    value = scratch.get_mpz_t();
  }
  mpz_sub(target.get_mpz_t(), target.get_mpz_t(), value);
}

void add_multiple(Integer& target, mpz_srcptr value, std::int64_t factor) {
  if (mpz_sgn(value) == 0) return;
  mpz_ptr sum = target.get_mpz_t();
  if (factor == 1) return mpz_add(sum, sum, value);
  if (factor == -1) return mpz_sub(sum, sum, value);
  if (factor >= 0) return mpz_addmul_ui(sum, value, static_cast<unsigned long>(factor));
  mpz_submul_ui(sum, value, static_cast<unsigned long>(-factor));
}

}  // namespace

void append_terms(std::vector<Term>& terms, std::size_t row, const Integer& multiple) {
  constexpr Bits kChunk = 62;
  Integer rest = abs(multiple);
  for (Bits shift = 0; rest != 0; shift += kChunk, rest >>= kChunk) {
    const auto chunk = static_cast<std::int64_t>(rest.get_ui() % (1UL << kChunk));
    if (chunk != 0) terms.push_back({row, sgn(multiple) * chunk, shift});
  }
}

template <class Visitor>
decltype(auto) IntegerRow::visit(Visitor visitor) const {
  if (bits_ <= kWordBits) return visitor(words_);
  if (bits_ <= kWideBits) return visitor(wide_);
  return visitor(big_);
}

IntegerRow::IntegerRow(std::span<const Integer> entries) : bits_(bit_length(entries)) {
  extend(entries.size());
  for (std::size_t i = 0; i < size_; ++i) set(i, entries[i]);
}

bool IntegerRow::is_zero() const {
  return visit([](const auto& all) {
    return std::ranges::all_of(all, [](const auto& entry) { return entry == 0; });
  });
}

Integer IntegerRow::operator[](std::size_t i) const {
  return visit([i](const auto& all) { return Integer(as_gmp(all[i]).get_mpz_t()); });
}

IntegerVector IntegerRow::entries() const {
  IntegerVector result;
  result.reserve(size_);
  for (std::size_t i = 0; i < size_; ++i) result.push_back((*this)[i]);
  return result;
}

Integer IntegerRow::one_norm() const {
  if (bits_ <= kWordBits) {
    Int128 sum = 0;
    for (const std::int64_t word : words_) sum += std::abs(word);
    return Integer(IntegerView(sum).get_mpz_t());
  }
  Integer sum;
  visit([&](const auto& all) {
    for (const auto& entry : all) add_multiple(sum, as_gmp(entry).get_mpz_t(), entry < 0 ? -1 : 1);
  });
  return sum;
}

void IntegerRow::extend(std::size_t size) {
  size_ = std::max(size_, size);
  if (bits_ <= kWordBits) return words_.resize(size_);
  if (bits_ <= kWideBits) return wide_.resize(size_);
  big_.resize(size_);
}

void IntegerRow::set(std::size_t i, const Integer& value) {
  set_bits(std::max(bits_, bit_length(value)));
  if (bits_ <= kWordBits) {
    words_[i] = value.get_si();
  } else if (bits_ <= kWideBits) {
    wide_[i] = as_machine(value);
  } else {
    big_[i] = value;
  }
}

void IntegerRow::copy_entry(std::size_t i, const IntegerRow& source, std::size_t source_index) {
  if (source.bits_ > kWideBits) return set(i, source.big_[source_index]);
  const Int128 value = source.leading_bits(source_index).mantissa;
  if (const Bits bits = width_of(magnitude(value)); bits > bits_) set_bits(bits);
  if (bits_ <= kWordBits) {
    words_[i] = static_cast<std::int64_t>(value);
  } else if (bits_ <= kWideBits) {
    wide_[i] = value;
  } else {
    mpz_set(big_[i].get_mpz_t(), IntegerView(value).get_mpz_t());
  }
}

void IntegerRow::set_bits(Bits bits) {
  const auto array_for = [](Bits b) { return (b > kWordBits ? 1 : 0) + (b > kWideBits ? 1 : 0); };
  if (array_for(bits) != array_for(bits_)) {
    visit([&](const auto& old) {
      if (bits <= kWordBits) {
        words_.resize(size_);
        for (std::size_t i = 0; i < size_; ++i) {
          words_[i] = static_cast<std::int64_t>(as_machine(old[i]));
        }
      } else if (bits <= kWideBits) {
        wide_.resize(size_);
        for (std::size_t i = 0; i < size_; ++i) wide_[i] = as_machine(old[i]);
      } else {
        big_.resize(size_);
        for (std::size_t i = 0; i < size_; ++i) {
          mpz_set(big_[i].get_mpz_t(), as_gmp(old[i]).get_mpz_t());
        }
      }
    });
  }
  bits_ = bits;
}

void IntegerRow::shrink_to_fit(const Kernels& kernels) {
  if (bits_ <= kWordBits) {
    bits_ = width_of(kernels.merge_words(words_.data(), size_));
  } else if (bits_ <= kWideBits) {
    Uint128 merged = 0;
    for (const Int128 entry : wide_) merged |= magnitude(entry);
    set_bits(width_of(merged));
  } else {
    set_bits(bit_length(big_));
  }
}

void IntegerRow::subtract(std::span<const Term> terms, std::span<const IntegerRow> rows,
                          Workspace& space) {
  while (!terms.empty()) {
    std::size_t run = 1;
    while (run < terms.size() && terms[run].shift == terms[0].shift) ++run;
    subtract_same_shift(terms.first(run), rows, space);
    shrink_to_fit(space.kernels);
    terms = terms.subspan(run);
  }
}

void IntegerRow::subtract_same_shift(std::span<const Term> terms, std::span<const IntegerRow> rows,
                                     Workspace& space) {
  // This bounds every partial sum. It is rounded, so each test below keeps a bit in hand.
  double bound = 0;
  for (const Term& term : terms) {
    const double factor = std::max(1.0, std::abs(static_cast<double>(term.mantissa)));
    bound += times_power_of_two(factor, rows[term.row].bits_);
  }
  if (terms[0].shift == 0 && bits_ < kWordBits && bound < 0x1p60) {
    for (const Term& term : terms) {
      space.kernels.subtract_words(words_.data(), term.mantissa, rows[term.row].words_.data(),
                                   size_);
    }
    bits_ = kWordBits;
  } else if (bound < 0x1p123) {
    subtract_in_wide(terms, rows, space);
  } else {
    subtract_in_big(terms, rows, space);
  }
}

// The combination, before its shift, must be below 2^124.
void IntegerRow::subtract_in_wide(std::span<const Term> terms, std::span<const IntegerRow> rows,
                                  Workspace& space) {
  std::vector<Int128>& sum = space.wide;
  sum.assign(size_, 0);
  for (const Term& term : terms) {
    const auto add = [&, factor = Int128{term.mantissa}](const auto* source) {
      for (std::size_t i = 0, size = size_; i < size; ++i) sum[i] += factor * source[i];
    };
    const IntegerRow& row = rows[term.row];
    row.bits_ <= kWordBits ? add(row.words_.data()) : add(row.wide_.data());
  }
  if (terms[0].shift == 0 && bits_ < kWideBits) {
    set_bits(kWideBits);
    for (std::size_t i = 0; i < size_; ++i) wide_[i] -= sum[i];
    return;
  }
  set_bits(std::max(bits_, kWideBits + 1));
  for (std::size_t i = 0; i < size_; ++i) {
    if (sum[i] == 0) continue;
    subtract_shifted(big_[i], IntegerView(sum[i]).get_mpz_t(), terms[0].shift, space.product);
  }
}

void IntegerRow::subtract_in_big(std::span<const Term> terms, std::span<const IntegerRow> rows,
                                 Workspace& space) {
  set_bits(std::max(bits_, kWideBits + 1));
  const auto accumulate = [&](IntegerVector& sum, std::int64_t sign) {
    for (const Term& term : terms) {
      rows[term.row].visit([&](const auto& source) {
        for (std::size_t i = 0; i < size_; ++i) {
          add_multiple(sum[i], as_gmp(source[i]).get_mpz_t(), sign * term.mantissa);
        }
      });
    }
  };
  if (terms[0].shift == 0) return accumulate(big_, -1);
  if (space.big.size() < size_) space.big.resize(size_);
  for (std::size_t i = 0; i < size_; ++i) space.big[i] = 0;
  accumulate(space.big, 1);
  for (std::size_t i = 0; i < size_; ++i) {
    subtract_shifted(big_[i], space.big[i].get_mpz_t(), terms[0].shift, space.product);
  }
}

void IntegerRow::subtract_entries_from(Integer& sum, std::span<const Term> terms,
                                       std::span<const std::size_t> index, Workspace& space) const {
  Int128 small_part = 0;  // Each of its terms is below 2^(62 + 32).
  for (const Term& term : terms) {
    const std::size_t i = index[term.row];
    if (bits_ <= kWordBits && term.shift == 0 && std::abs(term.mantissa) < (1L << 32)) {
      small_part += Int128{term.mantissa} * words_[i];
      continue;
    }
    visit([&](const auto& all) {
      mpz_mul_si(space.product.get_mpz_t(), as_gmp(all[i]).get_mpz_t(), term.mantissa);
    });
    subtract_shifted(sum, space.product.get_mpz_t(), term.shift, space.product);
  }
  subtract_shifted(sum, IntegerView(small_part).get_mpz_t(), 0, space.product);
}

Integer dot(const IntegerRow& a, const IntegerRow& b) {
  if (std::max(a.bits_, b.bits_) <= IntegerRow::kWordBits &&
      a.bits_ + b.bits_ + width_of(a.size_) < 127) {
    Int128 sum = 0;
    for (std::size_t i = 0; i < a.size_; ++i) sum += Int128{a.words_[i]} * b.words_[i];
    return Integer(IntegerView(sum).get_mpz_t());
  }
  Integer sum;
  a.visit([&](const auto& left) {
    b.visit([&](const auto& right) {
      for (std::size_t i = 0; i < a.size_; ++i) {
        mpz_addmul(sum.get_mpz_t(), as_gmp(left[i]).get_mpz_t(), as_gmp(right[i]).get_mpz_t());
      }
    });
  });
  return sum;
}

}  // namespace certlat::core
