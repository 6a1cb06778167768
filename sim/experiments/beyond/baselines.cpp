// All brokers side by side, the two objectives, and the market on which FEM fails.
#include <set>

#include <brokerage/sim/experiments/beyond/beyond.hpp>
#include <brokerage/sim/experiments/figure_data/detail/regret_table.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/markets/gain_from_trade.hpp>

namespace brokerage {
namespace {

constexpr const char* skewed_market = "0.75*uniform:0,1/4+0.25*uniform";

/// The chance of a trade and the expected gain from trade at a price, each as a share of its maximum.
std::array<double, 2> shares_of_the_best(const Market& market, double price) {
  return {1 - market.quote(price).loss / market.best_reward(),
          expected_gain_from_trade(market, price) / expected_gain_from_trade(market, mean_valuation(market))};
}

/// The mean shares of the price that a broker posts in each of the rounds.
std::vector<std::array<double, 2>> learnt_shares(const Lab& lab, const char* name, const Market& market,
                                                 const std::vector<Count>& rounds, Count runs) {
  const auto make = std::get<BrokerFactory<Valuations>>(parse_broker(name).factory);
  std::vector<std::array<double, 2>> means(rounds.size());
  for (Count run = 0; run < runs; ++run) {
    const RunKey key = {lab.seed, static_cast<std::uint64_t>(run)};
    RandomStream coins(key, Channel::broker);
    Draws draws(key);
    const auto broker = make({rounds.back(), coins});
    Count played = 0;
    for (std::size_t i = 0; i < rounds.size(); ++i) {
      for (; played + 1 < rounds[i]; ++played)
        broker->observe({market.quantile(draws[2 * played]), market.quantile(draws[2 * played + 1])});
      const auto shares = shares_of_the_best(market, broker->post().value());
      for (std::size_t j = 0; j < 2; ++j) means[i].at(j) += shares.at(j) / static_cast<double>(runs);
    }
  }
  return means;
}

}  // namespace

OutputFiles all_brokers_data(const Lab& lab) {
  constexpr Count runs = 32;
  std::vector<RowToMeasure> full;
  std::vector<RowToMeasure> two_bit;
  for (const auto& broker : one_of_each_broker()) {
    auto& rows = broker.has_full_feedback() ? full : two_bit;
    for (const char* market : {skewed_market, "uniform:0.61,0.63"}) {
      for (const Count horizon : {10, 30, 100, 300, 1000, 3000, 10'000, 30'000, 100'000}) {
        if (broker.traits.round_cost * static_cast<double>(horizon) > 100'000) break;  // A slow broker stops sooner.
        rows.push_back({{broker.name, market, horizon, runs}, lab.experiment(broker.name, market, horizon, runs)});
      }
    }
  }
  const std::vector<CsvField> header = {"broker", "market", "horizon", "runs"};
  return {{"data/brokers_full.csv", regret_table(lab, header, full)},
          {"data/brokers_two_bit.csv", regret_table(lab, header, two_bit)}};
}

OutputFiles gain_from_trade_data(const Lab& lab) {
  const Market market = parse_market(skewed_market);
  const double mean = mean_valuation(market);
  std::set<double> prices = {market.best_price(), mean};
  for (int step = 0; step <= 200; ++step) prices.insert(step / 400.0);
  Csv by_price({"market", "price", "is", "volume", "gain"});
  for (const double price : prices) {
    const auto [volume, gain] = shares_of_the_best(market, price);
    const char* other = price == mean ? "mean" : "";
    by_price.add({market.name(), price, price == market.best_price() ? "median" : other, volume, gain});
  }
  constexpr Count runs = 400;
  const auto rounds = log_spaced_rounds(1000);
  Csv by_round({"broker", "runs", "round", "volume", "gain"});
  for (const char* broker : {"fem", "mean"}) {
    const auto shares = learnt_shares(lab, broker, market, rounds, runs);
    for (std::size_t i = 0; i < rounds.size(); ++i) by_round.add({broker, runs, rounds[i], shares[i][0], shares[i][1]});
  }
  return {{"data/gain_from_trade_prices.csv", by_price.text()}, {"data/gain_from_trade_rounds.csv", by_round.text()}};
}

OutputFiles fem_failure_data(const Lab& lab) {
  constexpr Count runs = 100;
  Csv csv(with_band_columns({"broker", "market", "horizon", "runs"}));
  for (const char* broker : {"fem", "fepsi"}) {
    const Experiment experiment = lab.experiment(broker, "0.55*uniform:0,1/2+0.45*atoms:0.8=1", 100'000, runs);
    const Estimate estimate = lab.run({experiment}).front();
    for (const auto& point : estimate.curve)
      csv.add(with_band({broker, experiment.market.name(), point.round, runs}, point, runs));
  }
  return {{"data/fem_failure.csv", csv.text()}};
}

}  // namespace brokerage
