#include "core/arithmetic/integer_row.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <type_traits>

namespace certlat::core {
namespace {

/// Terms whose shifts are this close are added up before the sum is shifted.
constexpr Bits kRunBits = 320;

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

/// sum += factor * value, where the factor is most often 1 or -1.
void add_multiple(Integer& sum, mpz_srcptr value, mpz_srcptr factor) {
  if (mpz_sgn(value) == 0) return;
  mpz_ptr target = sum.get_mpz_t();
  if (mpz_size(factor) != 1 || mpz_getlimbn(factor, 0) != 1)
    return mpz_addmul(target, value, factor);
  mpz_sgn(factor) > 0 ? mpz_add(target, target, value) : mpz_sub(target, target, value);
}

/// Sets the first multiples to minus the terms, one for each row, without their common shift.
std::span<IntegerRow::Workspace::Multiple> gather(std::span<const Term> terms,
                                                  IntegerRow::Workspace& space) {
  auto& multiples = space.multiples;
  if (multiples.size() < terms.size()) multiples.resize(terms.size());
  auto end = multiples.begin();
  for (const Term& term : terms) {
    const Bits shift = term.shift - terms[0].shift;
    auto entry = shift == 0 ? end
                            : std::ranges::find(multiples.begin(), end, term.row,
                                                &IntegerRow::Workspace::Multiple::row);
    if (entry == end) {
      entry->row = term.row;
      entry->factor = 0;
      ++end;
    }
    subtract_shifted(entry->factor, IntegerView(term.mantissa).get_mpz_t(), shift, space.product);
  }
  return {multiples.begin(), end};
}

}  // namespace

void append_terms(std::vector<Term>& terms, std::size_t row, const Integer& multiple) {
  constexpr Bits kChunk = 62;
  const auto limb = [&](Bits i) { return Uint128{mpz_getlimbn(multiple.get_mpz_t(), i)}; };
  for (Bits shift = 0, bits = bit_length(multiple); shift < bits; shift += kChunk) {
    const Uint128 window = (limb(shift / 64 + 1) << 64 | limb(shift / 64)) >> shift % 64;
    const auto chunk = static_cast<std::int64_t>(window % (Uint128{1} << kChunk));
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
    for (const auto& entry : all) {
      add_multiple(sum, as_gmp(entry).get_mpz_t(), IntegerView(entry < 0 ? -1 : 1).get_mpz_t());
    }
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
    const auto is_near = [&](Bits shift) {
      return shift >= terms[0].shift && shift <= terms[0].shift + kRunBits;
    };
    while (run < terms.size() && is_near(terms[run].shift)) ++run;
    subtract_run(terms.first(run), rows, space);
    shrink_to_fit(space.kernels);
    terms = terms.subspan(run);
  }
}

void IntegerRow::subtract_run(std::span<const Term> terms, std::span<const IntegerRow> rows,
                              Workspace& space) {
  // This bounds every partial sum. It is rounded, so each test below keeps a bit in hand.
  double bound = 0;
  for (const Term& term : terms) {
    const double factor = std::max(1.0, std::abs(static_cast<double>(term.mantissa)));
    if (term.shift != terms[0].shift) return subtract_in_big(terms, rows, space);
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
  const auto multiples = gather(terms, space);
  const auto shift = static_cast<mp_bitcnt_t>(terms[0].shift);
  if (space.big.size() < size_) space.big.resize(size_);
  IntegerVector& sums = shift == 0 ? big_ : space.big;
  const auto subtract_range = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; shift != 0 && i < end; ++i) sums[i] = 0;
    for (const auto& multiple : multiples) {
      rows[multiple.row].visit([&](const auto& source) {
        for (std::size_t i = begin; i < end; ++i) {
          add_multiple(sums[i], as_gmp(source[i]).get_mpz_t(), multiple.factor.get_mpz_t());
        }
      });
    }
    for (std::size_t i = begin; shift != 0 && i < end; ++i) big_[i] += sums[i] <<= shift;
  };

  // Long entries go one at a time, to stay in the cache, and to as many threads as there are.
  const auto limbs = static_cast<double>(rows[terms[0].row].bits_) / 64;
  if (limbs < 32) return subtract_range(0, size_);
  const double cost = 8 * limbs * static_cast<double>(size_ * terms.size());
  space.team.for_each(size_, cost, [&](std::size_t i) { subtract_range(i, i + 1); });
}

void IntegerRow::subtract_entries_from(Integer& sum, std::span<const Term> terms,
                                       std::span<const std::size_t> index, Workspace& space) const {
  Int128 small_part = 0;  // Each of its terms is below 2^(62 + 32).
  Integer& large_part = space.product = 0;
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const auto [row, mantissa, shift] = terms[t];
    if (bits_ <= kWordBits && shift == 0 && std::abs(mantissa) < (1L << 32)) {
      small_part += Int128{mantissa} * words_[index[row]];
    } else {
      visit([&, i = index[row], factor = mantissa](const auto& all) {
        add_multiple(large_part, as_gmp(all[i]).get_mpz_t(), IntegerView(factor).get_mpz_t());
      });
    }
    if (t + 1 < terms.size() && terms[t + 1].shift == shift) continue;
    subtract_shifted(sum, large_part.get_mpz_t(), shift, large_part);
    large_part = 0;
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
