// The framework in which the checks are written.
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/claims/claim.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("a comparison decides only when it is certain") {
  const Interval root = sqrt(Interval(2));
  CHECK(at_most(root * root, Interval(2)).verdict == Verdict::undecided);
  CHECK(at_most(pi<Interval>(), enclose(fraction(22, 7))).verdict == Verdict::holds);
  CHECK(at_most(enclose(fraction(355, 113)), pi<Interval>()).verdict == Verdict::refuted);
  CHECK(less(Interval(1), Interval(1)).verdict == Verdict::refuted);
  CHECK(at_most(log(Interval(-1)), Interval(0)).verdict == Verdict::undecided);
  CHECK(equal(root * root, Interval(2)).evidence == Evidence::numerical);
  CHECK(at_most(1, 1 + 1e-10, {1e-9}).verdict == Verdict::undecided);
  CHECK(at_most(1 + 1e-8, 1, {1e-9}).verdict == Verdict::refuted);
  CHECK(at_most(Approximation{1, 0.5}, 1.4).verdict == Verdict::undecided);
  CHECK(equal(std::nan(""), 1, {1e-9}).verdict == Verdict::undecided);
  CHECK(equal(fraction(1, 3), fraction(1, 3) + power_of_two(-5000)).verdict == Verdict::refuted);
}

TEST_CASE("a check reports its tightest input, or its first counterexample") {
  Claim claim;
  const auto product_at_most = [](Count limit) {
    return [=](Count a, Count b) { return at_most(Rational(a * b), Rational(limit)); };
  };
  claim.statement("true", "").for_all(integers("a", 1, 3), listed("b", {5, 2}), product_at_most(16));
  const int line = __LINE__ - 1;
  claim.step("false", "").wrong("why").for_all(integers("a", 1, 3), listed("b", {5, 2}), product_at_most(9));
  claim.repair("empty", "").for_all(integers("a", 1, 3), [](Count /*a*/) { return not_applicable(); });
  const auto& checks = claim.checks();

  CHECK(checks[0].witness == "a = 3, b = 5");
  CHECK(checks[0].margin == 1);
  CHECK(checks[0].cases == 6);
  CHECK(checks[0].range == "a = 1, ..., 3; b = 5, 2");
  CHECK(checks[0].source == "tests/theory/claims.cpp:" + std::to_string(line));
  CHECK(checks[1].witness == "a = 2, b = 5: left side 10, right side 9");
  CHECK(checks[1].ok());
  CHECK(checks[2].repairs == "false");
  CHECK(checks[2].verdict == Verdict::undecided);
  CHECK(ClaimResult{{}, checks}.verdict() == Verdict::holds);
  CHECK_FALSE(ClaimResult{{}, checks}.ok());
}

TEST_CASE("a witness has its sides where the formula has them") {
  const auto [formula, sides] = GENERATE(table<std::string, std::string>({
      {R"(a\le b)", "left side 5, right side 3"},
      {R"(b\ge a)", "left side 3, right side 5"},
      {R"(b>a\geq c)", "left side 3, right side 5"},
      {R"(T\ge2\implies a<b)", "left side 5, right side 3"},
      {R"(\mathbb P\left[x\le y\right]\ge\frac{1}{\max(z<1)})", "left side 3, right side 5"},
      {R"(\left|b\right|\ge a)", "left side 3, right side 5"},
      {R"(a\le b,\quad c\ge d)", "5 should be below 3"},
      {R"(\text{in words})", "left side 5, right side 3"},
  }));
  Claim claim;
  claim.step("exact", formula).once("x", at_most(Rational(5), Rational(3)));
  claim.step("strict", formula).once("x", less(Interval(5), Interval(3)));
  claim.step("numerical", formula).once("x", at_most(Approximation{5, 0.1}, 3.0));
  claim.step("statistical", formula).once("x", at_most(SampleMean{5, 0.1}, 3.0));
  for (const auto& check : claim.checks()) CHECK(check.witness == "x: " + sides);
  claim.step("equality", formula).once("x", equal(Rational(5), Rational(3)));
  CHECK(claim.checks().back().witness == "x: left side 5, right side 3");
}

