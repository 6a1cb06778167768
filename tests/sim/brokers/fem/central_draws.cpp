#include <algorithm>

#include <brokerage/sim/brokers/fem/central_draws.hpp>
#include <brokerage/sim/engine/binomial.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("the central draws are those of the sorted sample, however often band and core are left") {
  Count regenerations = 0;
  for (const CentralDraws::Widths widths : {CentralDraws::Widths{}, {0.001, 0}, {0.3, 1}}) {
    for (std::uint64_t run = 0; run < 10; ++run) {
      CentralDraws central(
          {1, run}, [](double lower, double upper) { return lower + 10 * upper; }, widths);
      Draws draws({1, run});
      std::vector<double> sorted;
      for (Count k = 1; k < 2000; ++k) {
        for (const double draw : {draws[2 * k - 2], draws[2 * k - 1]})
          sorted.insert(std::upper_bound(sorted.begin(), sorted.end(), draw), draw);
        REQUIRE(central.lower() == sorted[k - 1]);
        REQUIRE(central.play(1) == sorted[k - 1] + 10 * sorted[k]);
      }
      regenerations += central.regenerations();
    }
  }
  CHECK(regenerations > 50);
}

TEST_CASE("rounds played in whole blocks lose what they do one by one") {
  const auto loss = [](double lower, double upper) { return lower + 10 * upper; };
  for (const CentralDraws::Widths widths : {CentralDraws::Widths{}, {0.3, 1}}) {
    CentralDraws blocks({1, 0}, loss, widths);
    CentralDraws singly({1, 0}, loss, widths);
    for (Count rounds = 1; rounds < 400; ++rounds) {
      double total = 0;
      for (Count i = 0; i < rounds; ++i) total += singly.play(1);
      REQUIRE_THAT(blocks.play(rounds), WithinRel(total, 1e-13));
      REQUIRE(blocks.lower() == singly.lower());
    }
  }
}

// Five standard errors: a false alarm has a chance of about 1e-6 a comparison.
TEST_CASE("binomial draws have the right mean and variance at every size") {
  constexpr int draws = 40'000;
  RandomStream random({1, 0}, Channel::fast_path);
  for (const Count trials : {Count{5}, Count{9}, Count{60}, Count{10'000}, Count{2'000'000'000'000}}) {
    for (const double p : {0.1, 0.5, 0.8}) {
      const double mean = static_cast<double>(trials) * p;
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < draws; ++i) {
        const double z = (static_cast<double>(draw_binomial(random, trials, p)) - mean) / std::sqrt(mean * (1 - p));
        sum += z;
        squares += z * z;
      }
      CAPTURE(trials, p);
      CHECK_THAT(sum / draws, WithinAbs(0, 5 / std::sqrt(draws)));
      const double excess_kurtosis = (1 - 6 * p * (1 - p)) / (mean * (1 - p));
      CHECK_THAT(squares / draws, WithinAbs(1, 5 * std::sqrt((2 + excess_kurtosis) / draws)));
    }
  }
}

}  // namespace brokerage
