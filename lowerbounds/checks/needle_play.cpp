#include <brokerage/lowerbounds/checks/needle_play.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

Grid<Contender> contenders_of(const CheckContext& context) {
  Grid<Contender> grid;
  for (const auto& contender : context.contenders) grid.add(contender.name, contender);
  grid.labels.range = "the brokers " + join(grid.labels.inputs, ", ");
  return grid;
}

NeedlePlay play_on_needle(const Contender& contender, const CheckContext& context, Count depth, const BigInt& cell,
                          Count horizon) {
  const Distribution law(needle(depth, cell));
  const auto coins = context.stream(0);
  const auto draws = context.stream(1);
  const auto broker = contender.make({horizon, *coins});
  NeedlePlay play;
  for (Count t = 1; t <= horizon; ++t) {
    const Rational& price = play.prices.emplace_back(rational_of(broker->post()));
    play.regret += law.best_reward() - law.reward(price);
    const Rational first = law.quantile(Rational(draws->uniform()));
    broker->observe(two_bits(price, first, law.quantile(Rational(draws->uniform()))));
  }
  return play;
}

}  // namespace brokerage
