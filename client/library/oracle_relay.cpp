#include "client/library/oracle_relay.h"

#include <string>
#include <utility>

#include "proto/error.h"
#include "proto/integers.h"

namespace certlat::library {
namespace {

std::string entry_name(std::size_t i, std::size_t j) {
  return "row " + std::to_string(i + 1) + ", column " + std::to_string(j + 1);
}

}  // namespace

v1::ClientMessage OracleRelay::answer(int accuracy) {
  OracleReply reply = call_oracle(accuracy);
  v1::ClientMessage message;
  if (const auto* refusal = std::get_if<Refusal>(&reply)) {
    v1::GramRefusal& sent = *message.mutable_gram_refusal();
    if (refusal->best_accuracy >= 0) sent.set_best_accuracy(refusal->best_accuracy);
    return message;
  }
  Answer answer{accuracy, std::get<IntegerMatrix>(std::move(reply))};
  check_shape(answer.gram);
  if (std::exchange(must_compare_, false)) check_overlap(*last_, answer);
  message.mutable_gram_answer()->set_accuracy(accuracy);
  *message.mutable_gram_answer()->mutable_lower_triangle() =
      proto::encode_lower_triangle(answer.gram);
  last_ = std::move(answer);
  return message;
}

OracleReply OracleRelay::call_oracle(int accuracy) const {
  const auto* form = std::get_if<OracleForm>(&form_);
  if (form == nullptr || accuracy < 0) {
    throw proto::Error(Reason::kInternal,
                       "the server sent an accuracy request that makes no sense");
  }
  if (!form->oracle) throw proto::Error(Reason::kInvalidInput, "the oracle form has no oracle");
  try {
    return form->oracle(accuracy);
  } catch (const std::exception& error) {
    throw proto::Error(Reason::kOracleFailed, std::string("the oracle failed: ") + error.what());
  }
}

void OracleRelay::check_shape(const IntegerMatrix& gram) const {
  if (gram.rows() != size_ || gram.columns() != size_) {
    throw proto::Error(Reason::kOracleFailed,
                       "the oracle's answer is " + std::to_string(gram.rows()) + " x " +
                           std::to_string(gram.columns()) + ", but the generators have " +
                           std::to_string(size_) + " columns");
  }
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (gram(i, j) == gram(j, i)) continue;
      throw proto::Error(Reason::kOracleFailed,
                         "the oracle's answer is not symmetric at " + entry_name(i, j));
    }
  }
}

void OracleRelay::check_overlap(const Answer& first, const Answer& second) {
  const Answer& coarse = first.accuracy < second.accuracy ? first : second;
  const Answer& fine = first.accuracy < second.accuracy ? second : first;
  const unsigned shift = fine.accuracy - coarse.accuracy;
  const Integer radii = (Integer(1) << shift) + 1;  // In the units of the finer answer.
  for (std::size_t i = 0; i < fine.gram.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      if (abs((coarse.gram(i, j) << shift) - fine.gram(i, j)) <= radii) continue;
      throw proto::Error(Reason::kInconsistentOracle,
                         "the oracle's answers at accuracies " + std::to_string(first.accuracy) +
                             " and " + std::to_string(second.accuracy) +
                             " contradict each other at " + entry_name(i, j));
    }
  }
}

}  // namespace certlat::library
