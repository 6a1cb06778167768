// The limits that docs/command-line.md states.
#include <brokerage/lowerbounds/four_atoms.hpp>
#include <brokerage/lowerbounds/randomized_search.hpp>
#include <brokerage/lowerbounds/wide_tilts.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("a refusal states the documented limit") {
  for (const char* broker : {"fem", "fepsi"})
    CHECK_REFUSED(validate({parse_broker(broker), parse_market("uniform"), 100'000'001, 1, 1, true}), "1 to 100000000");
  CHECK_REFUSED(solve_search_game(0), "from 1 to 128");
  CHECK_REFUSED(WideTilts().bayes_regret(10'000'001), "from 1 to 10000000");
  CHECK((WideTilts::least_tails == 0.55 && WideTilts::most_tails == 0.99));
  CHECK(four_atoms_max_horizon == 100'000'000);
}

}  // namespace brokerage
