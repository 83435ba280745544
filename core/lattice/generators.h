// The generators of a lattice while they are being reduced, with their exact Gram centres.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "certlat/outcome.h"
#include "core/arithmetic/integer_row.h"
#include "core/job/job.h"
#include "core/lattice/ambient_form.h"

namespace certlat::core {

/// The state from which a job starts: nothing done yet.
Checkpoint starting_point(const IntegerMatrix& generators, bool want_transform);

/// Every operation keeps the lattice, so a snapshot is always a valid checkpoint.
///
/// The inner product of rows i and j is within slack(i) * slack(j) of its centre. Centres exist
/// only for the rows reached so far, and are updated exactly.
class Generators {
 public:
  /// The centres of the inner products of one row with the others. Any change invalidates it.
  class Products {
   public:
    [[nodiscard]] Leading leading_bits(std::size_t j) const { return row_.leading_bits(slots_[j]); }
    [[nodiscard]] Integer operator[](std::size_t j) const { return row_[slots_[j]]; }

   private:
    friend Generators;
    Products(const IntegerRow& row, std::span<const std::size_t> slots)
        : row_(row), slots_(slots) {}

    const IntegerRow& row_;
    std::span<const std::size_t> slots_;
  };

  /// The transform and relations are kept up if `start` has them.
  Generators(const Checkpoint& start, const AmbientForm& form, Job& job);
  /// The ambient basis of `form`, all reached. Its steps are held back until they are followed.
  static Generators sketch_of(const AmbientForm& form, Job& job);

  /// Does to the reached rows what was done to their `sketch`. A job that is stopped meanwhile
  /// gets none of it.
  void follow(Generators& sketch);
  [[nodiscard]] bool is_sketch() const { return held_steps_.has_value(); }

  /// Replaces everything by `state`, which the caller has proved to generate the same lattice.
  void restart(const Checkpoint& state);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] const AmbientForm& form() const { return form_; }
  [[nodiscard]] const IntegerRow& row(std::size_t i) const { return rows_[i]; }
  [[nodiscard]] Checkpoint snapshot() const;

  /// Computes the centres of all rows up to `k`. The calls below need their rows reached.
  void reach(std::size_t k);
  [[nodiscard]] std::size_t reached() const { return gram_.size(); }
  /// The Gram matrix of the centres of the reached rows.
  IntegerMatrix centres();
  /// Drops all centres, which a new answer of the oracle has made stale.
  void forget_centres();

  /// Those with the rows other than `i` itself, for which there is `norm`.
  Products products(std::size_t i);
  /// The centre of the squared length.
  [[nodiscard]] const Integer& norm(std::size_t i) const { return norms_[slots_[i]]; }
  /// The 1-norm of the coordinates for an oracle form, and 0 for an exact one.
  [[nodiscard]] Integer slack(std::size_t i) const;
  /// Whether the row is zero, or in the kernel of an exact form.
  [[nodiscard]] bool is_null(std::size_t i) const;

  /// Subtracts from row `k` a combination of other rows.
  void subtract(std::size_t k, std::span<const Term> terms);
  /// Moves row `k` up to `place`.
  void move(std::size_t k, std::size_t place);
  /// Turns a null row into a relation.
  void drop(std::size_t k);

 private:
  [[nodiscard]] IntegerRow times_centre(const IntegerRow& row) const;
  void reach_next();
  void set_centres(const IntegerMatrix& centres);
  void share_products();
  void report(Step step);

  const AmbientForm& form_;
  Job& job_;
  IntegerRow::Workspace workspace_;
  std::size_t columns_;

  std::vector<IntegerRow> rows_;
  std::vector<IntegerRow> transform_;  ///< Empty unless wanted.
  IntegerMatrix relations_;

  /// Rows move often, so a reached row keeps one column of `gram_`, its slot, wherever it goes.
  std::vector<IntegerRow> gram_;
  std::vector<std::size_t> slots_;
  std::vector<std::size_t> free_slots_;
  IntegerVector norms_;  ///< By slot.
  /// A row whose column in `gram_` is stale. Size reduction shrinks a row before the other rows
  /// see its products, so they stay in machine words.
  std::optional<std::size_t> unshared_;
  std::optional<std::vector<Step>> held_steps_;  ///< Only a sketch has them.
};

}  // namespace certlat::core
