#include "proto/reduction.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace certlat::proto {
namespace {

Guarantee decode_guarantee(v1::Guarantee guarantee) {
  return decode_enum<Guarantee>(guarantee, v1::Guarantee_IsValid, "guarantee");
}

}  // namespace

v1::ReduceTask encode(const ReduceOptions& options) {
  v1::ReduceTask task;
  *task.mutable_conditions() = encode(options.conditions);
  task.set_guarantee(encode_enum<v1::Guarantee>(options.guarantee));
  task.set_want_transform(options.want_transform);
  task.set_block_size(std::min<std::size_t>(options.block_size, UINT32_MAX));
  return task;
}

ReduceOptions decode(const v1::ReduceTask& task, const Ladder& ladder) {
  ReduceOptions options{.conditions = decode(task.conditions()),
                        .ladder = ladder,
                        .want_transform = task.want_transform(),
                        .block_size = task.block_size()};
  if (task.guarantee() != v1::GUARANTEE_UNSPECIFIED) {
    options.guarantee = decode_guarantee(task.guarantee());
  }
  return options;
}

v1::Result encode(const Reduction& reduction, Encoding encoding) {
  v1::Result result;
  *result.mutable_trace() = encode(reduction.trace);
  v1::Reduction& message = *result.mutable_reduction();
  *message.mutable_basis() = encode(reduction.basis, encoding);
  *message.mutable_transform() = encode(reduction.transform, encoding);
  *message.mutable_relations() = encode(reduction.relations, encoding);
  message.set_guarantee(encode_enum<v1::Guarantee>(reduction.guarantee));
  *message.mutable_conditions() = encode(reduction.conditions);
  if (reduction.accuracy) message.set_accuracy(*reduction.accuracy);
  message.set_block_size(reduction.block_size);
  return result;
}

Reduction decode_reduction(const v1::Result& result) {
  if (!result.has_reduction()) throw Error(Reason::kInvalidInput, "the result is no reduction");
  const v1::Reduction& message = result.reduction();
  return {
      .basis = decode(message.basis(), "basis"),
      .transform = decode(message.transform(), "transform"),
      .relations = decode(message.relations(), "relations"),
      .guarantee = decode_guarantee(message.guarantee()),
      .conditions = decode(message.conditions()),
      .accuracy = if_present(message.has_accuracy(), message.accuracy()),
      .trace = decode(result.trace()),
      .block_size = message.block_size(),
  };
}

v1::Result encode(const Verification& verification) {
  v1::Result result;
  *result.mutable_trace() = encode(verification.trace);
  v1::Verification& message = *result.mutable_verification();
  if (verification.violation) {
    v1::Violation& violation = *message.mutable_violation();
    violation.set_kind(encode_enum<v1::Violation::Kind>(verification.violation->kind));
    violation.set_row(verification.violation->row);
    violation.set_column(verification.violation->column);
  }
  if (verification.accuracy) message.set_accuracy(*verification.accuracy);
  return result;
}

Verification decode_verification(const v1::Result& result) {
  if (!result.has_verification()) throw Error(Reason::kInvalidInput, "the result is no verdict");
  const v1::Verification& message = result.verification();
  Verification verification{.accuracy = if_present(message.has_accuracy(), message.accuracy()),
                            .trace = decode(result.trace())};
  if (message.has_violation()) {
    const v1::Violation& violation = message.violation();
    verification.violation = {
        decode_enum<Violation::Kind>(violation.kind(), v1::Violation_Kind_IsValid, "violation"),
        violation.row(), violation.column()};
  }
  return verification;
}

void append(const Step& step, Encoding encoding, v1::Steps& steps) {
  steps.add_kinds(encode_enum<v1::Steps::Kind>(step.kind));
  steps.add_rows(step.row);
  steps.add_others(step.other);
  append(step.multiple, encoding, *steps.mutable_multiples());
}

std::vector<Step> decode(const v1::Steps& steps) {
  IntegerVector multiples = decode(steps.multiples(), "multiples");
  const int count = steps.kinds_size();
  if (steps.rows_size() != count || steps.others_size() != count ||
      std::ssize(multiples) != count) {
    throw Error(Reason::kInvalidInput, "steps: the lists differ in length");
  }
  std::vector<Step> result;
  result.reserve(count);
  for (int k = 0; k < count; ++k) {
    result.push_back({decode_enum<Step::Kind>(steps.kinds(k), v1::Steps_Kind_IsValid, "step"),
                      steps.rows(k), steps.others(k), std::move(multiples[k])});
  }
  return result;
}

}  // namespace certlat::proto
