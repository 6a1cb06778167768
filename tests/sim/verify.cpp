// Each claim is a test: ctest -R theorem-4.
#include <algorithm>

#include <brokerage/sim/experiments/lending.hpp>
#include <brokerage/sim/verify.hpp>
#include <brokerage/theory/checks/checks.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

ClaimResult verified(const std::string& id, Verdict as_printed = Verdict::holds) {
  ClaimResult claim = verify({id}).at(0);
  const auto any = [&](const auto& test) { return std::any_of(claim.checks.begin(), claim.checks.end(), test); };
  for (const auto& check : claim.checks) {
    CAPTURE(check.id, check.witness, check.source);
    CHECK(name_of(check.verdict) == name_of(check.expected));
    CHECK(check.verdict != Verdict::undecided);
    if (check.role != Role::control && check.expected == Verdict::refuted) {
      CHECK(any([&](const CheckResult& other) { return other.repairs == check.id; }));
    }
  }
  CHECK(claim.verdict() == as_printed);
  CHECK(any([](const CheckResult& check) { return check.role == Role::control; }));
  return claim;
}

const CheckResult& check_named(const ClaimResult& claim, const std::string& id) {
  const auto found =
      std::find_if(claim.checks.begin(), claim.checks.end(), [&](const auto& check) { return check.id == id; });
  REQUIRE(found != claim.checks.end());
  return *found;
}

}  // namespace

TEST_CASE("lemma-1") { verified("lemma-1"); }

TEST_CASE("psi") {
  CHECK(contains(check_named(verified("psi", Verdict::refuted), "printed").witness, "11/16, right side 5/8"));
}

TEST_CASE("theorem-1") { verified("theorem-1"); }

TEST_CASE("theorem-2") { CHECK(check_named(verified("theorem-2"), "halve-the-logarithm").margin == 0); }

TEST_CASE("theorem-3") { verified("theorem-3"); }

TEST_CASE("theorem-4") {
  const ClaimResult claim = verified("theorem-4");
  CHECK(check_named(claim, "a-quarter").margin == 0);
  // v/2 >= (log2 M)/4, where v = 49/20 and log2(30)/4 = 1.2267.
  CHECK(contains(check_named(claim, "constant-for-every-player").witness, "left side 1.225, right side 1.2267"));
}

TEST_CASE("theorem-5") { CHECK(check_named(verified("theorem-5"), "gap-at-least").margin == 0); }

TEST_CASE("theorem-6") {
  CHECK(contains(check_named(verified("theorem-6", Verdict::refuted), "bound").witness, "T = 5396:"));
}

TEST_CASE("theorem-7") { verified("theorem-7"); }

TEST_CASE("sharp-upper") { verified("sharp-upper"); }

TEST_CASE("sharp-lower") { verified("sharp-lower"); }

TEST_CASE("optimal-rate") { verified("optimal-rate"); }

TEST_CASE("drift") { verified("drift"); }

TEST_CASE("fixed-roles") { verified("fixed-roles"); }

TEST_CASE("ticks") { verified("ticks"); }

TEST_CASE("side-information") { verified("side-information"); }

TEST_CASE("a context that lends only contenders still serves, and the claim says what was left out") {
  CheckContext context = lend_the_product();
  context.product.reset();
  Claim claim;
  lemma_1_claim().check(claim, context);
  CHECK(ClaimResult{{}, claim.checks()}.ok());
  const CheckResult left_out = check_named({{}, claim.checks()}, "real-brokers-left-out");
  CHECK(left_out.verdict == Verdict::undecided);
  CHECK(contains(left_out.witness, "lends no product"));
}

TEST_CASE("an unknown claim is refused with the valid ids") {
  CHECK_REFUSED(verify({"theorem-8"}), "lemma-1, theorem-1");
}

}  // namespace brokerage
