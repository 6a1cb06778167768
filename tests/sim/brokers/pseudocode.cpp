// Each broker against a naive transcription of the paper's pseudocode.
#include <algorithm>

#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/numbers/rational.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

using History = std::vector<double>;

double naive_fem(History seen) {
  std::sort(seen.begin(), seen.end());
  return (seen[seen.size() / 2 - 1] + seen[seen.size() / 2]) / 2;
}

/// The lowest maximiser among the samples, the points between them and the ends of [0, 1].
double naive_argmax(History seen, const std::function<Count(Count below, Count at, Count above)>& score) {
  std::sort(seen.begin(), seen.end());
  History prices = {0};
  for (const double v : seen) prices.insert(prices.end(), {(prices.back() + v) / 2, v});
  prices.push_back(1);
  const auto score_of = [&](double p) {
    const auto [first, last] = std::equal_range(seen.begin(), seen.end(), p);
    return score(first - seen.begin(), last - first, seen.end() - last);
  };
  return *std::max_element(prices.begin(), prices.end(), [&](double p, double q) { return score_of(p) < score_of(q); });
}

double naive_fepsi(const History& seen) {
  // The ordered pairs of samples that would trade.
  return naive_argmax(
      seen, [](Count below, Count at, Count above) { return 2 * below * above + 2 * at * (below + above) + at * at; });
}

double naive_fepsi_printed(const History& seen) {
  return naive_argmax(seen,
                      [](Count below, Count at, Count above) { return 2 * (below + at) * above + (below + at) * at; });
}

void compare_with(const char* name, const std::function<double(const History&)>& naive) {
  // From a few values, where scores tie often, to nearly none repeated. The skew moves the best value off the median.
  for (const double levels : {2.0, 3.0, 7.0, 60.0, 700.0, 1e9}) {
    for (std::uint64_t run = 0; run < 6; ++run) {
      RandomStream random({1, run}, Channel::broker);
      const auto draw = [&] {
        if (run % 3 == 2 && random.uniform() < 0.06 * static_cast<double>(run)) return run == 2 ? 0.125 : 0.875;
        return std::floor(std::pow(random.uniform(), 1 + run % 2) * levels) / (levels - 1);
      };
      const auto broker = std::get<BrokerFactory<Valuations>>(parse_broker(name).factory)({400, random});
      History seen;
      for (int t = 1; t <= (run < 3 ? 400 : 60); ++t) {
        CAPTURE(levels, run, t);
        REQUIRE(broker->post().value() == (t == 1 ? 0.5 : naive(seen)));
        const Valuations next = {draw(), draw()};
        broker->observe(next);
        seen.insert(seen.end(), {next.first, next.second});
      }
    }
  }
}

}  // namespace

TEST_CASE("fem follows Algorithm 1") { compare_with("fem", naive_fem); }

TEST_CASE("fepsi follows the corrected Algorithm 3") { compare_with("fepsi", naive_fepsi); }

TEST_CASE("fepsi-printed follows Algorithm 3 as printed") { compare_with("fepsi-printed", naive_fepsi_printed); }

TEST_CASE("mbs follows Algorithm 2") {
  for (const char* spec : {"beta:2,1", "needle:20,12345", "atoms:1/2=1", "four-atoms:1/4", "tilt:0"}) {
    for (const Count horizon : {1, 2, 3, 50, 5000}) {
      const Market market = parse_market(spec);
      RandomStream random({1, 0}, Channel::broker);
      const auto broker = std::get<BrokerFactory<TwoBits>>(parse_broker("mbs").factory)({horizon, random});
      const double delta = 2 / std::pow(horizon, 3);
      Rational q = fraction(1, 2);
      Count tau = 1;
      double s = 0;
      double y = 0;
      for (Count t = 1; t <= horizon; ++t) {
        CAPTURE(spec, horizon, t);
        REQUIRE(broker->post().exact()->value == q);
        const TwoBits bits = {market.quantile(random.uniform()) <= q, market.quantile(random.uniform()) <= q};
        broker->observe(bits);
        s += 2;
        y += (bits.first ? 1 : 0) + (bits.second ? 1 : 0);
        const double radius = std::sqrt(std::log(2 / delta) / (2 * s));
        if (y / s + radius < 0.5 || y / s - radius > 0.5) {
          q += (y / s < 0.5 ? 1 : -1) * power_of_two(-(tau + 1));
          ++tau;
          s = y = 0;
        }
      }
    }
  }
}

}  // namespace brokerage
