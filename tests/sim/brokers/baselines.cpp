// Each baseline against a naive transcription of its definition.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <brokerage/sim/brokers/price_grid.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/numbers/rational.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

template <class Feedback>
auto start(const char* name, Count horizon, RandomSource& coins) {
  return std::get<BrokerFactory<Feedback>>(parse_broker(name).factory)({horizon, coins});
}

/// Skewed, and often on a price of the grid.
double lumpy_draw(RandomSource& random, double steps) {
  return std::round(std::pow(random.uniform(), 2) * steps) / steps;
}

}  // namespace

TEST_CASE("a grid has the ceiling of the root") {
  CHECK(PriceGrid::for_horizon(1, 3).size == 1);
  CHECK(PriceGrid::for_horizon(1000, 3).size == 10);
  CHECK(PriceGrid::for_horizon(1001, 3).size == 11);
  CHECK(PriceGrid::for_horizon(max_horizon, 2).size == 1'000'000);
}

TEST_CASE("grid-bandit follows MOSS") {
  constexpr Count horizon = 2000;
  constexpr int size = 13;
  RandomStream random({1, 0}, Channel::broker);
  const auto broker = start<TwoBits>("grid-bandit", horizon, random);
  std::vector<double> tries(size);
  std::vector<double> wins(size);
  std::vector<double> index(size, HUGE_VAL);
  for (Count t = 0; t < horizon; ++t) {
    const auto arm = std::max_element(index.begin(), index.end()) - index.begin();
    const double price = (static_cast<double>(arm) + 0.5) / size;
    REQUIRE(broker->post().value() == price);
    const double first = lumpy_draw(random, 97);
    const double second = lumpy_draw(random, 97);
    broker->observe(two_bits(price, first, second));
    wins[arm] += trades(price, first, second) ? 1 : 0;
    const double n = ++tries[arm];
    index[arm] = wins[arm] / n + std::sqrt(std::max(0.0, std::log(1.0 * horizon / size / n)) / n);
  }
}

TEST_CASE("grid-hedge draws from the exponential weights") {
  for (const Count horizon : {1, 2, 9, 25, 64, 2000}) {
    const double size = std::ceil(std::sqrt(horizon));
    RandomStream coins({1, 0}, Channel::broker);
    RandomStream same_coins = coins;
    RandomStream random({1, 1}, Channel::broker);
    const auto broker = start<Valuations>("grid-hedge", horizon, coins);
    std::vector<double> weights(static_cast<std::size_t>(size), 1);
    for (Count t = 0; t < horizon; ++t) {
      std::vector<double> sums;
      std::partial_sum(weights.begin(), weights.end(), std::back_inserter(sums));
      const auto drawn = std::upper_bound(sums.begin(), sums.end(), same_coins.uniform() * sums.back()) - sums.begin();
      REQUIRE(broker->post().value() == (static_cast<double>(drawn) + 0.5) / size);
      const Valuations seen = {lumpy_draw(random, 2 * size), lumpy_draw(random, 2 * size)};
      broker->observe(seen);
      for (std::size_t i = 0; i < weights.size(); ++i) {
        if (trades((static_cast<double>(i) + 0.5) / size, seen.first, seen.second)) {
          weights[i] *= std::exp(std::sqrt(8 * std::log(size) / static_cast<double>(horizon)));
        }
      }
    }
  }
}

// So that in a file, 170.02 is the mean of 170.01 and 170.03.
TEST_CASE("mean posts the midpoint of its first two valuations without rounding") {
  RandomStream random({1, 0}, Channel::broker);
  const auto broker = start<Valuations>("mean", 2, random);
  broker->observe({0.2, 0.1});
  CHECK(broker->post().ends() == std::pair(0.1, 0.2));
}

TEST_CASE("mean posts the exact mean, to two roundings") {
  RandomStream random({1, 0}, Channel::broker);
  const auto broker = start<Valuations>("mean", 5000, random);
  CHECK(broker->post().value() == 0.5);
  Rational sum = 0;
  for (Count t = 1; t <= 5000; ++t) {
    const Valuations seen = {lumpy_draw(random, 10), lumpy_draw(random, 10)};
    broker->observe(seen);
    sum += Rational(seen.first) + Rational(seen.second);
    REQUIRE_THAT(broker->post().value(), WithinRel(to_double(sum / (2 * t)), 0x1p-51));
  }
}

}  // namespace brokerage
