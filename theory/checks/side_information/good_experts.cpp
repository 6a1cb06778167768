// Steps 3 and 4: some expert's forecast is off by little more than a third.
#include <cmath>
#include <numbers>

#include <brokerage/theory/checks/side_information/parts.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage::feature_checks {
namespace {

struct Noise {
  RealFunction g;    ///< 2F - 1.
  double lipschitz;  ///< M.
  double width = 0;  ///< Of a ramp that is like it.
};

Grid<Noise> ramp_like_noises() {
  Grid<Noise> grid = {{"uniform, normal and Laplace noise"}};
  grid.add("uniform", {[](double u) { return ramp(u, 0.25); }, 2, 0.25});
  grid.add("uniform, with a steep ramp", {[](double u) { return ramp(u, 0.1); }, 5, 0.076});
  grid.add("normal", {[](double u) { return std::erf(10 * u / std::numbers::sqrt2); }, 3.99, 0.15});
  grid.add("Laplace", {[](double u) { return std::copysign(std::expm1(-5 * std::abs(u)), u); }, 2.5, 0.3});
  return grid;
}

Grid<Noise> other_noises() {
  Grid<Noise> grid = {{"skewed noise, and a spike at the median"}};
  grid.add("skewed", {[](double u) { return ramp(u, u < 0 ? 0.025 : 0.25); }, 20});
  grid.add("spike", {[](double u) { return 0.2 * ramp(u, 0.005) + 0.8 * ramp(u, 0.2); }, 22});
  return grid;
}

template <class Number>
Number nearest_height(const Number& g, Count heights) {
  if (g < 0) return -nearest_height<Number>(-g, heights);
  Number height = 1;
  for (Count k = 1; k < heights && 4 * g < 3 * height; ++k) height /= 2;
  return 2 * g < height ? Number(0) : height;
}

Link staircase_for(const Noise& noise, Count knots, Count heights) {
  return Link::through(knots, [&](double u) { return nearest_height(noise.g(u), heights); });
}

/// Whether 3|mu - f| - |mu| is at most the slack at all prices, for a guess that is off by d/2N either way.
Comparison forecasts_within(double slack, const Link& link, const Noise& noise, Count d, Count knots) {
  double worst = -1;
  for (int i = -2000; i <= 2000; ++i) {
    const double u = i / 2000.0;
    for (const double side : {-0.5, 0.5}) {
      const double mu = noise.g(u + side * static_cast<double>(d) / static_cast<double>(knots));
      worst = std::max(worst, 3 * std::abs(mu - link(u)) - std::abs(mu));
    }
  }
  return at_most(worst, slack, {1e-12});
}

double epsilon_of(const Noise& noise, Count d, Count knots) {
  return noise.lipschitz * static_cast<double>(d + 2) / static_cast<double>(knots);
}

}  // namespace

void check_good_experts(Claim& claim) {
  const auto rounds_within = [](const Rational& factor) {
    return [=](const Rational& g, Count heights) {
      return at_most(abs(nearest_height(g, heights) - g), factor * (abs(g) + power_of_two(1 - heights)));
    };
  };
  const auto values = fractions("g", -1, 1, 256);
  claim.step("3-nearest-height", R"(\lvert\text{height}-g\rvert\le\tfrac13(\lvert g\rvert+2^{1-K}))")
      .for_all(values, integers("K", 1, 6), rounds_within(fraction(1, 3)));
  claim.control("a-nearer-height", R"(\lvert\text{height}-g\rvert\le0.33(\lvert g\rvert+2^{1-K}))")
      .for_all(values, integers("K", 1, 6), rounds_within(fraction(33, 100)));

  const auto noises = ramp_like_noises() + other_noises();
  claim.step("3-the-broker-has-it", R"(\#\text{staircases}=\binom{N+K}{K}^2)")
      .note("And the rounded $g$ is one of them.")
      .for_all(noises, listed("N", {1, 5}), integers("K", 1, 3), [](const Noise& noise, Count knots, Count heights) {
        const auto all = staircases({1, knots, heights});
        return equal(Rational(all.size()), square(binomial_coefficient(knots + heights, heights))) &
               is_true(std::count(all.begin(), all.end(), staircase_for(noise, knots, heights)) == 1,
                       "it is not there once");
      });

  const auto dimensions = listed("d", {1, 100});
  const auto sizes = listed("N", {101, 997, 9973});
  const auto staircase_is_good = [](double factor) {
    return [=](const Noise& noise, Count d, Count knots, Count heights) {
      const double slack = factor * epsilon_of(noise, d, knots) + std::exp2(1 - heights);
      return forecasts_within(slack, staircase_for(noise, knots, heights), noise, d, knots);
    };
  };
  claim.step("3-a-staircase-is-good", R"(3\lvert\mu-f\rvert-\lvert\mu\rvert\le4\varepsilon+2^{1-K})")
      .for_all(noises, dimensions, sizes, listed("K", {1, 4, 12}), staircase_is_good(4));
  claim.control("a-better-staircase", R"(3\lvert\mu-f\rvert-\lvert\mu\rvert\le3.8\,\varepsilon+2^{1-K})")
      .for_all(noises, dimensions, sizes, listed("K", {1, 4, 12}), staircase_is_good(3.8));

  const auto is_like_its_ramp = [](double stretch) {
    return [=](const Noise& noise, const Rational& point) {
      const double u = to_double(point);
      const double width = stretch * noise.width;
      return at_most(std::abs(ramp(u, width) - noise.g(u)), std::abs(noise.g(u)) / 3, {1e-12}) &
             at_most(1 / width, 8 * noise.lipschitz / 3, {1e-12});
    };
  };
  const auto points = fractions("u", -1, 1, 999);
  claim.step("4-ramp-like-noise", R"(\lvert r_s-g\rvert\le\tfrac13\lvert g\rvert,\quad1/s\le8M/3)")
      .note(R"(For normal and Laplace noise, $s$ is $\frac32$ of the scale.)")
      .for_all(ramp_like_noises(), points, is_like_its_ramp(1));
  claim.control("a-wider-ramp", R"(\lvert r_{1.01s}-g\rvert\le\tfrac13\lvert g\rvert)")
      .for_all(ramp_like_noises(), points, is_like_its_ramp(1.01));

  claim.step("4-a-ramp-is-good", R"(3\lvert\mu-f\rvert-\lvert\mu\rvert\le4\varepsilon)")
      .for_all(ramp_like_noises(), dimensions, sizes, [](const Noise& noise, Count d, Count knots) {
        const double width = std::ceil(noise.width * static_cast<double>(knots)) / static_cast<double>(knots);
        const Link link = Link::through(knots, [&](double u) { return ramp(u, width); });
        return forecasts_within(4 * epsilon_of(noise, d, knots), link, noise, d, knots);
      });
}

}  // namespace brokerage::feature_checks
