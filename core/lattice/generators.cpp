#include "core/lattice/generators.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/arithmetic/product.h"

namespace certlat::core {
namespace {

constexpr double kNanosecondsPerProduct = 20;

std::vector<IntegerRow> split_rows(const IntegerMatrix& matrix) {
  std::vector<IntegerRow> rows;
  rows.reserve(matrix.rows());
  for (std::size_t i = 0; i < matrix.rows(); ++i) rows.emplace_back(matrix.row(i));
  return rows;
}

IntegerMatrix join_rows(std::span<const IntegerRow> rows, std::size_t columns) {
  IntegerMatrix matrix(rows.size(), columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < columns; ++j) matrix(i, j) = rows[i][j];
  }
  return matrix;
}

template <class Entry>
void move_up(std::vector<Entry>& list, std::size_t k, std::size_t place) {
  if (list.empty()) return;
  const auto at = [&](std::size_t i) { return list.begin() + static_cast<std::ptrdiff_t>(i); };
  std::rotate(at(place), at(k), at(k + 1));
}

template <class Entry>
void erase_at(std::vector<Entry>& list, std::size_t k) {
  list.erase(list.begin() + static_cast<std::ptrdiff_t>(k));
}

}  // namespace

Checkpoint starting_point(const IntegerMatrix& generators, bool want_transform) {
  if (!want_transform) return {.generators = generators};
  const std::size_t count = generators.rows();
  return {generators, IntegerMatrix::identity(count), IntegerMatrix(0, count)};
}

Generators::Generators(const Checkpoint& start, const AmbientForm& form, Job& job)
    : form_(form),
      job_(job),
      workspace_{kernels(job.environment().instruction_set), job.team()},
      columns_(start.generators.columns()),
      rows_(split_rows(start.generators)),
      transform_(split_rows(start.transform)),
      relations_(start.relations) {}

Generators Generators::sketch_of(const AmbientForm& form, Job& job) {
  Generators sketch({IntegerMatrix::identity(form.centre().rows())}, form, job);
  sketch.set_centres(form.centre());
  sketch.held_steps_.emplace();
  return sketch;
}

void Generators::follow(Generators& sketch) {
  const std::size_t count = reached();
  const IntegerMatrix change = join_rows(sketch.rows_, count);
  const auto changed = [&](std::span<const IntegerRow> rows) {
    if (rows.empty()) return std::vector<IntegerRow>();
    return split_rows(exact_product(change, join_rows(rows.first(count), rows[0].size()), job_));
  };
  std::vector<IntegerRow> rows = changed(rows_);
  std::vector<IntegerRow> transform = changed(transform_);
  set_centres(exact_product(change, exact_product(change, centres(), job_).transposed(), job_));
  std::ranges::move(rows, rows_.begin());
  std::ranges::move(transform, transform_.begin());
  for (Step& step : sketch.held_steps_.value()) report(std::move(step));
}

void Generators::restart(const Checkpoint& state) {
  forget_centres();
  std::vector<IntegerRow> rows = split_rows(state.generators);
  std::vector<IntegerRow> transform = split_rows(state.transform);
  IntegerMatrix relations = state.relations;
  rows_ = std::move(rows);
  transform_ = std::move(transform);
  relations_ = std::move(relations);
}

Checkpoint Generators::snapshot() const {
  return {join_rows(rows_, columns_), join_rows(transform_, relations_.columns()), relations_};
}

IntegerRow Generators::times_centre(const IntegerRow& row) const {
  const IntegerVector coordinates = row.entries();
  IntegerVector image(columns_);
  job_.team().for_each(columns_, kNanosecondsPerProduct * static_cast<double>(columns_ * columns_),
                       [&](std::size_t j) {
                         job_.poll();
                         for (std::size_t i = 0; i < columns_; ++i) {
                           if (coordinates[i] != 0)
                             add_product(image[j], coordinates[i], form_.centre()(j, i));
                         }
                       });
  return IntegerRow(image);
}

void Generators::reach(std::size_t k) {
  while (gram_.size() <= k) reach_next();
}

