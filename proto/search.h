// Conversions of the messages in search.proto. Readers throw Error.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "certlat/search.h"
#include "proto/common.h"

namespace certlat::proto {

/// Throws Error if a denominator is 0.
v1::Fractions encode(std::span<const Rational> values, Encoding encoding = Encoding::kBinary);
/// The fractions keep their common denominator, so they may not be in lowest terms.
std::vector<Rational> decode(const v1::Fractions& message, const std::string& name);

/// The ladder travels apart, in Start.
v1::RelationTask encode(const RelationOptions& options);
RelationOptions decode(const v1::RelationTask& task, const Ladder& ladder);

v1::Result encode(const Minimum& minimum, Encoding encoding);
Minimum decode_minimum(const v1::Result& result);

v1::Result encode(const Listing& listing, Encoding encoding);
Listing decode_listing(const v1::Result& result);

v1::Result encode(const Relation& relation, Encoding encoding);
Relation decode_relation(const v1::Result& result);

}  // namespace certlat::proto
