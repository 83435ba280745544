#include "client/fields/maximal_order.h"

#include <unistd.h>

#include <sstream>
#include <string>

#include "client/formats/reader.h"
#include "client/oracles/child_process.h"

// Last, as it defines many macros.
#include <pari/pari.h>

namespace certlat::fields {
namespace {

// PARI is only ever started in a child process, which ends right after this.
std::string run_pari(const std::string& program) {
  constexpr std::size_t kFirstStack = std::size_t{1} << 23;
  constexpr std::size_t kLargestStack = std::size_t{1} << 32;
  pari_init_opts(kFirstStack, 1 << 16, INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm);
  cb_pari_err_recover = [](long /*error*/) { _exit(1); };
  DEBUGMEM = 0;
  paristack_setsize(kFirstStack, kLargestStack);
  return GENtostr(gp_read_str(program.c_str()));
}

}  // namespace

RationalMatrix maximal_order_basis(const IntegerVector& f, std::chrono::milliseconds patience,
                                   const std::stop_token& stop) {
  std::string coefficients;
  for (const Integer& c : f) coefficients += (coefficients.empty() ? "" : ",") + c.get_str();
  const std::string program =
      "my(b = nfbasis(Polrev([" + coefficients + "]))); [Vecrev(w, #b) | w <- b]";
  oracles::ChildResult result =
      oracles::run_forked([&] { return run_pari(program); }, stop, patience);

  using End = oracles::ChildResult::End;
  if (result.end == End::kExited && result.code == 0) {
    return formats::read_rational_matrix({"PARI's integral basis", std::move(result.output)});
  }
  std::ostringstream cause;
  Reason reason = Reason::kSizeLimit;
  if (result.end == End::kTimedOut) {
    cause << "the maximal order was not found in "
          << std::chrono::duration<double>(patience).count()
          << " s: it needs the discriminant factored";
    reason = Reason::kTimeLimit;
  } else if (result.end == End::kStopped) {
    cause << "stopped while the discriminant was being factored for the maximal order";
    reason = Reason::kCancelled;
  } else {
    cause << "PARI failed to find the maximal order, perhaps for lack of memory";
  }
  throw formats::InputError("", {}, cause.str(),
                            "use --order power, or give an integral basis with --order FILE",
                            reason);
}

}  // namespace certlat::fields