void Generators::reach_next() {
  share_products();
  const std::size_t k = gram_.size();
  const IntegerRow weighted = form_.is_identity() ? IntegerRow() : times_centre(rows_[k]);
  const IntegerRow& image = form_.is_identity() ? rows_[k] : weighted;
  if (free_slots_.empty()) {
    free_slots_.push_back(norms_.size());
    norms_.emplace_back();
    for (IntegerRow& products : gram_) products.extend(norms_.size());
  }
  IntegerVector products(norms_.size());
  job_.team().for_each(k, static_cast<double>(k) * image.dot_nanoseconds(), [&](std::size_t j) {
    job_.poll();
    products[slots_[j]] = dot(image, rows_[j]);
  });
  gram_.emplace_back(products);
  slots_.push_back(free_slots_.back());
  free_slots_.pop_back();
  norms_[slots_[k]] = dot(image, rows_[k]);
  unshared_ = k;
}

IntegerMatrix Generators::centres() {
  share_products();
  IntegerMatrix result(reached(), reached());
  for (std::size_t i = 0; i < reached(); ++i) {
    for (std::size_t j = 0; j < reached(); ++j) result(i, j) = gram_[i][slots_[j]];
  }
  return result;
}

void Generators::set_centres(const IntegerMatrix& centres) {
  forget_centres();
  gram_ = split_rows(centres);
  slots_.resize(reached());
  std::iota(slots_.begin(), slots_.end(), 0);
  for (std::size_t i = 0; i < reached(); ++i) norms_.push_back(centres(i, i));
}

void Generators::forget_centres() {
  gram_.clear();
  slots_.clear();
  free_slots_.clear();
  norms_.clear();
  unshared_.reset();
}

void Generators::share_products() {
  if (!unshared_) return;
  const std::size_t k = *unshared_;
  unshared_.reset();
  gram_[k].set(slots_[k], norm(k));
  for (std::size_t j = 0; j < gram_.size(); ++j) {
    if (j != k) gram_[j].copy_entry(slots_[k], gram_[k], slots_[j]);
  }
}

Generators::Products Generators::products(std::size_t i) {
  if (unshared_ != i) share_products();
  return {gram_[i], slots_};
}

Integer Generators::slack(std::size_t i) const {
  return form_.is_exact() ? Integer() : rows_[i].one_norm();
}

bool Generators::is_null(std::size_t i) const {
  if (norm(i) != 0) return false;
  if (rows_[i].is_zero()) return true;
  return form_.is_exact() && !form_.is_identity() && times_centre(rows_[i]).is_zero();
}

void Generators::subtract(std::size_t k, std::span<const Term> terms) {
  if (unshared_ != k) share_products();
  unshared_ = k;
  rows_[k].subtract(terms, rows_, workspace_);
  if (!transform_.empty()) transform_[k].subtract(terms, transform_, workspace_);

  // With b' = b - v, we have |b'|^2 = |b|^2 - <b, v> - <b', v>.
  Integer& squared_length = norms_[slots_[k]];
  gram_[k].subtract_entries_from(squared_length, terms, slots_, workspace_);
  gram_[k].set(slots_[k], Integer());  // Unread until it is shared, so keep it from growing.
  gram_[k].subtract(terms, gram_, workspace_);
  gram_[k].subtract_entries_from(squared_length, terms, slots_, workspace_);

  if (!job_.environment().observer.on_step) return;
  for (const Term& term : terms) {
    report({Step::Kind::kSubtract, k, term.row, shifted(term.mantissa, term.shift)});
  }
}

void Generators::move(std::size_t k, std::size_t place) {
  share_products();
  move_up(rows_, k, place);
  move_up(transform_, k, place);
  move_up(gram_, k, place);
  move_up(slots_, k, place);
  report({Step::Kind::kMove, k, place});
}

void Generators::drop(std::size_t k) {
  share_products();
  if (!transform_.empty()) {
    relations_.append_row(transform_[k].entries());
    erase_at(transform_, k);
  }
  free_slots_.push_back(slots_[k]);
  erase_at(rows_, k);
  erase_at(gram_, k);
  erase_at(slots_, k);
  report({Step::Kind::kDrop, k, 0});
}

void Generators::report(Step step) {
  const auto& on_step = job_.environment().observer.on_step;
  if (!on_step) return;
  held_steps_ ? held_steps_->push_back(std::move(step)) : on_step(step);
}

}  // namespace certlat::core
