// Usage: latency HOST:PORT SEED
//
// Prints the median milliseconds of an empty call and of a 10-dimensional job, taken in turns.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include "certlat/client.h"

namespace {

constexpr int kCalls = 1000;
constexpr std::size_t kDimension = 10;

certlat::Lattice small_knapsack(std::mt19937& random) {
  certlat::Lattice lattice{certlat::IntegerMatrix(kDimension, kDimension + 1)};
  for (std::size_t i = 0; i < kDimension; ++i) {
    lattice.generators(i, 0) = random();
    lattice.generators(i, i + 1) = 1;
  }
  return lattice;
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const certlat::Client client(certlat::ConnectOptions{.servers = {argv[1]}});
  std::mt19937 random(std::stoul(argv[2]));
  using Clock = std::chrono::steady_clock;
  using Milliseconds = std::chrono::duration<double, std::milli>;
  std::vector<double> empty;
  std::vector<double> jobs;
  for (int call = 0; call < kCalls; ++call) {
    const certlat::Lattice lattice = small_knapsack(random);
    const auto start = Clock::now();
    if (std::holds_alternative<certlat::Failure>(client.info())) return 1;
    const auto middle = Clock::now();
    if (std::holds_alternative<certlat::Failure>(certlat::reduce(client, lattice))) return 1;
    jobs.push_back(Milliseconds(Clock::now() - middle).count());
    empty.push_back(Milliseconds(middle - start).count());
  }
  std::cout << median(empty) << ' ' << median(jobs) << '\n';
  return 0;
}
