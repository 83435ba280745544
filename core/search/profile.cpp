#include "core/search/profile.h"

#include <algorithm>
#include <limits>
#include <memory>
#include <utility>

#include "core/certified/judge.h"

namespace certlat::core {
namespace {

/// The first `count` coefficients of the loaded row.
std::optional<Point> loaded_point(GramSchmidt& gram_schmidt, std::size_t count) {
  Point point;
  point.reserve(count);
  for (std::size_t j = 0; j < count; ++j) {
    std::optional<Enclosure> mu = gram_schmidt.coefficient(j);
    if (!mu) return std::nullopt;
    point.push_back(*std::move(mu));
  }
  return point;
}

/// Size-reduces the loaded row `k`, which only speed rests on. Returns false if a pass gains
/// nothing first.
bool move_to_origin(GramSchmidt& gram_schmidt, Generators& generators, std::size_t k, Job& job) {
  std::vector<Term> terms;
  for (double previous = std::numeric_limits<double>::infinity();; terms.clear()) {
    job.poll();
    if (certainly(gram_schmidt.size_condition().verdict)) return true;
    const double distance = gram_schmidt.nearest_plane(terms);
    if (terms.empty() || !(distance <= previous - 1)) return false;
    previous = distance;
    generators.subtract(k, terms);
    gram_schmidt.load(k);
  }
}

}  // namespace

Enclosure operator+(const Enclosure& a, const Enclosure& b) {
  return {a.lower + b.lower, a.upper + b.upper};
}

Enclosure operator-(const Enclosure& a, const Enclosure& b) {
  return {a.lower - b.upper, a.upper - b.lower};
}

Enclosure operator*(const Rational& factor, const Enclosure& a) {
  if (factor < 0) return {factor * a.upper, factor * a.lower};
  return {factor * a.lower, factor * a.upper};
}

double log2_of(const Rational& value) {
  return log2_of(value.get_num()) - log2_of(value.get_den());
}

std::vector<double> Profile::log_norms() const {
  std::vector<double> logs;
  logs.reserve(size());
  for (const Enclosure& r : norms) logs.push_back(log2_of(Rational(r.lower + r.upper)) - 1);
  return logs;
}

Rational Profile::least_norm(std::size_t begin, std::size_t end) const {
  Rational least = norms[begin].lower;
  for (std::size_t j = begin + 1; j < end; ++j) least = std::min(least, norms[j].lower);
  return least;
}

void Profile::subtract(Point& point, const Integer& multiple, std::size_t row) const {
  if (multiple == 0) return;
  const Rational factor(multiple);
  for (std::size_t j = 0; j < row; ++j) point[j] = point[j] - factor * mu[row][j];
  point[row] = point[row] - Enclosure{factor, factor};
}

Enclosure Profile::norm(const Point& point, std::size_t begin, std::size_t end) const {
  Enclosure sum;
  for (std::size_t j = begin; j < end; ++j) {
    const Rational least = std::max<Rational>({0, point[j].lower, -point[j].upper});
    const Rational most = std::max<Rational>(point[j].upper, -point[j].lower);
    sum.lower += norms[j].lower * least * least;
    sum.upper += norms[j].upper * most * most;
  }
  return sum;
}

std::optional<Profile> enclose_profile(Generators& generators, std::size_t rank, int precision,
                                       Job& job) {
  const std::unique_ptr<GramSchmidt> gram_schmidt =
      make_gram_schmidt(generators, {}, job, precision);
  Profile profile;
  for (std::size_t k = 0; k < generators.size(); ++k) {
    job.poll();
    generators.reach(k);
    gram_schmidt->load(k);
    if (k == rank && !move_to_origin(*gram_schmidt, generators, k, job)) return std::nullopt;
    std::optional<Point> point = loaded_point(*gram_schmidt, k);
    std::optional<Enclosure> norm = gram_schmidt->projected_norm(k);
    if (!point || !norm) return std::nullopt;
    if (k == rank) {
      profile.target = *std::move(point);
      profile.off_span = *std::move(norm);
      break;
    }
    if (norm->lower <= 0 || !gram_schmidt->accept(k)) return std::nullopt;
    profile.mu.push_back(*std::move(point));
    profile.norms.push_back(*std::move(norm));
  }
  return profile;
}

}  // namespace certlat::core
