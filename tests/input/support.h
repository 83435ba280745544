#pragma once

#include <gmock/gmock.h>

#include <ostream>
#include <string>

#include "client/formats/input_error.h"
#include "client/formats/source.h"
#include "client/formats/writer.h"
#include "core/reduce.h"

namespace certlat {

inline std::ostream& operator<<(std::ostream& out, const IntegerMatrix& matrix) {
  return out << formats::write_matrix(formats::to_text(matrix));
}

inline formats::Source typed(const std::string& bytes) { return {"in", bytes}; }

/// The message of the InputError that `work` throws, or "accepted".
template <class Work>
std::string refusal_of(Work work) {
  try {
    work();
  } catch (const formats::InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline Reduction reduced(const Lattice& lattice) {
  Outcome<Reduction> outcome = core::reduce(lattice, {.want_transform = true});
  if (const auto* failure = std::get_if<Failure>(&outcome))
    throw std::runtime_error(failure->message);
  return std::get<Reduction>(std::move(outcome));
}

inline IntegerMatrix answer_at(const Lattice& lattice, int accuracy) {
  return std::get<IntegerMatrix>(std::get<OracleForm>(lattice.form).oracle(accuracy));
}

}  // namespace certlat
