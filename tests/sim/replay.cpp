#include <algorithm>
#include <cmath>

#include <brokerage/sim/brokers/mbs.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/replay/replay.hpp>
#include <brokerage/theory/messages/text.hpp>

#include "support/catch.hpp"
#include "support/fitting_terms.hpp"

namespace brokerage {
namespace {

using Exact = std::vector<Rational>;

Count trades_at(const Rational& price, const Exact& values) {
  Count made = 0;
  for (std::size_t i = 0; i + 1 < values.size(); i += 2)
    made += static_cast<Count>(trades(price, values[i], values[i + 1]));
  return made;
}

Rational lowest_best(Exact candidates, const std::function<Count(const Rational&)>& score) {
  std::sort(candidates.begin(), candidates.end());
  return *std::max_element(candidates.begin(), candidates.end(),
                           [&](const auto& a, const auto& b) { return score(a) < score(b); });
}

/// The prices of rounds 1 to T + 1, from the definitions, in the file's units.
Exact exact_prices(const std::string& broker, const Exact& values) {
  const Rational low = *std::min_element(values.begin(), values.end());
  const Rational width = *std::max_element(values.begin(), values.end()) - low;
  RandomStream coins({1, 0}, Channel::broker);
  Mbs mbs({std::ssize(values) / 2, coins});
  Exact prices = {low + width / 2};
  for (Count n = 2; n <= std::ssize(values); n += 2) {
    Exact seen(values.begin(), values.begin() + n);
    mbs.observe(two_bits(prices.back(), seen[n - 2], seen[n - 1]));
    std::sort(seen.begin(), seen.end());
    const auto pairs_that_trade = [&](const Rational& p) {
      const Count below = std::lower_bound(seen.begin(), seen.end(), p) - seen.begin();
      const Count above = seen.end() - std::upper_bound(seen.begin(), seen.end(), p);
      return n * n - below * below - above * above;
    };
    if (broker == "fem") prices.push_back((seen[n / 2 - 1] + seen[n / 2]) / 2);
    if (broker == "fepsi") prices.push_back(lowest_best(seen, pairs_that_trade));
    if (broker == "mbs") prices.push_back(low + width * rational_of(mbs.post()));
  }
  return prices;
}

Replay replay_fem(const std::vector<double>& values, const ReplayOptions& options = {}) {
  return replay(values, {parse_broker("fem")}, options);
}

}  // namespace

TEST_CASE("replay: every price and trade is that of exact arithmetic") {
  RandomStream random({1, 0}, Channel::shuffle);
  for (int table = 0; table < 60; ++table) {
    Exact exact;
    std::vector<double> values;
    for (std::uint64_t i = 0; i < 60; ++i) {
      const auto cents = static_cast<Count>(i < 2 ? 16 * i : std::min(random() % 17, random() % (1 + table % 17)));
      exact.push_back(fraction((table % 2 == 0 ? 17'001 : -4) + cents, 100));
      values.push_back(to_double(exact.back()));
    }
    for (const char* broker : {"fem", "fepsi", "mbs"}) {
      CAPTURE(table, broker);
      const Exact prices = exact_prices(broker, exact);
      Count made = 0;
      const auto compare = [&](const ReplayedRound& round) {
        const Count t = round.round - 1;
        CHECK(round.price == to_double(prices[t]));
        made += static_cast<Count>(trades(prices[t], exact[2 * t], exact[2 * t + 1]));
      };
      const Replay result = replay(values, {parse_broker(broker)}, {.trace = compare});
      CHECK(result.scores.at(0).trades == made);
      CHECK(result.scores.at(0).next_price == to_double(prices.back()));
      const Rational best = lowest_best(exact, [&](const Rational& p) { return trades_at(p, exact); });
      CHECK(result.best_price == to_double(best));
      CHECK(result.best_trades == trades_at(best, exact));
    }
  }
}

TEST_CASE("replay: rounding decides no tie, and makes none") {
  CHECK(replay_fem({170.01, 170.03, 170.02, 170.02}, {PriceRange{0, 700}}).scores.at(0).trades == 1);
  CHECK(replay_fem({0.1, 0.2, 0.15, 0.15}).scores.at(0).trades == 1);
  CHECK(replay_fem({0.1, 0.2, 0.15000000000000002, 0.7}).scores.at(0).trades == 0);
  CHECK(replay_fem({0.5000000000000001, 0.6}).scores.at(0).trades == 0);
  CHECK(replay_fem({1e-20, 3e-20, 2e-20, 2e-20, 3e-20, 3e-20}, {PriceRange{-1, 7}}).scores.at(0).trades == 1);
  CHECK(replay({1, 1}, {parse_broker("fixed:1/3")}, {PriceRange{0, 3}}).scores.at(0).trades == 1);
}

TEST_CASE("replay: the range, an odd value and too few") {
  CHECK(replay_fem({0.2, 0.3}).range.high == 1);
  const Replay odd = replay_fem({2, 4, 9});
  CHECK((odd.rounds == 1 && odd.left_out == 9 && odd.range.low == 2 && odd.range.high == 4));
  CHECK_REFUSED(replay_fem({5}), "two for a round");
  CHECK_REFUSED(replay_fem({1, 3}, {PriceRange{0, 2}}), "the value 3");
  CHECK_REFUSED(replay_fem({0.5, std::nan("")}), "nan");
}

TEST_CASE("contract: a broker replays a file, also one of a single value") {
  for (const auto& broker : registered_brokers()) {
    CAPTURE(broker.name);
    const ReplayOptions options = {.tick = tick_for(broker), .rule = rule_for(broker)};
    ReplayOptions one_price = options;
    one_price.range = PriceRange{0.4, 0.4};
    const Replay::Score same = replay(std::vector<double>(40, 0.4), {broker}, one_price).scores.at(0);
    CHECK((same.trades == 20 && same.next_price == 0.4));
    const Replay::Score wide = replay({-2, 9, 9, -2, -2, 9}, {broker}, options).scores.at(0);
    CHECK((wide.trades == (broker.traits.needs_roles ? 2 : 3) && wide.next_price >= -2 && wide.next_price <= 9));
  }
  for (const auto& score : replay(std::vector<double>(40, 7.5), one_of_each_broker()).scores)
    CHECK((score.trades == 20 && score.next_price == 7.5));
}

TEST_CASE("replay: cautions name ties and dependence, and only those") {
  RandomStream random({1, 0}, Channel::broker);
  std::vector<double> values(2000);
  for (double& value : values) value = random.uniform();
  CHECK(replay_fem(values).cautions.empty());  // A false alarm needs 4.5 standard errors: a chance of 2e-5.
  std::sort(values.begin(), values.end());
  CHECK(contains(join(replay_fem(values).cautions, ""), "--shuffle"));
  CHECK(replay_fem(values, {.shuffle = 1}).cautions.empty());
  for (double& value : values) value = std::round(10 * value);
  CHECK(contains(join(replay_fem(values, {.shuffle = 1}).cautions, ""), "fepsi"));
}

}  // namespace brokerage
