#include <random>
#include <utility>
#include <vector>

#include "client/formats/reader.h"
#include "tests/input/support.h"

namespace certlat::formats {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::string read_as_text(const std::string& bytes, Shape shape = Shape::kAny) {
  std::string text;
  try {
    const RationalMatrix matrix = read_rational_matrix(typed(bytes), shape);
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      for (std::size_t j = 0; j < matrix.columns(); ++j) {
        text += (j > 0 ? " " : i > 0 ? "; " : "") + matrix(i, j).get_str();
      }
    }
  } catch (const InputError& error) {
    return error.what();
  }
  return text;
}

TEST(Reader, ReadsEachToolsFormat) {
  for (const char* text :
       {"[[1 -2 3]\n[4 5 60]\n]\n",
        "[[ 1 -2 3 ][4 5 60]]",
        "[1,-2,3;4,5,60]",
        "%3 = \n[1 -2  3]\n\n[4  5 60]\n",
        "M = [1, 4; -2, 5; 3, 60]~;",
        "sage: B = matrix(ZZ, [[1, -2, 3], [4, 5, 60]])",
        "matrix(ZZ, 2, [1,-2,3, 4,5,60])",
        "Free module of degree 3 and rank 2\nUser basis matrix:\n[ 1 -2  3]\n[ 4  5 60]",
        "[\n(1, -2, 3),\n(4, 5, 60)\n]",
        "> M := Matrix(Integers(), 2, 3, [1,-2,3,4,5,60]);",
        "Lattice of rank 2 and degree 3\nBasis:\n( 1 -2  3)\n( 4  5 60)",
        "Out[2]= {{1, -2, 3},\n {4, 5, 60}}",
        "((1, -2, 3), (4, 5, 60,),)",
        R"([["1", "-2", "3"], [4, 5, 6e1]])",
        R"({"note": "a \" ] # b", "basis": [[1,-2,3],[4,5,60]], "transform": [[1]]})",
        "array([[ 1., -2.,  3.],\n       [ 4.,  5., 60.]], dtype=float32)",
        "[[ 1 -2\n   3]\n [ 4  5\n  60]]",
        "[1 -2 3\n 4 5 60]",
        "[1 -2 3; 4 5 60]",
        "# saved\n1.00e+00 -2.00e+00 3.00e+00\n4.00e+00 5.00e+00 6.00e+01\n",
        "Basis number 2\n1 -2 3\n4 5 60",
        "1,-2,3\n4,5,60",
        "1\t-2\t3\t\n4\t5\t60\t\n",
        "1;-2;3\n4;5;60,0",
        "1, -2, 3;\n4, 5, 60;",
        "My basis,,\nx,y,z\n\"1\",\"-2\",\"3\"\n,,\n4,5,60\n",
        "sep=;\n;1;-2;3\n;4;5;60"}) {
    EXPECT_EQ(read_as_text(text), "1 -2 3; 4 5 60") << text;
  }
}

TEST(Reader, UndoesWhatEditorsAndSystemsDo) {
  for (const std::string& text :
       {"\xEF\xBB\xBF[[1 -23]\r\n[4 5]]\r\n"s, "1 -23\r4 5\r"s, "[[1 \u221223]\n[4\u00A05]]"s,
        "\xFF\xFE"
        "1\0 \0\x12\x22"
        "2\0"
        "3\0\n\0"
        "4\0 \0"
        "5\0"s,
        "\0"
        "1\0 \0-\0"
        "2\0"
        "3\0\n\0"
        "4\0 \0"
        "5"s,
        "[[1 -2\\\n    3]\n[4 5]]"s, "/* a */ [[1, -23], // b\n (* c\n *) [4, 5]] \\\\ d\n% e"s,
        "# C:\\v2\\\n1 -23\n\n4 5"s,
        "\xDC"
        "bersicht\n=====\n1 -23\n4 5"s,
        "```\n[[1 -23] [4 5]]\n```"s, "\x1B[1;32m[1 -23]\x1B[0m\n[4 5]"s}) {
    EXPECT_EQ(read_as_text(text), "1 -23; 4 5") << text;
  }
}

