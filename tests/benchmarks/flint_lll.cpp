// FLINT's LLL as a program. It reads the numbers of rows and columns, then the entries.
#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>

#include <cstdio>

int main() {
  fmpz_mat_t basis;
  fmpz_mat_init(basis, 0, 0);
  if (fmpz_mat_read(basis) <= 0) return 2;
  fmpz_lll_t conditions;
  fmpz_lll_context_init_default(conditions);  // delta 0.99, eta 0.51
  fmpz_lll(basis, nullptr, conditions);
  fmpz_mat_print_pretty(basis);
  fmpz_mat_clear(basis);
  return 0;
}
