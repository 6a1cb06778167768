#include <algorithm>
#include <map>

#include <brokerage/theory/exact/effort.hpp>
#include <brokerage/theory/exact/mbs.hpp>
#include <brokerage/theory/exact/mbs_epochs.hpp>
#include <brokerage/theory/messages/progress.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {
namespace {

struct SearchNode {
  Rational price = fraction(1, 2);
  Count depth = 1;
  Masses start = {0, {1.0}};  ///< Of the number of rounds played before this epoch.

  [[nodiscard]] Rational next_price(int direction) const { return price + direction * power_of_two(-depth - 1); }
};

}  // namespace

Approximation mbs_exact_regret(const Market& market, Count horizon) {
  return mbs_regret_cut_at(market, horizon, 1e-12);
}

Approximation mbs_regret_cut_at(const Market& market, Count horizon, double negligible_regret) {
  const double seconds = effort::mbs_seconds(market, horizon);
  require_affordable(seconds, "mbs", market.name(), horizon);
  ProgressScope::expect(seconds);
  const MbsRule rule(horizon);
  MbsEpochs epochs(rule);
  std::map<double, std::pair<Count, EpochLaw>> laws;  // By F(p), each with the number of rounds that it covers.
  double regret = 0;
  double dropped = 0;
  for (std::vector<SearchNode> open(1); !open.empty();) {
    stop_if_asked();
    const SearchNode node = std::move(open.back());
    open.pop_back();
    const Count most_rounds = horizon - node.start.first;
    const double reached = node.start.total();
    const auto is_cut_off = [&](double chance) {
      if (chance * static_cast<double>(most_rounds) >= negligible_regret) return false;
      dropped += chance;
      return true;
    };
    if (is_cut_off(reached)) continue;
    ProgressScope::did(effort::mbs_node_seconds(static_cast<double>(node.start.values.size()), node.depth));
    const Quote quote = market.quote(Price(ExactPrice{node.price}));
    const auto add_loss = [&](const auto& mean_length_within) {
      for (Count s = node.start.first; s < node.start.end(); ++s) {
        regret += quote.loss * node.start.values[s - node.start.first] * mean_length_within(horizon - s);
      }
    };
    if (const auto escape = negligible_escape(rule, quote.cdf, horizon)) {
      add_loss([](Count rounds) { return static_cast<double>(rounds); });
      dropped += reached * *escape;
      continue;
    }
    auto& [covered, cached] = laws[quote.cdf];
    if (covered < most_rounds) cached = epochs.law(quote.cdf, covered = most_rounds);
    const EpochLaw& law = cached;
    add_loss([&](Count rounds) { return law.mean_length[std::min<Count>(rounds, std::ssize(law.mean_length) - 1)]; });
    dropped += reached * law.dropped;
    for (const int direction : {1, -1}) {
      const Masses& exits = direction > 0 ? law.up : law.down;
      if (is_cut_off(reached * exits.total())) continue;
      open.push_back({node.next_price(direction), node.depth + 1, convolve(node.start, exits, horizon, dropped)});
    }
  }
  return {regret, dropped * static_cast<double>(horizon) + 1e-10 * regret};
}

}  // namespace brokerage
