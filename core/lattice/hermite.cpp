// Let the generators be m_c e_c for each column c, and the rows of A. The lattice with the basis
// (m_c e_c | 0), (A | I) holds a multiple of every unit vector, so its Hermite form can be found
// with bounded entries. A row (y A + z m | y) of that form gives the combination (z, y) of the
// generators, and all its rows together give a unimodular matrix: the transform and the relations.
// Without a transform to keep, the columns of I are left out.
#include "core/lattice/hermite.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/arithmetic/integers.h"
#include "core/arithmetic/product.h"

namespace certlat::core {
namespace {

/// For each column, the first row that is zero everywhere else.
std::optional<std::vector<std::size_t>> find_modulus_rows(const IntegerMatrix& generators) {
  const std::size_t none = generators.rows();
  const auto is_set = [](const Integer& entry) { return entry != 0; };
  std::vector<std::size_t> rows(generators.columns(), none);
  for (std::size_t i = generators.rows(); i-- > 0;) {
    const auto row = generators.row(i);
    if (std::ranges::count_if(row, is_set) != 1) continue;
    rows[static_cast<std::size_t>(std::ranges::find_if(row, is_set) - row.begin())] = i;
  }
  if (std::ranges::count(rows, none) > 0) return std::nullopt;
  return rows;
}

void reduce_modulo(Integer& value, const Integer& modulus) {
  mpz_fdiv_r(value.get_mpz_t(), value.get_mpz_t(), modulus.get_mpz_t());
}

/// A unimodular change of two rows that clears `row` in `column`. Both are zero after that column.
void eliminate(IntegerVector& pivot, IntegerVector& row, std::size_t column,
               const IntegerVector& moduli) {
  Integer gcd;
  Integer s;
  Integer t;
  mpz_gcdext(gcd.get_mpz_t(), s.get_mpz_t(), t.get_mpz_t(), pivot[column].get_mpz_t(),
             row[column].get_mpz_t());
  const Integer a = pivot[column] / gcd;
  const Integer b = row[column] / gcd;
  for (std::size_t c = 0; c < column; ++c) {
    if (pivot[c] == 0 && row[c] == 0) continue;
    Integer combined = s * pivot[c] + t * row[c];
    row[c] = a * row[c] - b * pivot[c];
    pivot[c] = std::move(combined);
    reduce_modulo(pivot[c], moduli[c]);
    reduce_modulo(row[c], moduli[c]);
  }
  pivot[column] = gcd;
  row[column] = 0;
}

/// The Hermite basis of the lattice of `rows` and of moduli[c] e_c for each c.
std::vector<IntegerVector> hermite_form(std::vector<IntegerVector> rows,
                                        const IntegerVector& moduli, Job& job) {
  const std::size_t size = moduli.size();
  std::vector<IntegerVector> basis(size, IntegerVector(size));
  for (std::size_t column = size; column-- > 0;) {
    basis[column][column] = moduli[column];
    for (IntegerVector& row : rows) {
      reduce_modulo(row[column], moduli[column]);
      if (row[column] == 0) continue;
      job.poll();
      eliminate(basis[column], row, column, moduli);
    }
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i; j-- > 0;) {
      reduce_modulo(basis[i][j], moduli[j]);
      const Integer multiple = basis[i][j] / basis[j][j];
      if (multiple == 0) continue;
      job.poll();
      for (std::size_t c = 0; c <= j; ++c) subtract_product(basis[i][c], multiple, basis[j][c]);
    }
  }
  return basis;
}

}  // namespace

std::optional<Checkpoint> modular_hermite_basis(const Checkpoint& state, Job& job) {
  const IntegerMatrix& generators = state.generators;
  const std::size_t count = generators.rows();
  const std::size_t columns = generators.columns();
  if (columns == 0 || count <= columns) return std::nullopt;
  const auto modulus_rows = find_modulus_rows(generators);
  if (!modulus_rows) return std::nullopt;
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < count; ++i) {
    if (std::ranges::count(*modulus_rows, i) == 0) others.push_back(i);
  }

  // The columns of I come first, so that they are eliminated last.
  const std::size_t extra = state.transform.rows() == 0 ? 0 : others.size();
  Integer common = 1;
  IntegerVector moduli(extra + columns);
  for (std::size_t c = 0; c < columns; ++c) {
    moduli[extra + c] = abs(generators((*modulus_rows)[c], c));
    common = lcm(common, moduli[extra + c]);
  }
  std::fill_n(moduli.begin(), extra, common);
  std::vector<IntegerVector> rows(others.size(), IntegerVector(extra));
  for (std::size_t r = 0; r < others.size(); ++r) {
    if (extra > 0) rows[r][r] = 1;
    std::ranges::copy(generators.row(others[r]), std::back_inserter(rows[r]));
  }
  const std::vector<IntegerVector> form = hermite_form(std::move(rows), moduli, job);

  Checkpoint result{IntegerMatrix(0, columns), state.transform, state.relations};
  for (std::size_t i = extra; i < form.size(); ++i) {
    result.generators.append_row(std::span(form[i]).subspan(extra));
  }
  if (extra == 0) return result;

  IntegerMatrix change(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t r = 0; r < extra; ++r) change(i, others[r]) = form[i][r];
  }
  const IntegerMatrix reached = exact_product(change, generators, job);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t c = 0; c < columns; ++c) {
      const std::size_t row = (*modulus_rows)[c];
      change(i, row) = (form[i][extra + c] - reached(i, c)) / generators(row, c);
    }
  }
  const IntegerMatrix combined = exact_product(change, state.transform, job);
  result.transform = IntegerMatrix(0, combined.columns());
  for (std::size_t i = 0; i < count; ++i) {
    (i < extra ? result.relations : result.transform).append_row(combined.row(i));
  }
  return result;
}

}  // namespace certlat::core