TEST(Reader, ReadsNumbersExactlyAsTyped) {
  EXPECT_EQ(read_as_text("[0.1 -.5 2/4 1e-2 1.5 E2 1.5D+1 010 +7]"),
            "1/10 -1/2 1/2 1/100 150 15 10 7");
  EXPECT_EQ(read_as_text("{1.5`20*^2, Fraction(1, 3), 2^3^2, -2^2, 2**-1}"), "150 1/3 512 -4 1/2");
  EXPECT_EQ(read_as_text("[(1 + 2)/4 1 - 3 -1 2 * 3]"), "3/4 -2 -1 6");
  EXPECT_EQ(read_as_text("(1+2)/4 1\n(3) 4"), "3/4 1; 3 4");
  EXPECT_EQ(read_as_text("1,5\t2,250\n3\t4"), "3/2 9/4; 3 4");
  EXPECT_EQ(read_as_text("[9223372036854775807 -9223372036854775808 9223372036854775808]"),
            "9223372036854775807 -9223372036854775808 9223372036854775808");
}

TEST(Reader, KnowsTrianglesVectorsAndEmptyMatrices) {
  EXPECT_EQ(read_as_text("[[2] [1 3] [0 4 5]]", Shape::kSymmetric), "2 1 0; 1 3 4; 0 4 5");
  EXPECT_EQ(read_as_text("2,,\n1,3,\n0,4,5", Shape::kSymmetric), "2 1 0; 1 3 4; 0 4 5");
  EXPECT_EQ(read_as_text("[1 1/2; 0.5 1]", Shape::kSymmetric), "1 1/2; 1/2 1");
  for (const char* text : {"[1 2 3]", "1\n2\n3", "[1, 2, 3]~", "[1 2\n 3]", "vector([1, 2, 3])"}) {
    EXPECT_EQ(read_as_text(text, Shape::kVector), "1 2 3") << text;
  }
  EXPECT_EQ(read_integer_matrix(typed("[[] []]"), Shape::kVector).columns(), 0);
  for (const char* text : {"[]", "[;]", "matrix([])"}) {
    EXPECT_EQ(read_integer_matrix(typed(text)).rows(), 0) << text;
  }
}

TEST(Reader, RefusesWithPlaceAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "in:1:1: there is no matrix"},
      {"[[1 2]\n [3]]", "in:2:2: row 2 has 1 entry, but row 1 has 2"},
      {"[[1 2]]\n\n\n\n[[3 4]]", "in:5:1: a second matrix"},
      {"1 2\n3 4\n\n5 6\n7 8", "in:4:1: a second matrix"},
      {"[[1 2]] done", "in:1:9: unexpected 'done'"},
      {"[[1 2]\n[3 4", "in:2:1: this bracket is never closed"},
      {"[[1 2)]", "in:1:6: this bracket does not match"},
      {"[[[1]]]", "in:1:3: this list is nested too deep"},
      {"/* \u00E9 */ [[\u22121 2$]]", "in:1:15: unexpected '$'"},
      {"[[1 2\\\n  3 $]]", "in:2:5: unexpected '$'"},
      {"1,5 2,5\n3,5 4,5", "in:1:5: unexpected '2'; use one separator"},
      {"1,5;2,5", "in:1:1: these commas may be decimal commas"},
      {"1,234;2\n3;4", "in:1:1: '1,234' may be a decimal or have a thousands separator"},
      {"1.234;2\n3;4", "in:1:1: '1.234' may be a decimal or have a thousands separator"},
      {"\"1,234\",2\n3,4", "in:1:2: '1,234' may be"},
      {"[[1,000], [2,000]]", "in:1:3: the comma before '000'"},
      {"1\u00A0234 5", "in:1:2: this special space"},
      {"1 234\t5\n6 789\t1", "in:1:3: unexpected '234'"},
      {"\t1\t2\n1\t\t3\n2\t3\t", "in:1:1: this entry is empty"},
      {"1,,3\n4,5,6", "in:1:3: this entry is empty"},
      {"1.23457E+11,0\n0,1", "in:1:1: '1.23457E+11' looks like an integer that a spreadsheet"},
      {"1/2/2024,0\n0,1", "looks like a date"},
      {"1,(5)\n0,1", "accountant"},
      {"1,2\n#N/A,4", "in:2:1: unexpected '#N/A'"},
      {"l 0\n0 1", "in:1:1: this line may be a title"},
      {"A = 1 2\n3 4", "in:1:1: this line may be a title"},
      {"x .5\n0 1", "in:1:1: this line may be a title"},
      {"first 1 0\n0 1", "in:1:1: this line may be a title"},
      {"NaN,NaN\n0,1", "in:1:1: this entry is not a fraction"},
      {"\u221A2 \u221A3\n0 1", "in:1:1: unexpected"},
      {"x,y,z\n1,5,\n2,7,", "in:1:1: this heading names more columns"},
      {"id,x\n1,5\n2,7", "may only number the rows"},
      {"array([[1, ..., 2]])", "in:1:12: the dots"},
      {"matrix(GF(7), [[1]])", "in:1:8: the argument 'GF(7)'"},
      {"Matrix(2, [1,2,3,4,5,6])", "a lone dimension"},
      {"matrix(2, 2, [1,2,3])", "do not fit"},
      {"Transpose[{{1, 2}}]", "'Transpose' is no function"},
      {R"({"a": [[1]], "b": [[2]]})", "in:1:19: this is the object's second matrix"},
      {"[1/0]", "in:1:4: this divides by zero"},
      {"[1e]", "in:1:3: unexpected 'e'"},
      {"PK\x03\x04", "in:1:3: this is a control character"},
      {"[1e400001]", "above the limit"},
      {"[9^9^9]", "above the limit"},
      {std::string(100, '[') + std::string(100, ']'), "above the limit"},
      {"[" + std::string(100, '-') + "1]", "above the limit"},
      {"matrix(99999999999, 0, [])", "above the limit"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(read_as_text(text), HasSubstr(message)) << text;

  EXPECT_THAT(read_as_text("[[1 2]\n [3 4]]", Shape::kSymmetric),
              HasSubstr("in:2:3: the Gram matrix is not symmetric"));
  EXPECT_THAT(read_as_text("[[1 2]]", Shape::kSymmetric), HasSubstr("is 1 x 2"));
  EXPECT_THAT(read_as_text("[1 2; 3 4]", Shape::kVector), HasSubstr("give one vector"));
  EXPECT_THAT(refusal_of([] { read_integer_matrix(typed("[2.0 2.5]")); }),
              HasSubstr("in:1:6: this entry is not an integer"));
  EXPECT_THAT(refusal_of([] { read_source("/"); }), HasSubstr("/: cannot be read"));
}

