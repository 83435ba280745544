// Usage: check_basis INPUT OUTPUT [GRAM]
//
// Checks with FLINT and Arb, and no code of certlat's, that OUTPUT is a (0.99, 0.51)-reduced basis
// of the lattice with the basis INPUT. GRAM is within 1 of a multiple of the ambient Gram matrix.
// Prints the root Hermite factor, or an objection and exits with status 1.
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

// These come last, since FLINT defines ulong as a macro.
#if __has_include(<flint/arb_mat.h>)
#include <flint/arb_mat.h>
#else
#include <arb_mat.h>
#endif
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

namespace {

template <class Struct, auto init, auto clear>
class Owned {
 public:
  template <class... Arguments>
  explicit Owned(Arguments... arguments) {
    init(&value_, arguments...);
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { clear(&value_); }

  operator Struct*() { return &value_; }
  Struct* operator->() { return &value_; }

 private:
  Struct value_;
};

using Whole = Owned<fmpz, fmpz_init, fmpz_clear>;
using Ball = Owned<arb_struct, arb_init, arb_clear>;
using WholeMatrix = Owned<fmpz_mat_struct, fmpz_mat_init, fmpz_mat_clear>;
using BallMatrix = Owned<arb_mat_struct, arb_mat_init, arb_mat_clear>;
using ResidueMatrix = Owned<nmod_mat_struct, nmod_mat_init, nmod_mat_clear>;

[[noreturn]] void object(const char* objection) {
  std::cout << objection << '\n';
  std::exit(1);
}

void read_brackets(const char* path, WholeMatrix& matrix) {
  std::ifstream file(path);
  std::vector<std::vector<std::string>> rows;
  for (std::string line; std::getline(file, line, ']');) {
    std::istringstream words(line.substr(line.rfind('[') + 1));
    std::vector<std::string> row;
    for (std::string word; words >> word;) row.push_back(word);
    if (!row.empty()) rows.push_back(row);
  }
  if (rows.empty()) object("no matrix");
  WholeMatrix read(std::ssize(rows), std::ssize(rows[0]));
  for (slong i = 0; i < read->r; ++i) {
    if (std::ssize(rows[i]) != read->c) object("ragged rows");
    for (slong j = 0; j < read->c; ++j) {
      if (fmpz_set_str(fmpz_mat_entry(read, i, j), rows[i][j].c_str(), 10) != 0) {
        object("not integers");
      }
    }
  }
  fmpz_mat_swap(matrix, read);
}

// Solves input = X * output exactly. X must be integral, with determinant 1 or -1 modulo three
// primes of 62 bits.
bool same_lattice(WholeMatrix& input, WholeMatrix& output) {
  const slong rank = input->r;
  if (output->r != rank || output->c != input->c) return false;
  WholeMatrix input_columns(input->c, rank), output_columns(input->c, rank), change(rank, rank);
  fmpz_mat_transpose(input_columns, input);
  fmpz_mat_transpose(output_columns, output);
  Whole denominator;
  if (fmpz_mat_can_solve(change, denominator, output_columns, input_columns) == 0) return false;
  _fmpz_vec_scalar_tdiv_q_fmpz(change->entries, change->entries, rank * rank, denominator);
  WholeMatrix product(input->c, rank);
  fmpz_mat_mul(product, output_columns, change);
  if (fmpz_mat_equal(product, input_columns) == 0) return false;

  ulong prime = UWORD(1) << 61;
  for (int trial = 0; trial < 3; ++trial) {
    prime = n_nextprime(prime + (prime >> 3), 1);
    ResidueMatrix residues(rank, rank, prime);
    fmpz_mat_get_nmod_mat(residues, change);
    const ulong determinant = nmod_mat_det(residues);
    if (determinant != 1 && determinant != prime - 1) return false;
  }
  return true;
}

void enclose_gram(BallMatrix& gram, WholeMatrix& basis, WholeMatrix& form, slong precision) {
  BallMatrix rows(basis->r, basis->c), columns(basis->c, basis->r);
  arb_mat_set_fmpz_mat(rows, basis);
  arb_mat_transpose(columns, rows);
  if (form->r != 0) {
    BallMatrix ambient(form->r, form->c);
    arb_mat_set_fmpz_mat(ambient, form);
    for (slong i = 0; i < form->r * form->c; ++i) arb_add_error_2exp_si(ambient->entries + i, 0);
    arb_mat_mul(rows, rows, ambient, precision);
  }
  arb_mat_mul(gram, rows, columns, precision);
}

// `ldl` holds mu below its diagonal and the squared Gram-Schmidt lengths on it.
bool decide_conditions(BallMatrix& ldl, slong precision) {
  Ball eta, delta, value;
  arb_set_str(eta, "0.51", precision);
  arb_set_str(delta, "0.99", precision);
  bool decided = true;
  const auto require_at_most = [&decided](Ball& low, Ball& high) {
    if (arb_gt(low, high) != 0) object("not reduced");
    decided = decided && arb_le(low, high) != 0;
  };
  for (slong i = 1; i < ldl->r; ++i) {
    for (slong j = 0; j < i; ++j) {
      arb_abs(value, arb_mat_entry(ldl, i, j));
      require_at_most(value, eta);
    }
    arb_div(value, arb_mat_entry(ldl, i, i), arb_mat_entry(ldl, i - 1, i - 1), precision);
    arb_addmul(value, arb_mat_entry(ldl, i, i - 1), arb_mat_entry(ldl, i, i - 1), precision);
    require_at_most(delta, value);
  }
  return decided;
}

double root_hermite_factor(BallMatrix& ldl) {
  const auto rank = static_cast<double>(ldl->r);
  Ball value;
  double sum = 0;
  for (slong i = 0; i < ldl->r; ++i) {
    arb_div(value, arb_mat_entry(ldl, 0, 0), arb_mat_entry(ldl, i, i), 64);
    arb_log(value, value, 64);
    sum += arf_get_d(&value->mid, ARF_RND_NEAR);
  }
  return std::exp(sum / (2 * rank * rank));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3 && argc != 4) object("usage: check_basis INPUT OUTPUT [GRAM]");
  WholeMatrix input(0, 0), output(0, 0), form(0, 0);
  read_brackets(argv[1], input);
  read_brackets(argv[2], output);
  if (argc == 4) read_brackets(argv[3], form);
  if (!same_lattice(input, output)) object("another lattice");

  for (slong precision = 64 + output->r * 3 / 2; precision < 1 << 16; precision *= 2) {
    BallMatrix ldl(output->r, output->r);
    enclose_gram(ldl, output, form, precision);
    if (arb_mat_ldl(ldl, ldl, precision) != 0 && decide_conditions(ldl, precision)) {
      std::cout << root_hermite_factor(ldl) << '\n';
      return 0;
    }
  }
  object("undecided");
}
