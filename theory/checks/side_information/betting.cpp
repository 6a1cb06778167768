// Steps 1 and 2: the bets cancel, so no expert grows rich, though a good one gains whenever the broker loses.
#include <array>
#include <cmath>

#include <brokerage/theory/checks/side_information/parts.hpp>

namespace brokerage::feature_checks {
namespace {

struct Run {
  double regret = 0;
  double log_gain = 0;  ///< Of the expert whose forecast is exact.
  double leak = 0;      ///< The furthest that the total wealth has been from 1.
};

/// On the median 1/4 + z/2, with noise uniform on [-1/4, 1/4]. The broker posts `bias` more than it should.
Run play_even_odds(const Design& design, Count horizon, RandomSource& random, double bias = 0) {
  EvenOdds broker(design);
  Run run;
  for (Count t = 0; t < horizon; ++t) {
    const std::array z = {1.0, random.uniform()};
    const double price = std::min(broker.post(z) + bias, 1.0);
    const double mu = ramp(price - (0.25 + z[1] / 2), 0.25);
    const TwoBits bits = draw_bits(mu, random);
    const int x = static_cast<int>(bits.first) + static_cast<int>(bits.second) - 1;
    broker.settle(price, x);
    run.regret += mu * mu / 2;
    run.log_gain += std::log(1 + mu * x / 2);
    run.leak = std::max(run.leak, std::abs(broker.total_wealth() - 1));
  }
  return run;
}

}  // namespace

void check_betting(Claim& claim, RandomSource& random) {
  const auto wealth_stays = [&](double bias) {
    return [&random, bias](Count knots, Count heights) {
      return equal(1 + play_even_odds({2, knots, heights}, 40, random, bias).leak, 1, {1e-9});
    };
  };
  claim.step("1-wealth-stays", R"(\sum w=1)")
      .note("After each of 40 rounds, with $d=2$.")
      .for_all(integers("N", 1, 3), integers("K", 1, 3), wealth_stays(0));
  claim.control("a-higher-price", R"(\sum w=1\text{ at a price that is }10^{-4}\text{ higher})")
      .for_all(integers("N", 1, 3), integers("K", 1, 3), wealth_stays(1e-4));

  const auto gains = [](const Rational& factor) {
    return [=](const Rational& mu, const Rational& f) {
      if (f == 0) return not_applicable();  // Both sides are 0.
      const Rational cdf = (1 + mu) / 2;
      const Interval gain =
          enclose(square(cdf)) * log(enclose(1 + f / 2)) + enclose(square<Rational>(1 - cdf)) * log(enclose(1 - f / 2));
      return at_most(enclose(factor * (mu * mu - square<Rational>(mu - f))), gain);
    };
  };
  const auto means = fractions("mu", -1, 1, 20);
  const auto forecasts = fractions("f", -1, 1, 20);
  claim.step("2-a-good-forecast-gains", R"(\mathbb E\ln(1+fx/2)\ge\tfrac14(\mu^2-(\mu-f)^2))")
      .for_all(means, forecasts, gains(fraction(1, 4)));
  claim.control("a-larger-gain", R"(\mathbb E\ln(1+fx/2)\ge0.3(\mu^2-(\mu-f)^2))")
      .for_all(means, forecasts, gains(fraction(3, 10)));

  const auto samples = computed_grid([&] {
    Grid<std::vector<Run>> grid = {{"40 runs of 100 rounds, with d = 2, N = 4 and K = 2"}};
    std::vector<Run> runs(40);
    for (Run& run : runs) run = play_even_odds({2, 4, 2}, 100, random);
    grid.add("T = 100", runs);
    return grid;
  });
  const auto mean_regret = [](const std::vector<Run>& runs) {
    std::vector<double> regrets(runs.size());
    std::transform(runs.begin(), runs.end(), regrets.begin(), [](const Run& run) { return run.regret; });
    return sample_mean(regrets);
  };
  claim.step("1-no-expert-grows-rich", R"(\sum_t\ln(1+fx/2)\le\ln(1/\pi))")
      .note(R"(For the median $\frac14+\frac z2$ and noise uniform on $\pm\frac14$, a ramp with $\pi=1/648$ is exact.)")
      .for_all(samples, [](const std::vector<Run>& runs) {
        const auto gains_less = [](const Run& a, const Run& b) { return a.log_gain < b.log_gain; };
        return at_most(std::max_element(runs.begin(), runs.end(), gains_less)->log_gain, std::log(648), {1e-9});
      });
  claim.step("2-regret-against-an-expert", R"(R_T\le2\ln(1/\pi)+\tfrac12\mathbb E\sum_t(\mu-f)^2)")
      .note("For the same expert, whose sum is 0.")
      .for_all(samples, [&](const std::vector<Run>& runs) { return at_most(mean_regret(runs), 2 * std::log(648)); });
  claim.statement("measured-regret", R"(R_{100}=4.75\pm0.09)")
      .note("The same runs of even-odds, against the value from a separate program.")
      .for_all(samples, [&](const std::vector<Run>& runs) {
        return equal(mean_regret(runs), SampleMean{4.75, 0.09});
      });
}

}  // namespace brokerage::feature_checks