TEST_CASE("an exception ends one check, and is no counterexample") {
  const auto up_to_one = [](Count a) {
    if (a > 1) throw std::domain_error("too large");
    return at_most(Rational(a), Rational(1));
  };
  const auto inputs = integers("a", 0, 3);
  const auto pairs = pairs_of(inputs, inputs, [&](Count a, Count /*b*/) { return up_to_one(a); });
  const auto whole = computed_grid([&](Count a) { return Grid<Comparison>{{"", {"a"}}, {up_to_one(a)}}; }, 2);
  Claim claim;
  claim.control("in-the-loop", "").for_all(inputs, up_to_one);
  claim.step("single", "").evaluate("a = 2", [&] { return up_to_one(2); });
  claim.step("in-a-pair", "").for_all(pairs, std::identity());
  claim.step("in-a-grid", "").for_all(Grid<Comparison>() + whole, std::identity());
  for (const auto& check : claim.checks()) {
    CHECK(check.verdict == Verdict::undecided);
    CHECK(check.witness.ends_with("too large"));
  }
  CHECK(claim.checks()[0].witness.starts_with("a = 2: "));
  claim.step("later", "").for_all(integers("a", 0, 1), up_to_one);
  CHECK(claim.checks().back().ok());
  CHECK_THROWS_AS(claim.step("stopped", "").evaluate("", []() -> Comparison { throw Stopped(); }), Stopped);
}

TEST_CASE("a statement that is trivial on more than half its inputs is undecided") {
  Claim claim;
  const auto bound_of_two = [](Count horizon) { return regret_at_most({0, 0}, 2, horizon); };
  claim.statement("half", "").for_all(integers("T", 1, 8), bound_of_two);
  claim.statement("more", "").for_all(integers("T", 1, 7), bound_of_two);
  claim.step("step", "").for_all(integers("T", 1, 4), bound_of_two);
  claim.statement("false", "").wrong("").for_all(integers("a", 1, 5), [](Count a) {
    return less(Rational(a), Rational(2));
  });
  claim.repair("repair", "").for_all(integers("T", 1, 4), bound_of_two);
  const auto& checks = claim.checks();
  CHECK((checks[0].ok() && checks[0].inputs == 8 && checks[0].trivial == 4));
  CHECK(checks[1].verdict == Verdict::undecided);
  CHECK(checks[1].witness == "nothing could have failed at 4 of 7 inputs");
  CHECK(checks[2].ok());
  CHECK((checks[3].inputs == 5 && checks[3].witness.starts_with("a = 2:")));
  CHECK_FALSE(checks[4].ok());
}

TEST_CASE("an input is trivial only if all its comparisons are") {
  const Comparison free = chance_at_most(Rational(1), Rational(1));
  const Comparison earned = chance_at_most(Rational(0), fraction(1, 2));
  CHECK((free & not_applicable() & free).trivial == 1);
  CHECK((free & earned).trivial == 0);
  CHECK(regret_at_least({3, 0}, 0.5, 0.5).trivial == 1);
  CHECK(regret_at_least({3, 0}, 0.6, 0.5).trivial == 0);
  Comparison loop = not_applicable();
  for (const auto& next : {free, earned, not_applicable(), free}) loop += next;
  CHECK((loop.inputs == 3 && loop.trivial == 2));
}

TEST_CASE("a sample mean is held to five standard errors") {
  CHECK(equal(SampleMean{1, 0.1}, Approximation{1.49}).verdict == Verdict::holds);
  CHECK(equal(SampleMean{1, 0.1}, Approximation{1.51}).verdict == Verdict::refuted);
  CHECK(equal(SampleMean{1, 0.3}, SampleMean{3.49, 0.4}).verdict == Verdict::holds);
  CHECK(at_most(SampleMean{1, 0.1}, 1.49).verdict == Verdict::undecided);
  CHECK(at_most(SampleMean{1, 0.1}, 1.51).evidence == Evidence::statistical);
}

TEST_CASE("a control that holds is a failure, and the weakest evidence is the one reported") {
  Claim claim;
  claim.control("toothless", "").once("x", at_most(Rational(0), Rational(1)) & at_most(0, 2, {1e-9}));
  CHECK_FALSE(claim.checks()[0].ok());
  CHECK(claim.checks()[0].evidence == Evidence::numerical);
}

}  // namespace brokerage
