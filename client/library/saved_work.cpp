#include "client/library/saved_work.h"

#include <string>

#include "proto/error.h"

namespace certlat::library {
namespace {

IntegerMatrix product(const IntegerMatrix& left, const IntegerMatrix& right) {
  if (left.rows() > 0 && left.columns() != right.rows()) {
    throw proto::Error(Reason::kInvalidInput, "a transform does not fit the checkpoint");
  }
  IntegerMatrix result(left.rows(), right.columns());
  for (std::size_t i = 0; i < left.rows(); ++i) {
    for (std::size_t k = 0; k < left.columns(); ++k) {
      if (left(i, k) == 0) continue;
      for (std::size_t j = 0; j < right.columns(); ++j) {
        mpz_addmul(result(i, j).get_mpz_t(), left(i, k).get_mpz_t(), right(k, j).get_mpz_t());
      }
    }
  }
  return result;
}

IntegerMatrix stacked(const IntegerMatrix& top, const IntegerMatrix& bottom) {
  IntegerMatrix result(0, bottom.columns());
  for (const IntegerMatrix* part : {&top, &bottom}) {
    for (std::size_t i = 0; i < part->rows(); ++i) result.append_row(part->row(i));
  }
  return result;
}

}  // namespace

void check_resumable(const IntegerMatrix& input, const SavedWork& saved, bool want_transform) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw proto::Error(Reason::kInvalidInput, message);
  };
  const std::string foreign = "the checkpoint is of another lattice";
  const auto& [generators, transform, relations] = saved.checkpoint;
  require(generators.columns() == input.columns() && generators.rows() <= input.rows(), foreign);
  if (!want_transform) return;
  require(transform.columns() > 0 || input.rows() == 0,
          "the checkpoint was made without a transform; ask for none, or start again");
  require(transform.columns() == input.rows() &&
              transform.rows() + relations.rows() == input.rows() &&
              (relations.rows() == 0 || relations.columns() == input.rows()) &&
              product(transform, input) == generators,
          foreign);
}

SavedWork join(const SavedWork& earlier, SavedWork later, bool want_transform) {
  if (want_transform) {
    const Checkpoint& first = earlier.checkpoint;
    Checkpoint& second = later.checkpoint;
    second.relations = stacked(first.relations, product(second.relations, first.transform));
    second.transform = product(second.transform, first.transform);
  }
  later.trace.insert(later.trace.begin(), earlier.trace.begin(), earlier.trace.end());
  if (earlier.guarantee != Guarantee::kPath || earlier.conditions != later.conditions) {
    later.guarantee = Guarantee::kResult;
  }
  return later;
}

}  // namespace certlat::library
