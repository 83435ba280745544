// Finds a good rational approximation of sqrt(2), on an embedded server or on the one named.
#include <certlat/client.h>
#include <certlat/embedded.h>

#include <iostream>

namespace {

// The form 2^40 (p - q sqrt(2))^2 + q^2, times 2^accuracy. The integer root is within 1.
certlat::OracleReply gram(int accuracy) {
  const certlat::Integer one = certlat::Integer(1) << accuracy;
  const certlat::Integer weight = one << 40;
  const certlat::Integer cross = -sqrt(2 * weight * weight);
  return certlat::IntegerMatrix{{weight, cross}, {cross, 2 * weight + one}};
}

}  // namespace

int main(int argc, char** argv) {
  const certlat::Client client =
      argc > 1 ? certlat::Client(certlat::ConnectOptions{.servers = {argv[1]}})
               : certlat::Client(certlat::embedded_server());
  const certlat::Lattice lattice{certlat::IntegerMatrix::identity(2), certlat::OracleForm{gram}};

  const auto outcome = certlat::reduce(client, lattice);
  if (const auto* reduction = std::get_if<certlat::Reduction>(&outcome)) {
    std::cout << abs(reduction->basis(0, 0)) << '/' << abs(reduction->basis(0, 1)) << '\n';
    return 0;
  }
  std::cerr << std::get_if<certlat::Failure>(&outcome)->message << '\n';
  return 1;
}
