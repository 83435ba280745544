#include "proto/search.h"

#include <array>
#include <utility>

namespace certlat::proto {
namespace {

void expect(bool condition, const std::string& message) {
  if (!condition) throw Error(Reason::kInvalidInput, message);
}

Integer decode_positive(const v1::Integers& message, const std::string& name) {
  IntegerVector values = decode(message, name);
  expect(values.size() == 1 && values[0] > 0, name + " must be one positive integer");
  return std::move(values[0]);
}

}  // namespace

v1::Fractions encode(std::span<const Rational> values, Encoding encoding) {
  Integer denominator = 1;
  for (const Rational& value : values) denominator = lcm(denominator, value.get_den());
  expect(denominator != 0, "a fraction has the denominator 0");
  v1::Fractions message;
  for (const Rational& value : values) {
    append(denominator / value.get_den() * value.get_num(), encoding,
           *message.mutable_numerators());
  }
  append(denominator, encoding, *message.mutable_denominator());
  return message;
}

std::vector<Rational> decode(const v1::Fractions& message, const std::string& name) {
  const Integer denominator =
      message.has_denominator()
          ? decode_positive(message.denominator(), "the denominator of the " + name)
          : 1;
  std::vector<Rational> values;
  for (const Integer& numerator : decode(message.numerators(), name)) {
    values.emplace_back(numerator, denominator);
  }
  return values;
}

v1::RelationTask encode(const RelationOptions& options) {
  v1::RelationTask task;
  if (options.max_norm) append(*options.max_norm, Encoding::kBinary, *task.mutable_max_norm());
  task.set_powers(options.powers);
  return task;
}

RelationOptions decode(const v1::RelationTask& task, const Ladder& ladder) {
  RelationOptions options{.ladder = ladder, .powers = task.powers()};
  if (task.has_max_norm()) options.max_norm = decode_positive(task.max_norm(), "the largest norm");
  return options;
}

v1::Result encode(const Minimum& minimum, Encoding encoding) {
  v1::Result result;
  *result.mutable_trace() = encode(minimum.trace);
  v1::Minimum& message = *result.mutable_minimum();
  *message.mutable_vectors() = encode(minimum.vectors, encoding);
  *message.mutable_bounds() = encode(std::array{minimum.lower, minimum.upper}, encoding);
  message.set_out_of_accuracy(minimum.out_of_accuracy);
  if (minimum.accuracy) message.set_accuracy(*minimum.accuracy);
  return result;
}

Minimum decode_minimum(const v1::Result& result) {
  const v1::Minimum& message = result.minimum();
  std::vector<Rational> bounds = decode(message.bounds(), "bounds");
  expect(bounds.size() == 2 && message.vectors().rows() > 0, "the result is no minimum");
  for (Rational& bound : bounds) bound.canonicalize();
  return {.vectors = decode(message.vectors(), "vectors"),
          .lower = bounds[0],
          .upper = bounds[1],
          .out_of_accuracy = message.out_of_accuracy(),
          .accuracy = if_present(message.has_accuracy(), message.accuracy()),
          .trace = decode(result.trace())};
}

v1::Result encode(const Listing& listing, Encoding encoding) {
  v1::Result result;
  *result.mutable_trace() = encode(listing.trace);
  v1::Listing& message = *result.mutable_listing();
  message.set_count(listing.count);
  *message.mutable_borderline() = encode(listing.borderline, encoding);
  message.set_out_of_accuracy(listing.out_of_accuracy);
  if (listing.accuracy) message.set_accuracy(*listing.accuracy);
  return result;
}

Listing decode_listing(const v1::Result& result) {
  expect(result.has_listing(), "the result is no listing");
  const v1::Listing& message = result.listing();
  return {.count = message.count(),
          .borderline = decode(message.borderline(), "borderline"),
          .out_of_accuracy = message.out_of_accuracy(),
          .accuracy = if_present(message.has_accuracy(), message.accuracy()),
          .trace = decode(result.trace())};
}

v1::Result encode(const Relation& relation, Encoding encoding) {
  v1::Result result;
  *result.mutable_trace() = encode(relation.trace);
  v1::Relation& message = *result.mutable_relation();
  message.set_kind(encode_enum<v1::Relation::Kind>(relation.kind));
  *message.mutable_coefficients() = encode(relation.coefficients, encoding);
  message.set_spare_digits(relation.spare_digits);
  append(relation.norm_bound, encoding, *message.mutable_norm_bound());
  if (relation.accuracy) message.set_accuracy(*relation.accuracy);
  return result;
}

Relation decode_relation(const v1::Result& result) {
  expect(result.has_relation(), "the result is no relation");
  const v1::Relation& message = result.relation();
  return {.kind = decode_enum<Relation::Kind>(message.kind(), v1::Relation::Kind_IsValid, "kind"),
          .coefficients = decode(message.coefficients(), "coefficients"),
          .spare_digits = message.spare_digits(),
          .norm_bound = decode_positive(message.norm_bound(), "the bound"),
          .accuracy = if_present(message.has_accuracy(), message.accuracy()),
          .trace = decode(result.trace())};
}

}  // namespace certlat::proto
