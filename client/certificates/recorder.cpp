#include <stdexcept>
#include <utility>

#include "client/certificates/certificate.h"
#include "client/certificates/record.h"

namespace certlat::certificates {

Recorder::Recorder(Lattice& lattice)
    : lattice_(&lattice), last_answer_(std::make_shared<std::optional<OracleAnswer>>()) {
  auto* form = std::get_if<OracleForm>(&lattice.form);
  if (form == nullptr) return;
  form->oracle = [oracle = std::move(form->oracle), last = last_answer_](int accuracy) {
    OracleReply reply = oracle(accuracy);
    if (const auto* gram = std::get_if<IntegerMatrix>(&reply))
      *last = OracleAnswer{accuracy, *gram};
    return reply;
  };
}

std::string Recorder::write(const Reduction& reduction, const std::string& description) const {
  if (reduction.transform.rows() != reduction.basis.rows()) {
    throw std::logic_error("a certificate needs the transform");
  }
  Record record{reduction.conditions, lattice_->generators, IdentityForm{}, reduction.basis,
                reduction.transform};
  if (const auto* exact = std::get_if<ExactForm>(&lattice_->form)) {
    record.form = *exact;
  } else if (const std::optional<OracleAnswer>& answer = *last_answer_) {
    if (reduction.accuracy && reduction.accuracy != answer->accuracy) {
      throw std::logic_error("the proof did not use the oracle's last answer");
    }
    record.form = *answer;
  } else if (std::holds_alternative<OracleForm>(lattice_->form)) {
    record.form = UnaskedOracle{};
  }
  return write_record(record, {description, reduction.guarantee, reduction.trace});
}

}  // namespace certlat::certificates
