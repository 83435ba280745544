#include "core/lattice/ambient_form.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <string>
#include <utility>

#include "core/arithmetic/integers.h"
#include "core/job/arguments.h"

namespace certlat::core {

int next_rung(int current, double growth, int limit) {
  const double next = std::max(std::ceil(current * growth), current + 1.0);
  return next < limit ? static_cast<int>(next) : limit;
}

AmbientForm::AmbientForm(const Form& form, std::size_t dimension, const Ladder& ladder, Job& job)
    : dimension_(dimension), ladder_(ladder), job_(job), ceiling_(ladder.max_accuracy) {
  if (const auto* exact = std::get_if<ExactForm>(&form)) centre_ = &exact->gram;
  if (const auto* real = std::get_if<OracleForm>(&form)) {
    oracle_ = &real->oracle;
    centre_ = &answer_;
  }
}

bool AmbientForm::refine() {
  while (ceiling_ > accuracy_.value_or(-1)) {
    const int wanted = accuracy_ ? next_rung(*accuracy_, ladder_.growth, ceiling_)
                                 : std::min(ladder_.initial_accuracy, ceiling_);
    OracleReply reply = ask(wanted);
    if (auto* answer = std::get_if<IntegerMatrix>(&reply)) {
      adopt(std::move(*answer), wanted);
      return true;
    }
    ceiling_ = std::get<Refusal>(reply).best_accuracy;
    if (ceiling_ >= wanted) {
      fail(Reason::kOracleFailed, "the oracle refused accuracy " + std::to_string(wanted) +
                                      " but offered " + std::to_string(ceiling_) +
                                      "; a refusal must offer less than was asked");
    }
  }
  return false;
}

OracleReply AmbientForm::ask(int accuracy) {
  job_.check();
  try {
    return (*oracle_)(accuracy);
  } catch (const JobFailure&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;  // The job's memory ran out, which is no fault of the oracle.
  } catch (const std::exception& error) {
    job_.check();  // An oracle that was cut short is not at fault.
    fail(Reason::kOracleFailed,
         "the oracle failed at accuracy " + std::to_string(accuracy) + ": " + error.what());
  }
}

void AmbientForm::adopt(IntegerMatrix answer, int accuracy) {
  using std::to_string;
  if (const auto fault = gram_matrix_fault(answer, dimension_)) {
    fail(Reason::kOracleFailed,
         "the oracle's answer at accuracy " + to_string(accuracy) + " " + *fault);
  }
  if (!accuracy_) overlap_ = Matrix<Overlap>(dimension_, dimension_);
  for (std::size_t i = 0; accuracy_ && i < dimension_; ++i) {
    job_.check();
    for (std::size_t j = 0; j <= i; ++j) {
      const auto rescaled = [&](int offset) -> Integer {
        return shifted(answer_(i, j) + offset, accuracy - *accuracy_) - answer(i, j);
      };
      const Integer low = rescaled(overlap_(i, j).low);
      const Integer high = rescaled(overlap_(i, j).high);
      if (low > 1 || high < -1) {
        fail(Reason::kInconsistentOracle,
             "the oracle's answer at accuracy " + to_string(accuracy) +
                 " contradicts an earlier one in row " + to_string(i + 1) + ", column " +
                 to_string(j + 1) +
                 "; each entry must be within 1 of 2^accuracy times the true one");
      }
      overlap_(i, j) = {low < -1 ? -1 : static_cast<int>(low.get_si()),
                        high > 1 ? 1 : static_cast<int>(high.get_si())};
    }
  }
  answer_ = std::move(answer);
  accuracy_ = accuracy;
}

Failure AmbientForm::exhausted() const {
  const std::string reached = std::to_string(accuracy_.value_or(0));
  std::string message = "the oracle has no accuracy to offer; give the form more digits";
  if (accuracy_ == ladder_.max_accuracy) {
    message =
        "undecided at the accuracy limit of " + reached +
        " bits: the form may be singular, or a condition an exact tie; if not, raise the limit";
  } else if (accuracy_) {
    message = "undecided at " + reached +
              " bits, the best accuracy that the oracle has; give the form more digits";
  }
  return {.reason = Reason::kAccuracyLimit, .message = message};
}

}  // namespace certlat::core
