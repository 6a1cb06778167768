#include <brokerage/theory/rules/lead.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("a lead of one already has a side") {
  CHECK(side_of_lead(1) == 1);
  CHECK(side_of_lead(-1) == -1);
}

// With a whole confidence the comparison is one of integers, and some roots fall right on the border.
TEST_CASE("the rounds within a border are the most that surely stay short of it") {
  for (const Count confidence : {1, 4, 9, 21}) {
    for (Count rounds = 0; rounds <= 100; ++rounds) {
      for (Count lead = 0; lead <= rounds && lead * lead <= confidence * rounds; ++lead) {
        Count most = 0;
        while ((lead + most + 1) * (lead + most + 1) < confidence * (rounds + most + 1)) ++most;
        CAPTURE(confidence, rounds, lead);
        REQUIRE(rounds_within_border(-lead, rounds, static_cast<double>(confidence)) == most);
      }
    }
  }
}

TEST_CASE("the border of mbs parts the leads that end an epoch from the rest") {
  for (const Count horizon : {1, 2, 1000}) {
    const MbsRule rule(horizon);
    for (Count rounds = 1; rounds < 1'000'000'000'000; rounds += 1 + rounds / 10) {
      REQUIRE_FALSE(rule.ends_epoch(rule.border(rounds), rounds));
      REQUIRE(rule.ends_epoch(rule.border(rounds) + 1, rounds));
    }
  }
}

}  // namespace brokerage
