// cross and zoom, each against a twin that follows its description word for word.
#include <map>

#include <brokerage/sim/brokers/cross.hpp>
#include <brokerage/sim/brokers/zoom.hpp>
#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/ticks.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

const std::vector<std::pair<const char*, const char*>> sellers_and_buyers = {
    {"uniform:0.1,0.6", "uniform:0.3,1"},
    {"0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7", "0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9"},
    {"atoms:0=1/4,0.3=1/4,0.7=1/2", "atoms:0.3=1/2,0.7=1/4,1=1/4"},
    {"uniform:0.6,1", "uniform:0,0.5"}};

/// The lowest of the prices with the most sellers times buyers.
double most_crossed(std::vector<double> prices, const std::vector<Valuations>& seen) {
  std::sort(prices.begin(), prices.end());
  std::pair<Count, double> best = {-1, 0};
  for (const double price : prices) {
    const Count product = std::count_if(seen.begin(), seen.end(), [&](Valuations v) { return v.first <= price; }) *
                          std::count_if(seen.begin(), seen.end(), [&](Valuations v) { return v.second >= price; });
    if (product > best.first) best = {product, price};
  }
  return best.second;
}

/// A list that is scanned at each step, and bounds by bisection.
class LiteralZoom {
 public:
  LiteralZoom(Count horizon, Count last_tick) : horizon_(static_cast<double>(horizon)), last_tick_(last_tick) {}

  /// A price, and for how many rounds it is posted.
  std::pair<Rational, Count> next() {
    for (;;) {
      const auto index = [&](const auto& ends) { return prices_[ends.second].upper_f * prices_[ends.first].upper_h; };
      const auto top =
          std::max_element(list_.begin(), list_.end(), [&](auto& x, auto& y) { return index(x) < index(y); });
      const auto [a, b] = *top;
      const Rational p = prices_[b].n < prices_[a].n ? b : a;
      const double n = prices_[p].n;
      const auto phi = [&](const Rational& x) { return (prices_[x].f - prices_[x].h) / prices_[x].n; };
      const auto k = static_cast<double>(prices_.size());
      if (n == 0 || phi(b) - phi(a) <= std::sqrt(std::min(k, 9 * std::log(horizon_)) / n))
        return {p, std::max<Count>(1, static_cast<Count>(n))};
      Rational middle = (a + b) / 2;
      if (last_tick_ > 0) middle = Rational(floor_of(middle * last_tick_)) / last_tick_;
      prices_[middle];
      *top = {middle == a ? b : middle, b};
      list_.insert(top, {a, middle});
    }
  }

  void record(const Rational& price, Count rounds, Count sellers, Count buyers) {
    Counts& counts = prices_[price];
    counts.n += static_cast<double>(rounds);
    counts.f += static_cast<double>(sellers);
    counts.h += static_cast<double>(buyers);
    counts.upper_f = upper(counts.f / counts.n, counts.n);
    counts.upper_h = upper(counts.h / counts.n, counts.n);
  }

 private:
  struct Counts {
    double n = 0;
    double f = 0;
    double h = 0;
    double upper_f = 1;
    double upper_h = 1;
  };

  [[nodiscard]] double upper(double x, double n) const {
    const auto term = [](double p, double q) { return p == 0 ? 0 : p * std::log(p / q); };
    double low = x;
    double high = 1;
    for (int i = 0; i < 60; ++i) {
      const double q = (low + high) / 2;
      (n * (term(x, q) + term(1 - x, 1 - q)) <= std::log(horizon_ / n) ? low : high) = q;
    }
    return low;
  }

  double horizon_;
  Count last_tick_;
  std::map<Rational, Counts> prices_ = {{0, {}}, {1, {}}};
  std::vector<std::pair<Rational, Rational>> list_ = {{0, 1}};
};

}  // namespace

TEST_CASE("cross posts the prices of its description, and on ticks the best tick so far") {
  const Ticks ticks(0, 1, fraction(1, 10));
  const bool on_ticks = GENERATE(false, true);
  RandomStream random({24, 2}, Channel::shuffle);
  for (const auto& [seller_spec, buyer_spec] : sellers_and_buyers) {
    const Market seller = parse_market(seller_spec);
    const Market buyer = parse_market(buyer_spec);
    Cross cross({300, random, on_ticks ? &ticks : nullptr, TradeRule::fixed_roles});
    std::vector<Valuations> seen;
    std::vector<double> candidates;
    double price = 0.5;
    for (Count n = 1, move = 1; n <= 300; ++n) {
      CAPTURE(on_ticks, seller_spec, n);
      REQUIRE(cross.post().value() == price);
      seen.push_back({seller.quantile(random.uniform()), buyer.quantile(random.uniform())});
      candidates.push_back(on_ticks ? ticks.value(ticks.at_or_above(seen.back().first)) : seen.back().first);
      cross.observe(seen.back());
      if (n != move) continue;
      price = most_crossed(candidates, seen);
      move = n + static_cast<Count>(std::ceil(static_cast<double>(n) / 32));
    }
  }
}

TEST_CASE("zoom posts the prices of its description, with and without ticks") {
  constexpr Count horizon = 20'000;
  const Count last_tick = GENERATE(0, 1, 10, 1000);
  const Ticks ticks(0, 1, fraction(1, std::max<Count>(last_tick, 1)));
  RandomStream random({24, 3}, Channel::shuffle);
  for (const auto& [seller_spec, buyer_spec] : sellers_and_buyers) {
    const Market seller = parse_market(seller_spec);
    const Market buyer = parse_market(buyer_spec);
    Zoom zoom({horizon, random, last_tick > 0 ? &ticks : nullptr, TradeRule::fixed_roles});
    LiteralZoom twin(horizon, last_tick);
    for (Count played = 0; played < horizon;) {
      CAPTURE(last_tick, seller_spec, played);
      const auto [price, rounds] = twin.next();
      REQUIRE(rational_of(zoom.post()) == price);
      REQUIRE(zoom.rounds_held() == rounds);
      const double posted = to_double(price);
      Count sellers = 0;
      Count buyers = 0;
      for (Count t = 0; t < rounds; ++t) {
        const bool sells = seller.quantile(random.uniform()) <= posted;
        const bool buys = buyer.quantile(random.uniform()) >= posted;
        zoom.observe({sells, !buys});
        sellers += static_cast<Count>(sells);
        buyers += static_cast<Count>(buys);
      }
      twin.record(price, rounds, sellers, buyers);
      played += rounds;
    }
  }
}

TEST_CASE("zoom finds the one tick on which a seller and a buyer meet") {
  const Ticks ticks(0, 1, fraction(1, 100));
  RandomStream unused({24, 4}, Channel::broker);
  Zoom zoom({10'000, unused, &ticks, TradeRule::fixed_roles});
  std::vector<Count> posted;
  while (posted.size() < 10'000) {
    posted.push_back(ticks.at_or_below(zoom.post()));
    zoom.observe({37 <= posted.back(), 37 < posted.back()});
  }
  CHECK(std::vector(posted.begin(), posted.begin() + 12) ==
        std::vector<Count>{0, 100, 50, 25, 25, 50, 37, 37, 25, 25, 37, 37});
  CHECK(std::count(posted.begin(), posted.end(), 37) == 10'000 - 60);
  CHECK_FALSE(zoom.is_probing());
}

}  // namespace brokerage
