#pragma once

#include <stdexcept>
#include <utility>
#include <variant>

#include "certlat/outcome.h"

namespace certlat::testing {

template <class Answer>
Answer answer_of(Outcome<Answer> outcome) {
  if (const auto* failure = std::get_if<Failure>(&outcome)) {
    throw std::runtime_error("the job failed: " + failure->message);
  }
  return std::get<Answer>(std::move(outcome));
}

template <class Answer>
Failure failure_of(Outcome<Answer> outcome) {
  if (std::holds_alternative<Answer>(outcome)) throw std::runtime_error("the job did not fail");
  return std::get<Failure>(std::move(outcome));
}

}  // namespace certlat::testing