TEST(Writer, EveryFormatReadsBack) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    IntegerMatrix numerators(1 + random() % 4, 1 + random() % 4);
    RationalMatrix expected(numerators.rows(), numerators.columns());
    const Integer denominator = std::vector{1, 6, 40, 1000}[random() % 4];
    for (std::size_t k = 0; k < expected.entries().size(); ++k) {
      numerators.entries()[k] = (Integer(random() % 4001) - 2000) << (random() % 2 * 70);
      expected.entries()[k] = Rational(numerators.entries()[k]) / denominator;
    }
    const TextMatrix text = to_text(numerators, denominator, trial % 2 == 0);
    for (const Format format :
         {Format::kFplll, Format::kPari, Format::kSage, Format::kJson, Format::kCsv}) {
      const std::string written = write_matrix(text, format);
      EXPECT_TRUE(read_rational_matrix(typed(written)) == expected) << written;
      if (expected.rows() > 1) continue;
      EXPECT_TRUE(read_rational_matrix(typed(write_vector(text, format)), Shape::kVector) ==
                  expected);
    }
  }
}

TEST(Writer, SpellsEachToolsSyntax) {
  const TextMatrix text = to_text({{3, -2}, {6, 0}}, 6, true);
  EXPECT_EQ(write_matrix(text), "[[0.5 -1/3]\n[1 0]]\n");
  EXPECT_EQ(write_matrix(text, Format::kPari), "[0.5, -1/3; 1, 0]\n");
  EXPECT_EQ(write_matrix(text, Format::kJson), "[[0.5, \"-1/3\"],\n [1, 0]]\n");
  EXPECT_EQ(write_matrix(to_text({{1, 2}}), Format::kPari), "Mat([1, 2])\n");
  EXPECT_EQ(decimal_text(-1230, -5), "-0.01230");
  EXPECT_EQ(decimal_text(1230, 5), "1.230e8");
  EXPECT_EQ(decimal_text(12, -30), "1.2e-29");
}

}  // namespace
}  // namespace certlat::formats
