// Steps 1 to 5: no expert grows rich, though a good one gains whenever even-odds loses. So it loses little.
#include <numbers>

#include <brokerage/theory/checks/side_information/even_odds.hpp>

namespace brokerage::feature_checks {
namespace {

struct Runs {
  std::vector<double> regrets;
  double log_gain = -HUGE_VAL;  ///< The most, in any run, of the expert whose forecast is exact.
  double leak = 0;              ///< The furthest that the total wealth has been from 1.
};

/// On the median 1/4 + z/2, with noise uniform on [-1/4, 1/4]. The broker posts `bias` more than it should.
Runs play(const EvenOdds& fresh, Count count, Count horizon, RandomSource& random, double bias = 0) {
  Runs runs = {std::vector<double>(count)};
  for (double& regret : runs.regrets) {
    EvenOdds broker = fresh;
    double log_gain = 0;
    for (Count t = 0; t < horizon; ++t) {
      const double z = random.uniform();
      const double price = std::min(broker.post(z) + bias, 1.0);
      const double mu = ramp(price - (0.25 + z / 2), 0.25);
      const auto bit = [&] { return random.uniform() < (1 + mu) / 2 ? 1 : 0; };
      const int x = bit() + bit() - 1;
      runs.leak = std::max(runs.leak, std::abs(broker.settle(price, x) - 1));
      regret += mu * mu / 2;
      log_gain += std::log(1 + mu * x / 2);
    }
    runs.log_gain = std::max(runs.log_gain, log_gain);
  }
  return runs;
}

/// Steps 1 and 2.
void check_betting(Claim& claim, RandomSource& random) {
  const auto few_knots = integers("N", 1, 3);
  const auto few_heights = integers("K", 1, 3);
  const auto wealth_stays = [&](double bias) {
    return [&random, bias](Count knots, Count heights) {
      return equal(1 + play({knots, heights}, 1, 40, random, bias).leak, 1, {1e-9});
    };
  };
  claim.step("1-wealth-stays", R"(\sum w=1)")
      .note("After each of 40 rounds, with $d=2$.")
      .for_all(few_knots, few_heights, wealth_stays(0));
  claim.control("a-higher-price", R"(\sum w=1\text{ at a price that is }10^{-4}\text{ higher})")
      .for_all(few_knots, few_heights, wealth_stays(1e-4));

  const auto means = fractions("mu", -1, 1, 20);
  const auto forecasts = fractions("f", -1, 1, 20);
  const auto gains = [](const Rational& factor) {
    return [=](const Rational& mu, const Rational& f) {
      if (f == 0) return not_applicable();  // Both sides are 0.
      const auto term = [&](int x) { return enclose(square((1 + mu * x) / 2)) * log(enclose(1 + f * x / 2)); };
      return at_most(enclose(factor * (square(mu) - square(mu - f))), term(1) + term(-1));
    };
  };
  claim.step("2-a-good-forecast-gains", R"(\mathbb E\ln(1+fx/2)\ge\tfrac14(\mu^2-(\mu-f)^2))")
      .for_all(means, forecasts, gains(fraction(1, 4)));
  claim.control("a-larger-gain", R"(\mathbb E\ln(1+fx/2)\ge0.3(\mu^2-(\mu-f)^2))")
      .for_all(means, forecasts, gains(fraction(3, 10)));

  auto samples = pairs_of(listed("N", {4}), listed("K", {2}), [&](Count knots, Count heights) {
    return play({knots, heights}, 40, 100, random);
  });
  samples.labels.range += " and d = 2; 40 runs of 100 rounds";
  claim.step("1-no-expert-grows-rich", R"(\sum_t\ln(1+fx/2)\le\ln(1/\pi))")
      .note(R"(For the median $\frac14+\frac z2$ and noise uniform on $\pm\frac14$, a ramp with $\pi=1/648$ is exact.)")
      .for_all(samples, [](const Runs& runs) { return at_most(runs.log_gain, std::log(648), {1e-9}); });
  claim.step("2-regret-against-an-expert", R"(R_T\le2\ln(1/\pi)+\tfrac12\mathbb E\sum_t(\mu-f)^2)")
      .note("For the same expert, whose sum is 0.")
      .for_all(samples, [](const Runs& runs) { return at_most(sample_mean(runs.regrets), 2 * std::log(648)); });
  claim.statement("measured-regret", R"(R_{100}=4.75\pm0.09)")
      .note("The same runs of even-odds, against the value from a separate program.")
      .for_all(samples, [](const Runs& runs) {
        return equal(sample_mean(runs.regrets), SampleMean{4.75, 0.09});
      });
}

struct Noise {
  RealFunction g;    ///< 2F - 1.
  double lipschitz;  ///< M.
  double width = 0;  ///< Of a ramp that is like it.
};

double nearest_height(double g, Count heights) {
  double height = 1;
  for (Count k = 1; k < heights && 4 * std::abs(g) < 3 * height; ++k) height /= 2;
  return 2 * std::abs(g) < height ? 0 : std::copysign(height, g);
}

Link staircase_for(const Noise& noise, Count knots, Count heights) {
  return link_through(knots, [&](double u) { return nearest_height(noise.g(u), heights); });
}

/// Whether 3|mu - f| - |mu| <= factor epsilon + rounding at all prices, for a guess that is off by d/2N either way.
Comparison is_good(const Link& link, const Noise& noise, Count d, double factor, double rounding) {
  const double step = 2 / static_cast<double>(link.size() - 1);  // 1/N.
  const double slack = factor * noise.lipschitz * real(d + 2) * step + rounding;
  double worst = -1;
  for (int i = -2000; i <= 2000; ++i) {
    const double u = i / 2000.0;
    for (const double side : {-0.5, 0.5}) {
      const double mu = noise.g(u + side * real(d) * step);
      worst = std::max(worst, 3 * std::abs(mu - value_at(link, u)) - std::abs(mu));
    }
  }
  return trivial_if(slack >= 5, at_most(worst, slack, {1e-12}));  // No forecast is worse than f = -1 at mu = 1.
}

/// Steps 3 and 4.
void check_good_experts(Claim& claim) {
  const auto values = fractions("g", -1, 1, 256);
  const auto ladders = integers("K", 1, 6);
  const auto rounds_within = [](const Rational& factor) {
    return [=](const Rational& g, Count heights) {
      const Rational height(nearest_height(to_double(g), heights));  // Doubles hold these g and heights exactly.
      return at_most(abs(height - g), factor * (abs(g) + power_of_two(1 - heights)));
    };
  };
  claim.step("3-nearest-height", R"(\lvert\text{height}-g\rvert\le\tfrac13(\lvert g\rvert+2^{1-K}))")
      .for_all(values, ladders, rounds_within(fraction(1, 3)));
  claim.control("a-nearer-height", R"(\lvert\text{height}-g\rvert\le0.33(\lvert g\rvert+2^{1-K}))")
      .for_all(values, ladders, rounds_within(fraction(33, 100)));

  Grid<Noise> ramp_like = {{"uniform, normal and Laplace noise"}};
  ramp_like.add("uniform", {[](double u) { return ramp(u, 0.25); }, 2, 0.25});
  ramp_like.add("uniform, with a steep ramp", {[](double u) { return ramp(u, 0.1); }, 5, 0.076});
  ramp_like.add("normal", {[](double u) { return std::erf(10 * u / std::numbers::sqrt2); }, 3.99, 0.15});
  ramp_like.add("Laplace", {[](double u) { return std::copysign(std::expm1(-5 * std::abs(u)), u); }, 2.5, 0.3});
  Grid<Noise> others = {{"skewed noise, and a spike at the median"}};
  others.add("skewed", {[](double u) { return ramp(u, u < 0 ? 0.025 : 0.25); }, 20});
  others.add("spike", {[](double u) { return 0.2 * ramp(u, 0.005) + 0.8 * ramp(u, 0.2); }, 22});
  const auto noises = ramp_like + others;

  claim.step("3-the-broker-has-it", R"(\#\text{staircases}=\binom{N+K}{K}^2)")
      .note("And the rounded $g$ is one of them.")
      .for_all(noises, listed("N", {1, 5}), integers("K", 1, 3), [](const Noise& noise, Count knots, Count heights) {
        const auto all = staircases(knots, heights);
        const auto copies = std::count(all.begin(), all.end(), staircase_for(noise, knots, heights));
        return equal(Rational(all.size()), square(binomial_coefficient(knots + heights, heights))) &
               is_true(copies == 1, "it is not there once");
      });

  const auto dimensions = listed("d", {1, 100});
  const auto sizes = listed("N", {101, 997, 9973});
  const auto levels = listed("K", {1, 4, 12});
  const auto staircase_is_good = [](double factor) {
    return [=](const Noise& noise, Count d, Count n, Count k) {
      return is_good(staircase_for(noise, n, k), noise, d, factor, std::exp2(1 - k));
    };
  };
  claim.step("3-a-staircase-is-good", R"(3\lvert\mu-f\rvert-\lvert\mu\rvert\le4\varepsilon+2^{1-K})")
      .for_all(noises, dimensions, sizes, levels, staircase_is_good(4));
  claim.control("a-better-staircase", R"(3\lvert\mu-f\rvert-\lvert\mu\rvert\le3.8\,\varepsilon+2^{1-K})")
      .for_all(noises, dimensions, sizes, levels, staircase_is_good(3.8));

  const auto offsets = fractions("u", -1, 1, 999);
  const auto is_like_its_ramp = [](double stretch) {
    return [=](const Noise& noise, const Rational& u) {
      const double s = stretch * noise.width;
      const double g = noise.g(to_double(u));
      return at_most(std::abs(ramp(to_double(u), s) - g), std::abs(g) / 3, {1e-12}) &
             at_most(1 / s, 8 * noise.lipschitz / 3, {1e-12});
    };
  };
  claim.step("4-ramp-like-noise", R"(\lvert r_s-g\rvert\le\tfrac13\lvert g\rvert,\quad1/s\le8M/3)")
      .note(R"(For normal and Laplace noise, $s$ is $\frac32$ of the scale.)")
      .for_all(ramp_like, offsets, is_like_its_ramp(1));
  claim.control("a-wider-ramp", R"(\lvert r_{1.01s}-g\rvert\le\tfrac13\lvert g\rvert)")
      .for_all(ramp_like, offsets, is_like_its_ramp(1.01));

  claim.step("4-a-ramp-is-good", R"(3\lvert\mu-f\rvert-\lvert\mu\rvert\le4\varepsilon)")
      .for_all(ramp_like, dimensions, sizes, [](const Noise& noise, Count d, Count knots) {
        const double s = std::ceil(noise.width * real(knots)) / real(knots);
        return is_good(link_through(knots, [&](double u) { return ramp(u, s); }), noise, d, 4, 0);
      });
}

/// N and K as the bounds take them, and what follows from them.
struct Tuning {
  Tuning(Count d, Count m, Count horizon)
      : problem{d, real(m), horizon}, knots(std::llround(std::ceil(4 * real(m * (d + 2)) * std::sqrt(horizon)))) {
    while (power(4, heights - 1) < horizon) ++heights;
    squared_slack = horizon * square(fraction(4 * m * (d + 2), knots) + power_of_two(1 - heights));
  }

