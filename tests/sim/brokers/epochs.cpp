#include <vector>

#include <brokerage/sim/brokers/epochs.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

#include "support/catch.hpp"

namespace brokerage {

namespace {

/// Never ends an epoch, and notes when it is asked.
struct EndlessRule {
  Count safe;
  std::vector<Count>* asked_after;

  [[nodiscard]] Count safe_rounds(Count /*lead*/, Count rounds) const {
    asked_after->push_back(rounds);
    return safe;
  }
  static bool ends_epoch(Count /*lead*/, Count /*rounds*/) { return false; }
};

struct StandingSearch {
  static Quote quote() { return {0.625, 0.25}; }
  static void move(int /*direction*/) {}
};

std::vector<Count> starts_of_strides(Count safe, bool leaps, Count horizon) {
  std::vector<Count> starts;
  const std::vector<Count> checkpoints = {horizon};
  Ledger ledger(checkpoints);
  play_epochs(EndlessRule{safe, &starts}, StandingSearch(), {1, 0}, ledger, leaps);
  CHECK(ledger.curve() == std::vector{0.25 * static_cast<double>(horizon)});
  return starts;
}

}  // namespace

// At a drift of 1/4, 6400 rounds take a room of 6400/4 + 8 √6400 = 2240.
TEST_CASE("a stride is the safe rounds or a leap, and one round more") {
  CHECK(starts_of_strides(3, false, 9) == std::vector<Count>{0, 4, 8});
  CHECK(starts_of_strides(0, false, 1) == std::vector<Count>{0});
  CHECK(starts_of_strides(-5, false, 3) == std::vector<Count>{0, 1, 2});
  CHECK(starts_of_strides(2240, true, 15'000) == std::vector<Count>{0, 6401, 12'802});
}

TEST_CASE("the work of epochs grows as the horizon beside an atom, and otherwise as its root") {
  const auto growth = [](const char* market) {
    return work_of_epochs(parse_market(market), 400, 0.5) - work_of_epochs(parse_market(market), 100, 0.5);
  };
  CHECK(growth("four-atoms:0") == 150);
  CHECK(growth("uniform") == 10);
}

}  // namespace brokerage
