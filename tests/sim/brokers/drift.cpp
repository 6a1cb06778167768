// The brokers for drift, each against its definition, word for word.
#include <algorithm>
#include <bit>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/rules/track_rule.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

int winner_among_all_bets(const std::vector<Count>& sums) {
  const Count played = std::ssize(sums) - 1;
  for (const int sign : {-1, 1}) {
    for (Count k = 0; k < 8; ++k) {
      const Count scale = Count{1} << (2 * k);
      for (Count i = 0; i * scale < played; ++i) {
        const Count gain = (Count{2} << k) * sign * (sums.back() - sums[i * scale]) - (played - i * scale);
        if (gain >= 2 * (1 + bit_length(k) + bit_length(i)) * scale) return sign;
      }
    }
  }
  return 0;
}

/// The two central valuations of these rounds.
std::pair<double, double> centre_of(const std::vector<double>& values, Count from, Count to) {
  std::vector<double> sorted(values.begin() + 2 * from, values.begin() + 2 * to);
  std::sort(sorted.begin(), sorted.end());
  return {sorted[to - from - 1], sorted[to - from]};
}

std::pair<double, double> recent_by_definition(const std::vector<double>& values) {
  const Count t = std::ssize(values) / 2;
  const auto end = [&](Count size) { return t / size * size; };
  std::pair<double, double> best;
  double least = HUGE_VAL;
  for (Count size = 1; size <= t; size *= 2) {
    const auto centre = centre_of(values, end(size) - size, end(size));
    double score = -HUGE_VAL;
    for (Count part = 1; part <= size; part *= 2) {
      const Count excess = std::count_if(values.begin() + 2 * (end(part) - part), values.begin() + 2 * end(part),
                                         [&](double v) { return v <= (centre.first + centre.second) / 2; }) -
                           part;
      const auto n = static_cast<double>(part);
      score = std::max(score, (static_cast<double>(excess * excess) / n + 1 + std::log2(part) - std::log2(size)) / n);
    }
    if (score <= least) std::tie(least, best) = std::pair(score, centre);
  }
  return best;
}

}  // namespace

TEST_CASE("a test of track ends when one of all its bets first wins") {
  RandomStream random({23, 0}, Channel::shuffle);
  Count late = 0;
  for (int repeat = 0; repeat < 60; ++repeat) {
    const double later_cdf = 0.5 + (repeat % 2 == 0 ? 1 : -1) * std::pow(0.5, 1 + repeat % 5);
    TrackTest test;
    std::vector<Count> sums = {0};
    for (int answer = 0; answer == 0 && sums.size() < 900;) {
      const double cdf = std::ssize(sums) > 5 * Count{repeat} ? later_cdf : 0.5;
      const int x = static_cast<int>(random.uniform() <= cdf) + static_cast<int>(random.uniform() <= cdf) - 1;
      sums.push_back(sums.back() + x);
      answer = test.add(x);
      REQUIRE(answer == winner_among_all_bets(sums));
      late += static_cast<Count>(answer != 0 && sums.size() > 100);
    }
  }
  CHECK(late > 10);
}

TEST_CASE("recent and window post the medians of their definitions") {
  const double grain = GENERATE(0x1p-50, 0x1p-4);  // The second makes ties.
  RandomStream random({23, 1}, Channel::shuffle);
  const auto start = [&](const char* name) {
    return std::get<BrokerFactory<Valuations>>(parse_broker(name).factory)({600, random});
  };
  const auto recent = start("recent");
  const auto window = start("window:7");
  CHECK((recent->post().value() == 0.5 && window->post().value() == 0.5));
  std::vector<double> values;
  for (Count t = 1; t <= 600; ++t) {
    for (int i = 0; i < 2; ++i)
      values.push_back(grain * std::floor((random.uniform() + (t % 350 > 200 ? 0.7 : 0)) / 2 / grain));
    for (const auto* broker : {&recent, &window}) (*broker)->observe({values[2 * t - 2], values[2 * t - 1]});
    REQUIRE(recent->post().ends() == recent_by_definition(values));
    REQUIRE(window->post().ends() == centre_of(values, std::max<Count>(0, t - 7), t));
  }
}

TEST_CASE("nudge moves against both bits, and stays in the range") {
  RandomStream random({23, 2}, Channel::shuffle);
  const auto nudge = std::get<BrokerFactory<TwoBits>>(parse_broker("nudge:3/8").factory)({9, random});
  for (const auto& [bits, price] : std::vector<std::pair<TwoBits, double>>{
           {{true, false}, 0.5}, {{true, true}, 0.125}, {{true, true}, 0}, {{false, false}, 0.375}}) {
    nudge->observe(bits);
    CHECK(nudge->post().value() == price);
  }
  CHECK_REFUSED(parse_broker("window:0"), "W of window:W");
  CHECK_REFUSED(parse_broker("nudge:2"), "from 0 to 1");
}

// From an independent implementation. A true value fails one of these about once in 100,000 seeds.
TEST_CASE("the brokers for drift have the reference regrets at T = 10^4") {
  const std::string still = "uniform:0.1,0.6";
  const std::string switching = "switch(uniform:0.1,0.6; uniform:0.4,0.9; every=1000)";
  const std::string sliding = "slide(uniform:0.1,0.6; by=0.3)";
  const auto [broker, spec, regret, error] =
      GENERATE_COPY(table<std::string, std::string, double, double>({{"track", still, 19.0, 0.2},
                                                                     {"nudge:1/512", still, 21.3, 0.1},
                                                                     {"recent", still, 5.01, 0.09},
                                                                     {"track", switching, 237.2, 0.4},
                                                                     {"bracket", switching, 517, 2},
                                                                     {"nudge:0.011048543456", switching, 129.2, 0.2},
                                                                     {"recent", switching, 73.9, 0.4},
                                                                     {"window:32", switching, 139.8, 0.5},
                                                                     {"track", sliding, 64.9, 0.3},
                                                                     {"bracket", sliding, 71.7, 0.3},
                                                                     {"nudge:1/512", sliding, 21.8, 0.1},
                                                                     {"recent", sliding, 26.6, 0.3},
                                                                     {"window:362", sliding, 10.7, 0.2}}));
  CAPTURE(broker, spec);
  const auto setting = parse_setting(spec);
  const Estimate estimate = simulate({.broker = parse_broker(broker),
                                      .market = setting->laws().front(),
                                      .horizon = 10'000,
                                      .runs = 50,
                                      .setting = setting});
  CHECK_THAT(estimate.regret(), WithinAbs(regret, 5 * std::hypot(error, estimate.standard_error().value())));
}

}  // namespace brokerage
