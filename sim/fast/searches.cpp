// The fast paths of the brokers that search for the median, an epoch at a price.
#include <brokerage/sim/backtracking_search.hpp>
#include <brokerage/sim/fast/binomial.hpp>
#include <brokerage/sim/fast/halving_search.hpp>
#include <brokerage/sim/fast/paths.hpp>
#include <brokerage/theory/rules/bracket_rule.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage {
namespace {

/// The lead is the number of ones minus the number of rounds at one price. rule.safe_rounds(lead, rounds) more rounds
/// surely do not end the epoch, so they and the next are one binomial.
template <class Rule, class Search>
void play_epochs(Rule rule, Search search, RunKey key, Ledger& ledger) {
  RandomStream random(key, Channel::fast_path);
  while (ledger.remaining() > 0) {
    const Quote quote = search.quote();
    Count lead = 0;
    Count rounds = 0;
    do {
      const Count more = std::min(rule.safe_rounds(lead, rounds) + 1, ledger.remaining() - rounds);
      lead += draw_binomial(random, 2 * more, quote.cdf) - more;
      rounds += more;
    } while (rounds < ledger.remaining() && !rule.ends_epoch(lead, rounds));
    ledger.add_each(rounds, quote.loss);
    search.move(lead < 0 ? 1 : -1);
  }
}

/// Beside an atom the epochs stay short, so their number grows almost as the horizon does.
double work_of_epochs(const Market& market, Count horizon, double work_a_round_beside_an_atom) {
  const auto rounds = static_cast<double>(horizon);
  return 300 +
         (market.shape().regularity == Regularity::general ? rounds * work_a_round_beside_an_atom : std::sqrt(rounds));
}

struct QuotedBacktracking : BacktrackingSearch {
  explicit QuotedBacktracking(Market in) : market(std::move(in)) {}

  [[nodiscard]] Quote quote() const { return market.quote(price()); }

  Market market;
};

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

std::optional<Path> mbs_fast_path(const Stage& stage, Count horizon) {
  const auto play = [market = stage.market, rule = MbsRule(horizon)](RunKey key, Ledger& ledger) {
    play_epochs(rule, HalvingSearch(market), key, ledger);
  };
  return Path{play, work_of_epochs(stage.market, horizon, 0.05)};
}

std::optional<Path> backtrack_fast_path(const Stage& stage, Count horizon) {
  const auto play = [market = stage.market](RunKey key, Ledger& ledger) {
    play_epochs(BacktrackRule(), QuotedBacktracking(market), key, ledger);
  };
  return Path{play, 2 * work_of_epochs(stage.market, horizon, 1)};
}

std::optional<Path> bracket_fast_path(const Stage& stage, Count horizon) {
  const auto play = [market = stage.market](RunKey key, Ledger& ledger) {
    play_epochs(BracketEpochs(), QuotedBracketWalk{market}, key, ledger);
  };
  return Path{play, 2 * work_of_epochs(stage.market, horizon, 1)};
}

}  // namespace brokerage