  /// Whether (5/2) ln(1/pi) + (5/32) T eta^2 is within the bound, for an expert whose link is one of so many.
  [[nodiscard]] Comparison keeps_to(double (*bound)(const FeatureProblem&), const Rational& links) const {
    const double log_experts = std::numbers::ln2 * log2_of(2 * links * power(2 * knots + 1, problem.dimension));
    const double regret = 5 * log_experts / 2 + 5 * to_double(squared_slack) / 32;
    return regret_at_most({regret, 1e-9}, bound(problem), problem.horizon);
  }

  FeatureProblem problem;
  Count knots;
  Count heights = 1;
  Rational squared_slack;  ///< T eta^2.
};

/// Step 5.
void check_tuning(Claim& claim) {
  const auto means = fractions("mu", 0, 1, 20);
  const auto errors = fractions("eta", 0, 2, 40);
  const auto splits = [](const Rational& factor) {
    return [=](const Rational& mu, const Rational& eta) {
      return at_most(square(mu + eta) / 9, square(mu) / 5 + factor * square(eta));
    };
  };
  claim.step("5-split-the-square", R"(\tfrac19(\lvert\mu\rvert+\eta)^2\le\tfrac15\mu^2+\tfrac14\eta^2)")
      .for_all(means, errors, splits(fraction(1, 4)));
  claim.control("a-smaller-square", R"(\tfrac19(\lvert\mu\rvert+\eta)^2\le\tfrac15\mu^2+0.249\,\eta^2)")
      .for_all(means, errors, splits(fraction(249, 1000)));

  const auto dimensions = listed("d", {1, 2, 10, 200});
  const auto densities = listed("M", {1, 2, 1000, 1'000'000});
  const auto horizons = listed("T", {1, 2, 65'536, 65'537, 1'000'000, 1'000'000'000'000});
  claim.step("5-the-tuning", R"(T\eta^2\le4,\quad2K\le\log_2T+4,\quad2N+1\le27dM\sqrt T)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Tuning tuning(d, m, horizon);
        return at_most(tuning.squared_slack, Rational(4)) & at_most(power(4, tuning.heights), Rational(16 * horizon)) &
               at_most(power(2 * tuning.knots + 1, 2), power(27 * d * m, 2) * horizon);
      });

