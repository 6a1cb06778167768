#include <brokerage/sim/brokers/backtrack/backtracking_search.hpp>
#include <brokerage/sim/brokers/epochs.hpp>
#include <brokerage/sim/brokers/fast_paths.hpp>

namespace brokerage {
namespace {

struct QuotedBacktracking : BacktrackingSearch {
  explicit QuotedBacktracking(Market in) : market(std::move(in)) {}

  [[nodiscard]] Quote quote() const { return market.quote(price()); }

  Market market;
};

}  // namespace

std::optional<Path> backtrack_fast_path(const Stage& stage, Count horizon) {
  const auto play = [market = stage.market, leaps = stage.leaps](RunKey key, Ledger& ledger) {
    play_epochs(BacktrackRule(), QuotedBacktracking(market), key, ledger, leaps);
  };
  return Path{play, 2 * work_on_stage(stage, horizon, 1)};
}

}  // namespace brokerage
