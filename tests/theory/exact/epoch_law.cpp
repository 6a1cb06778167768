#include <cmath>
#include <map>

#include <brokerage/theory/exact/mbs_epochs.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// Binomial(n, 1/2), shifted and scaled.
Masses fair_coins(Count n, Count first, double scale) {
  Masses masses = {first};
  for (Count k = 0; k <= n; ++k)
    masses.values.push_back(scale * to_double(binomial_coefficient(n, k) * power_of_two(-n)));
  return masses;
}

}  // namespace

TEST_CASE("two binomials convolve to a third, at any size and scale, and what is cut off is counted") {
  for (const Count n : {0, 3, 70, 300}) {
    for (const double scale : {1.0, 1e-12}) {
      CAPTURE(n, scale);
      double dropped = 0;
      const Masses sum = convolve(fair_coins(n, 5, scale), fair_coins(n + 1, 2, 1), 1000, dropped);
      const Masses expected = fair_coins(2 * n + 1, 7, scale);
      for (Count k = expected.first; k < expected.end(); ++k) {
        const double value = sum.first <= k && k < sum.end() ? sum.values[k - sum.first] : 0;
        REQUIRE_THAT(value, WithinAbs(expected.values[k - 7], 1e-15 * scale));
      }
      CHECK((dropped > 0) == (n > 3));
      CHECK((dropped >= 0 && dropped < 1e-13 * scale && sum.end() <= expected.end()));
    }
  }
}

TEST_CASE("convolve keeps to the numbers below its end") {
  double dropped = 0;
  CHECK(convolve({1, {0.5, 0.5}}, {2, {0.25, 0.75}}, 5, dropped).values == std::vector{0.125, 0.5});
  CHECK(convolve({1, {1}}, {4, {1}}, 5, dropped).values.empty());
  CHECK(convolve({1, {1}}, {9, {1}}, 5, dropped).values.empty());
  CHECK(convolve({1, {}}, {1, {1}}, 5, dropped).values.empty());
  CHECK(convolve({1, {1}}, {1, {}}, 5, dropped).values.empty());
  CHECK(dropped == 0);
  CHECK(Masses().end() == 0);
}

TEST_CASE("each negligible tail of an epoch's law is counted") {
  EpochLaw law = {{3, {1e-30, 0.5, 2e-30}}, {1, {4e-30, 0.25, 0, 0.25, 8e-30}}, {}, 16e-30};
  law.drop_negligible_tails();
  CHECK((law.up.first == 4 && law.up.end() == 5 && law.down.first == 2 && law.down.end() == 5));
  CHECK_THAT(law.dropped, WithinRel(31e-30, 1e-14));
}

// The gambler's ruin between -4 and 3, for a walk that rises with chance 0.36 and falls with 0.16.
TEST_CASE("an epoch with level borders is a gambler's ruin") {
  const std::map<Count, Count> borders = {{1, 2}, {-1, 3}};
  const EpochLaw law = epoch_law([&](Count sign, Count /*rounds*/) { return borders.at(sign); }, 0.6, 5000);
  const double top = (1 - std::pow(4.0 / 9, 4)) / (1 - std::pow(4.0 / 9, 7));
  CHECK_THAT(law.down.total(), WithinAbs(top, 1e-14));
  CHECK_THAT(law.up.total(), WithinAbs(1 - top, 1e-14));
  CHECK_THAT(law.mean_length.back(), WithinAbs((7 * top - 4) / 0.2, 1e-11));
  CHECK((law.down.first == 3 && law.up.first == 4));
  CHECK((law.dropped > 0 && law.dropped < 1e-25));
  CHECK(law.mean_length.size() < 1000);
}

TEST_CASE("the fair walk, reweighted, gives each epoch the law of its own walk") {
  const auto at = [](const Masses& masses, Count r) {
    return masses.first <= r && r < masses.end() ? masses.values[r - masses.first] : 0;
  };
  for (const Count horizon : {1, 3, 1000}) {
    const MbsRule rule(horizon);
    MbsEpochs epochs(rule);
    for (const auto& [cdf, rounds] : {std::pair{0.48, 700}, {0.56, 12'000}, {0.5, 300}, {0.45, 1}, {1.0, 50}}) {
      CAPTURE(horizon, cdf);
      const EpochLaw shared = epochs.law(cdf, rounds);
      const EpochLaw own = epoch_law(rule, cdf, rounds);
      for (Count r = 1; r <= rounds; ++r) {
        if (std::abs(at(shared.up, r) - at(own.up, r)) > 1e-11 * at(own.up, r) + 1e-24 ||
            std::abs(at(shared.down, r) - at(own.down, r)) > 1e-11 * at(own.down, r) + 1e-24)
          FAIL("in round " << r);
      }
      CHECK_THAT(shared.mean_length.back(), WithinAbs(own.mean_length.back(), 1e-8));
      CHECK((shared.dropped >= 0 && shared.dropped < 1e-22));
    }
  }
}

// By Python's math module, from the formula in the header.
TEST_CASE("leaving a median is negligible only at long horizons") {
  CHECK_THAT(negligible_escape(MbsRule(1'000'000), 0.5, 1'000'000).value(), WithinRel(3.1989855406e-15, 1e-9));
  CHECK_FALSE(negligible_escape(MbsRule(100'000), 0.5, 100'000));
  CHECK_FALSE(negligible_escape(MbsRule(1'000'000), 0.51, 1'000'000));
}

}  // namespace brokerage
