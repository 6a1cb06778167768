#include <brokerage/sim/brokers/epochs.hpp>
#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/theory/rules/bracket_rule.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage {
namespace {

/// An epoch is a test, whose end moves a hint.
struct BracketEpochs : BracketRule {
  bool ends_epoch(Count lead, Count rounds) { return concludes(lead, rounds); }
};

struct QuotedBracketWalk {
  [[nodiscard]] Quote quote() const { return market.quote(walk.price()); }
  void move(int direction) { walk.answer(-direction); }

  Market market;
  BracketWalk walk = {};
};

}  // namespace

std::optional<Path> bracket_fast_path(const Stage& stage, Count horizon) {
  const auto play = [market = stage.market, leaps = stage.leaps](RunKey key, Ledger& ledger) {
    play_epochs(BracketEpochs(), QuotedBracketWalk{market}, key, ledger, leaps);
  };
  return Path{play, 2 * work_on_stage(stage, horizon, 1)};
}

}  // namespace brokerage
