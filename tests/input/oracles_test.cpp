#include <csignal>
#include <random>
#include <thread>

#include "client/formats/reader.h"
#include "client/oracles/child_process.h"
#include "client/oracles/problem.h"
#include "client/oracles/real_number.h"
#include "tests/input/support.h"

namespace certlat::oracles {
namespace {

using formats::Decimals;
using testing::HasSubstr;

Integer scaled(const std::string& expression, int accuracy) {
  return std::get<Integer>(RealNumber(typed(expression), Decimals::kExact).approximate(accuracy));
}

std::string shown(const Problem& problem, const IntegerMatrix& rows, int digits = 6) {
  return formats::write_matrix(problem.show(rows, digits), formats::Format::kPari);
}

TEST(RealNumber, IsWithinOneOfExactSquareRoots) {
  for (const int accuracy : {0, 1, 53, 1000, 20000}) {
    for (const int n : {2, 3, 49, 1000003}) {
      const Integer x = scaled("sqrt(" + std::to_string(n) + ")", accuracy);
      const Integer square = Integer(n) << (2 * accuracy);
      EXPECT_TRUE((x - 1) * (x - 1) <= square && square <= (x + 1) * (x + 1))
          << n << ' ' << accuracy;
    }
  }
}

TEST(RealNumber, KnowsItsFunctionsByTheirIdentities) {
  for (const char* zero :
       {"4*(4*atan(1/5) - ArcTan[1/239]) - Pi", "zeta(2) - pi^2/6", "gamma(1/2)^2 - \u03C0",
        "ln(e^3) - log(exp(3))", "log2(8) + log10(100) - 5", "sin(pi/6) - cos(pi/3)",
        "tan(1)*cot(1) - sec(1)*cos(1)", "csc(1)*sin(1) - abs(-1)", "asin(1/2) - acos(1/2)/2",
        "acot(2) + asec(2) + acsc(2) - atan(1/2) - pi/2", "cosh(2) - sinh(2) - exp(-2)",
        "asinh(3/4) + acosh(5/4) - 2*atanh(tanh(log(2)))", "8^(1/3) - 2", "acos(3 * 1/3)",
        "(10^500 + np.sqrt(2)) - 10^500 - 2^0.5", "1/(sqrt(2) + 10^-90 - sqrt(2)) - 10^90",
        "sin(10^200 * pi)", "exp(-10^30)"}) {
    EXPECT_LE(abs(scaled(zero, 400)), 1) << zero;
  }
}

TEST(RealNumber, RefusesWhatHasNoValue) {
  for (const char* text :
       {"sqrt(-1)", "log(0)", "1/(pi - pi)", "zeta(1)", "gamma(-2)", "(-8)^(1/3)"}) {
    EXPECT_THAT(refusal_of([&] { scaled(text, 0); }), HasSubstr("finite real value")) << text;
  }
  for (const char* text : {"exp(exp(100))", "gamma(10^9)", "pi^(10^12)"}) {
    EXPECT_THAT(refusal_of([&] { scaled(text, 0); }), HasSubstr("above the limit")) << text;
  }
  EXPECT_THAT(refusal_of([] { scaled("1 + tau", 0); }), HasSubstr("in:1:5: 'tau' is not a real"));
}

TEST(RealNumber, CoversBothEndsOfAnUncertainDecimalAndThenRefuses) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const Integer digits = Integer(random()) * random() + 2;
    const std::string unit = "e-" + std::to_string(22 + random() % 30);
    const int exponent = 1 + trial % 3;
    const RealNumber number =
        RealNumber(typed(digits.get_str() + unit), Decimals::kUncertain).power(exponent);
    const int best = std::get<Refusal>(number.approximate(2000)).best_accuracy;
    const Integer x = std::get<Integer>(number.approximate(best));
    std::vector<Rational> ends;
    for (const Integer& end : {Integer(digits - 1), Integer(digits + 1)}) {
      const std::string text = end.get_str() + unit + "^" + std::to_string(exponent);
      ends.emplace_back(formats::read_rational_matrix(typed(text))(0, 0) << best);
      EXPECT_LE(abs(ends.back() - x), 1) << text;
    }
    EXPECT_GT(ends[1] - ends[0], Rational(1, 3)) << "digits were wasted";
  }
}

