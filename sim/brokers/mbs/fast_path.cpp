#include <brokerage/sim/brokers/epochs.hpp>
#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/brokers/mbs/halving_search.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

namespace brokerage {

std::optional<Path> mbs_fast_path(const Stage& stage, Count horizon) {
  const auto play = [market = stage.market, leaps = stage.leaps, rule = MbsRule(horizon)](RunKey key, Ledger& ledger) {
    play_epochs(rule, HalvingSearch(market), key, ledger, leaps);
  };
  return Path{play, work_on_stage(stage, horizon, 0.05)};
}

}  // namespace brokerage
