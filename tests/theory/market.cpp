#include <algorithm>

#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

#include "support/catch.hpp"

namespace brokerage {

// The cdfs are typed in from their definitions. By the DKW inequality each raises a false alarm with chance 1e-6.
TEST_CASE("each sampler fits its law") {
  const auto ramp = [](double x, double low, double high) { return std::clamp((x - low) / (high - low), 0.0, 1.0); };
  const auto step = [](double x, double at) { return x >= at ? 1.0 : 0.0; };
  const std::vector<std::pair<const char*, std::function<double(double)>>> laws = {
      {"uniform", [](double x) { return x; }},
      {"uniform:0.2,0.7", [&](double x) { return ramp(x, 0.2, 0.7); }},
      {"beta:2,5", [](double x) { return 1 - std::pow(1 - x, 5) * (1 + 5 * x); }},
      {"beta:1/2,1/2", [](double x) { return std::asin(std::sqrt(x)) / std::asin(1.0); }},
      {"tilt:0.3", [](double x) { return x <= 0.125 ? 0.6 * x : std::max(x - 0.05, 1.4 * x - 0.4); }},
      {"needle:10,700", [&](double x) { return ramp(x, 699.0 / 1024, 700.0 / 1024); }},
      {"four-atoms:1/4",
       [&](double x) { return (3 + 4 * step(x, 1.0 / 3) + 4 * step(x, 2.0 / 3) + 5 * step(x, 1)) / 16; }},
      {"atoms:0.9=0.7,0.1=0.3", [&](double x) { return 0.3 * step(x, 0.1) + 0.7 * step(x, 0.9); }},
      {"0.55*uniform:0,1/2+0.45*atoms:0.8=1", [&](double x) { return 0.55 * ramp(x, 0, 0.5) + 0.45 * step(x, 0.8); }},
      {"0.5*beta:3,1+0.5*atoms:0.5=1", [&](double x) { return (x * x * x + step(x, 0.5)) / 2; }},
      {"0.3*beta:0.05,1+0.3*beta:2,1+0.4*uniform:0.5,1",
       [&](double x) { return 0.3 * std::pow(x, 0.05) + 0.3 * x * x + 0.4 * ramp(x, 0.5, 1); }},
  };
  constexpr int size = 40'000;
  for (const auto& [spec, cdf] : laws) {
    const Market market = parse_market(spec);
    Draws draws({1, 0});
    std::vector<double> sample(size);
    for (int i = 0; i < size; ++i) sample[i] = market.quantile(draws[i]);
    std::sort(sample.begin(), sample.end());
    double distance = 0;
    for (const double x : sample) {
      const auto [below, at_most] = std::equal_range(sample.begin(), sample.end(), x);
      const double cdf_before = x > 0 ? cdf(std::nextafter(x, 0.0)) : 0;
      distance = std::max({distance, std::abs(static_cast<double>(at_most - sample.begin()) / size - cdf(x)),
                           std::abs(static_cast<double>(below - sample.begin()) / size - cdf_before)});
    }
    CAPTURE(spec);
    CHECK(distance < std::sqrt(std::log(2 / 1e-6) / (2 * size)));
  }
}

TEST_CASE("quotes in doubles agree with the exact law") {
  for (const char* spec :
       {"tilt:0.3", "beta:2,5", "four-atoms:1/8", "0.5*uniform:0.1,0.6+0.3*beta:2,2+0.2*atoms:0.6=1"}) {
    const Market market = parse_market(spec);
    const Distribution& law = market.distribution();
    for (int i = 0; i <= 60; ++i) {
      CAPTURE(spec, i);
      const Quote quote = market.quote(i / 60.0);
      CHECK_THAT(quote.cdf, WithinAbs(to_double(law.cdf(fraction(i, 60))), 1e-14));
      CHECK_THAT(quote.loss, WithinAbs(to_double(law.best_reward() - law.reward(fraction(i, 60))), 1e-14));
    }
  }
}

TEST_CASE("rounding does not decide whether a midpoint hits an atom") {
  const Market market = parse_market("atoms:0.1=0.1,0.15=0.8,0.2=0.1");
  REQUIRE((0.1 + 0.2) / 2 != 0.15);
  CHECK(market.quote(Price::midpoint(0.1, 0.2)).loss == 0);
  CHECK(parse_market("atoms:0=0.1,0.50000000000000000001=0.8,1=0.1").quote(Price::midpoint(0, 1)).cdf == 0.1);
}

}  // namespace brokerage