  claim.step("5-the-constants", R"(\text{bound}=\tfrac52(\ln2+kL)+\tfrac58+0.042)")
      .note(R"(With $k=d+\log_2T+4$ or $k=d+1$, and the constants solved from $R=2\ln(1/\pi)+\frac12(\frac25R+1)$.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const double l = std::log(27 * d * m) + std::log(horizon) / 2;
        const auto solved = [&](double k) { return (2 * (std::numbers::ln2 + k * l) + 0.5) / (1 - 0.2) + 0.042; };
        const FeatureProblem problem = {d, real(m), horizon};
        return equal(even_odds_regret_upper_bound(problem), solved(real(d + 4) + std::log2(horizon)), {1e-3}) &
               equal(even_odds_ramp_regret_upper_bound(problem), solved(real(d + 1)), {1e-3});
      });

  claim.statement("upper-bound", R"(\tfrac52\ln(1/\pi)+\tfrac5{32}T\eta^2\le\tfrac52(d+\log_2T+4)L+2.4)")
      .note(R"(With the true $\pi$ of a staircase. The left side bounds $R_T$; even-odds is too slow to play here.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Tuning tuning(d, m, horizon);
        const Rational links = square(binomial_coefficient(tuning.knots + tuning.heights, tuning.heights));
        return tuning.keeps_to(even_odds_regret_upper_bound, links);
      });
  claim.statement("ramp-like-bound", R"(\tfrac52\ln(1/\pi)+\tfrac5{32}T\eta^2\le\tfrac52(d+1)L+2.4)")
      .note(R"(The same with the true $\pi$ of a ramp.)")
      .for_all(dimensions, densities, horizons, [](Count d, Count m, Count horizon) {
        const Tuning tuning(d, m, horizon);
        return tuning.keeps_to(even_odds_ramp_regret_upper_bound, tuning.knots);
      });
}

}  // namespace

void check_upper_bounds(Claim& claim, RandomSource& random) {
  check_betting(claim, random);
  check_good_experts(claim);
  check_tuning(claim);
}

}  // namespace brokerage::feature_checks
