#include <gtest/gtest.h>

#include "proto/reduction.h"

namespace certlat::proto {
namespace {

TEST(Integers, HaveTheBytesThatTheSpecificationShows) {
  const v1::Integers binary = encode(IntegerVector{12, -7, 0, 128});
  EXPECT_EQ(std::vector(binary.sizes().begin(), binary.sizes().end()),
            (std::vector<std::uint32_t>{1, 1, 0, 2}));
  EXPECT_EQ(binary.data(), std::string("\x0c\xf9\x80\x00", 4));
  EXPECT_EQ(encode(IntegerVector{12, -7, 0}, Encoding::kDecimal).decimal(), "12 -7 0");
}

TEST(Integers, SurviveAroundEveryPowerOfTwo) {
  IntegerVector values;
  for (unsigned bits = 0; bits <= 200; ++bits) {
    for (const int offset : {-1, 0, 1}) {
      values.emplace_back((Integer(1) << bits) + offset);
      values.emplace_back(offset - (Integer(1) << bits));
    }
  }
  for (const Encoding encoding : {Encoding::kBinary, Encoding::kDecimal}) {
    EXPECT_EQ(decode(encode(values, encoding), "list"), values);
  }
}

TEST(Integers, MayBePadded) {
  v1::Integers padded;
  padded.add_sizes(12);
  padded.add_sizes(9);
  padded.set_data("\xfe" + std::string(11, '\xff') + "\x05" + std::string(8, '\0'));
  EXPECT_EQ(decode(padded, "list"), (IntegerVector{-2, 5}));
  v1::Integers spaced;
  spaced.set_decimal("\n 010\t-08\r\n");
  EXPECT_EQ(decode(spaced, "list"), (IntegerVector{10, -8}));
}

TEST(Integers, AreRefusedWhenMalformed) {
  for (const char* text : {"1,2", "0x10", "1e5", "-", "1.0", "+1", "1-2"}) {
    v1::Integers integers;
    integers.set_decimal(text);
    EXPECT_THROW(decode(integers, "list"), Error) << text;
  }
  for (const std::uint32_t size : {1U, 3U, UINT32_MAX}) {
    v1::Integers integers;
    integers.set_data("ab");
    integers.add_sizes(size);
    EXPECT_THROW(decode(integers, "list"), Error) << size;
  }
  v1::Integers both = encode(IntegerVector{1});
  both.set_decimal("1");
  EXPECT_THROW(decode(both, "list"), Error);
}

TEST(Matrices, KeepTheirShapeAndAreMeasured) {
  for (const IntegerMatrix& matrix : {IntegerMatrix(0, 3), IntegerMatrix(3, 0), {{1, 2}}}) {
    EXPECT_EQ(decode(encode(matrix), "matrix"), matrix);
  }
  v1::Matrix message = encode(IntegerMatrix{{1, Integer(1) << 70}, {0, 5}});
  EXPECT_EQ(measure(message, "matrix").max_bits, 72);
  EXPECT_EQ(measure(message, "matrix").mean_row_bits, 40);
  message.set_rows(1U << 31);
  EXPECT_THROW(decode(message, "matrix"), Error);
}

TEST(Matrices, TravelAsLowerTriangles) {
  const IntegerMatrix gram{{1, 2, 4}, {2, 3, 5}, {4, 5, 6}};
  const v1::Integers triangle = encode_lower_triangle(gram);
  EXPECT_EQ(decode(triangle, "list"), (IntegerVector{1, 2, 3, 4, 5, 6}));
  EXPECT_EQ(decode_lower_triangle(triangle, 3, "triangle"), gram);
  EXPECT_THROW(decode_lower_triangle(triangle, 2, "triangle"), Error);
}

TEST(Rationals, AreExact) {
  EXPECT_EQ(decode_rational("0.099", "x"), Rational(99, 1000));
  EXPECT_EQ(decode_rational("-010/4", "x"), Rational(-5, 2));
  EXPECT_EQ(decode_rational("1.0", "x"), 1);
  EXPECT_EQ(decode_rational("3", "x"), 3);
  for (const char* text : {"", "1/0", "1/", ".5", "1e9", "1/2/3", " 1", "1/-2"}) {
    EXPECT_THROW(decode_rational(text, "x"), Error) << text;
  }
  EXPECT_THROW(decode_rational(std::string(5000, '1'), "x"), Error);
}

// The conversion goes by position, so a value added in the middle of either list would shift it.
TEST(Enums, AgreeWithTheCore) {
  EXPECT_EQ(encode_enum<v1::Reason>(Reason::kSizeLimit), v1::REASON_SIZE_LIMIT);
  EXPECT_EQ(encode_enum<v1::Reason>(Reason::kInternal), v1::REASON_INTERNAL);
  EXPECT_EQ(encode_enum<v1::RoundEnd>(RoundEnd::kProposed), v1::ROUND_END_PROPOSED);
  EXPECT_EQ(encode_enum<v1::RoundEnd>(RoundEnd::kStopped), v1::ROUND_END_STOPPED);
  EXPECT_EQ(encode_enum<v1::Arithmetic>(Arithmetic::kExact), v1::ARITHMETIC_EXACT);
  EXPECT_EQ(encode_enum<v1::Guarantee>(Guarantee::kPath), v1::GUARANTEE_PATH);
  EXPECT_EQ(encode_enum<v1::Steps::Kind>(Step::Kind::kDrop), v1::Steps::KIND_DROP);
  EXPECT_EQ(encode_enum<v1::Violation::Kind>(Violation::Kind::kDependent),
            v1::Violation::KIND_DEPENDENT);
}

TEST(Results, ClaimNothingUnlessTheySaySo) {
  v1::Result result;
  EXPECT_THROW(decode_verification(result), Error);
  EXPECT_THROW(decode_reduction(result), Error);
  result.mutable_reduction();
  EXPECT_THROW(decode_reduction(result), Error);
}

}  // namespace
}  // namespace certlat::proto