TEST(Problem, GivesAnExactBasisBackExactly) {
  const Problem problem = read_problem({.basis = typed("[[7.37924194 2.76721573 2.76721573]"
                                                       "[2.76721573 7.37924194 2.76721573]"
                                                       "[2.76721573 2.76721573 7.37924194]]")});
  const std::string text = shown(problem, reduced(problem.lattice).basis);
  EXPECT_THAT(text, HasSubstr("4.61202621"));
  EXPECT_EQ(shown(problem, {{1, 0, -50000000}}), "Mat([0.00000001, 0, -0.5])\n");
}

TEST(Problem, ScalesFractionsAndKeepsNormsAndTargets) {
  const Problem problem = read_problem({.basis = typed("[1/2, 0; 1/3, 1]"),
                                        .gram = typed("[1/5; 0, 1]"),
                                        .target = typed("[1/4 1]"),
                                        .columns = true});
  EXPECT_EQ(problem.lattice.generators, (IntegerMatrix{{3, 2}, {0, 6}}));
  EXPECT_EQ(std::get<ExactForm>(problem.lattice.form).gram, (IntegerMatrix{{1, 0}, {0, 5}}));
  EXPECT_EQ(problem.norm_unit, Rational(1, 180));
  EXPECT_THAT(problem.target, testing::ElementsAre(Rational(3, 2), 6));
  EXPECT_EQ(shown(problem, problem.lattice.generators), "[1/2, 1/3; 0, 1]\n");
}

TEST(Problem, MakesARealBasisTheAmbientOne) {
  const Problem problem = read_problem({.basis = typed("[sqrt(2), 1; sqrt(8), 1000*sqrt(3)]"),
                                        .gram = typed("[1, 0; 0, 0]"),
                                        .target = typed("[0 7]")});
  EXPECT_EQ(problem.lattice.generators, (IntegerMatrix{{1, 0, 0}, {0, 1, 0}}));
  EXPECT_EQ(answer_at(problem.lattice, 3), (IntegerMatrix{{16, 32, 0}, {32, 64, 0}, {0, 0, 0}}));
  EXPECT_EQ(shown(problem, {{1, 0, 0}, {-2, 1, 0}}), "[1.41421, 1; 0, 1730.05]\n");
  EXPECT_EQ(shown(problem, {{0, 1, 0}}, 2), "Mat([2.8, 1.7e3])\n");
}

TEST(Problem, DropsTheZeroRowsOfARealBasis) {
  const Problem problem = read_problem({.basis = typed("[0, 0.0; pi, 1]")});
  const Reduction reduction = reduced(problem.lattice);
  EXPECT_EQ(shown(problem, reduction.basis), "Mat([3.14159, 1])\n");
  EXPECT_EQ(reduction.relations, (IntegerMatrix{{1, 0}}));
}

TEST(Problem, WritesSmallAndNearlyRoundValuesToAllTheirDigits) {
  const Problem problem =
      read_problem({.basis = typed("[pi/10^300, 10 - sqrt(2)/10^9, 1/sqrt(100)]")});
  EXPECT_EQ(shown(problem, {{1}}, 4), "Mat([3.142e-300, 10.00, 0.1000])\n");
}

