// The broker `ticks` against a median search, on a law that suits it and on two that do not.
#include <array>
#include <cmath>

#include <boost/math/distributions/lognormal.hpp>

#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/sim/registry.hpp>

namespace brokerage {
namespace {

constexpr PriceRange range_in_dollars = {0, 1000};

/// The market of 400 evenly spaced quantiles. The function is also told the quantile's number.
template <class Quantile>
Market market_of_quantiles(const char* name, const Quantile& quantile) {
  constexpr int count = 400;
  std::vector<double> values;
  values.reserve(count);
  for (int i = 0; i < count; ++i) values.push_back(quantile((i + 0.5) / count, i));
  return empirical_market(values, range_in_dollars, name);
}

std::vector<Market> markets_on_ticks() {
  const auto heaped = [](double u, int i) {
    const double unit = std::array{1, 10, 50, 50}.at(i % 4);
    return unit * std::round(quantile(boost::math::lognormal(std::log(260), 0.4), u) / unit);
  };
  const auto hidden = [](double u, int i) { return i % 5 == 0 ? 363.63 : std::round(100'000 * u) / 100; };
  return {market_of_quantiles("heaps on round prices", heaped), market_of_quantiles("one heap, on 363.63", hidden),
          parse_market("beta:2,1")};
}

}  // namespace

OutputFiles ticks_data(const Lab& lab) {
  struct Player {
    const char* label;
    const char* broker;
    std::optional<Rational> tick;
    Count horizon;
    Count runs;
  };
  Csv csv(with_band_columns({"broker", "market", "horizon", "runs"}));
  const Rational cent = fraction(1, 100);
  const std::vector<Player> players = {{"ticks", "ticks", cent, 1'000'000, 60},
                                       {"backtrack", "backtrack", {}, 1'000'000, 40},
                                       {"backtrack, rounded to ticks", "backtrack", cent, 100'000, 40}};
  for (const Market& market : markets_on_ticks()) {
    for (const auto& [label, broker, tick, horizon, runs] : players) {
      Experiment experiment = {parse_broker(broker), market, horizon, runs, lab.seed};
      experiment.units = std::make_shared<const Units>(range_in_dollars.low, range_in_dollars.high, tick);
      const Estimate estimate = lab.run({experiment}).front();
      for (const auto& point : estimate.curve) {
        if (point.round >= 100) csv.add(with_band({label, market.name(), point.round, runs}, point, runs));
      }
    }
  }
  return {{"data/ticks.csv", csv.text()}};
}

}  // namespace brokerage