TEST(Problem, SaysHowManyMoreDigitsAreNeeded) {
  const auto attempt = [](const std::string& gram) {
    const Problem problem = read_problem({.gram = typed(gram), .decimals = Decimals::kUncertain});
    const Outcome<Reduction> outcome = core::reduce(problem.lattice, {});
    const auto* failure = std::get_if<Failure>(&outcome);
    return failure != nullptr ? problem.advise(*failure) : "proved";
  };
  EXPECT_THAT(attempt("1\n1.414 2.0001"),
              testing::ContainsRegex("about [0-9]+ more digit.*in:2:1"));
  EXPECT_EQ(attempt("1\n1.414000000 2.000100000"), "proved");
  EXPECT_EQ(attempt("1.000e50\n1.000e49 3.000e50"), "proved");
}

TEST(Problem, EndsOnASingularRealFormWithTheNearlyNullVector) {
  const Problem problem = read_problem({.gram = typed("[[1 sqrt(2)]\n[sqrt(2) 2]]")});
  const auto failure =
      std::get<Failure>(core::reduce(problem.lattice, {.ladder = {.max_accuracy = 256}}));
  EXPECT_EQ(failure.reason, Reason::kAccuracyLimit);
  const IntegerVector& v = failure.witness;
  EXPECT_LE(abs(v.at(0) * v.at(0) - 2 * v.at(1) * v.at(1)), 2);
}

TEST(Problem, RefusesPartsThatDoNotFit) {
  const auto refusal = [](const ProblemText& text) {
    return refusal_of([&] { read_problem(text); });
  };
  EXPECT_THAT(refusal({.gram = typed("[1, sqrt(2); sqrt(3), 9]")}), HasSubstr("in:1:14: the Gram"));
  EXPECT_EQ(refusal({.gram = typed("[1, sqrt(8); 2*sqrt(2), 9]")}), "accepted");
  EXPECT_THAT(refusal({.basis = typed("[1 2 3]"), .gram = typed("[1]")}), HasSubstr("3 entries"));
  EXPECT_THAT(refusal({.basis = typed("[1 2]"), .target = typed("[1]")}), HasSubstr("1 entries"));
  EXPECT_THAT(refusal({.basis = typed("[pi]"), .oracle_command = "true"}), HasSubstr("rational"));
}

TEST(CommandOracle, PassesTheAccuracyAndLearnsTheDimension) {
  const Problem problem = read_problem({.oracle_command = "printf '[[%s][0 1]]'"});
  EXPECT_EQ(problem.lattice.generators, IntegerMatrix::identity(2));
  EXPECT_EQ(answer_at(problem.lattice, 77), (IntegerMatrix{{77, 0}, {0, 1}}));
}

TEST(CommandOracle, MayRefuse) {
  const Problem problem = read_problem(
      {.oracle_command = "f() { if [ $1 -gt 9 ]; then echo refuse 9; else echo 512; fi; }; f"});
  EXPECT_EQ(reduced(problem.lattice).accuracy, 9);
}

TEST(CommandOracle, NamesWhatWentWrong) {
  const auto refusal = [](const std::string& command) {
    return refusal_of([&] { read_problem({.oracle_command = command}); });
  };
  EXPECT_THAT(refusal("echo 1; exit 3; :"), HasSubstr("at accuracy 64 it ended with status 3"));
  EXPECT_THAT(refusal("kill -9 $$; :"), HasSubstr("killed by signal 9"));
  EXPECT_THAT(refusal("true"), HasSubstr("no matrix"));
  EXPECT_THAT(refusal("echo 1.8e19; :"), HasSubstr("plain integers"));
  EXPECT_THAT(refusal("echo refuse"), HasSubstr("no lower accuracy"));
}

TEST(ChildProcess, EndsWhenStoppedOrOutOfTime) {
  std::stop_source stop;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    stop.request_stop();
  });
  EXPECT_EQ(run_command("sleep 1000 | cat", stop.get_token()).end, ChildResult::End::kStopped);
  const auto endless = [] { return std::to_string(pause()); };
  EXPECT_EQ(run_forked(endless, {}, std::chrono::milliseconds(20)).end,
            ChildResult::End::kTimedOut);
}

}  // namespace
}  // namespace certlat::oracles
