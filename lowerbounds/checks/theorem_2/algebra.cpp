// Theorem 2: the chain from the posterior variance down to c1 ln T.
#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/checks/theorem_2/parts.hpp>

namespace brokerage::theorem_2 {
namespace {

constexpr Count dropped_rounds = 12;

/// Round t's term after the integral over e, with `outer` for the t that stands outside the root.
Interval term(Count t, Count outer) {
  return Interval(1) / (12 * (t - 1)) - pi<Interval>() / (8 * outer * sqrt(Interval(2 * (t - 1))));
}
Interval term(Count t) { return term(t, t); }

/// (t - 1) times the term, with t - 1 for t, is least in the first round that is kept.
Interval frozen_constant() { return dropped_rounds * term(dropped_rounds + 1, dropped_rounds); }

}  // namespace

Interval last_line(Count horizon) { return frozen_constant() / 8 * log(Interval(horizon)) / 2; }

void check_algebraic_links(Claim& claim) {
  // a = e - S/n is the noise, and b = S/(2t(t - 1)) - 1/(2t) the pull of the prior.
  const auto for_every_count = [](const std::function<Comparison(const Rational& a, const Rational& b,
                                                                 const Rational& error, Count t)>& compare) {
    return [=](Count t, const Rational& e) {
      Comparison worst = not_applicable();
      for (Count heads = 0; heads <= 2 * t - 2; ++heads) {
        worst += compare(e - fraction(heads, 2 * t - 2), fraction(heads, 2 * t * (t - 1)) - fraction(1, 2 * t),
                         e - fraction(heads + 1, 2 * t), t);
      }
      return worst;
    };
  };
  claim
      .step(
          "add-and-subtract",
          R"(\varepsilon-\frac{S+1}{2t}=\underbrace{\varepsilon-\frac S{2(t-1)}}_a+\underbrace{\frac S{2t(t-1)}-\frac1{2t}}_b)")
      .note("Two lines of the chain, for every $S$.")
      .for_all(rounds(), tilts(),
               for_every_count([](auto a, auto b, auto error, Count) { return equal(error, a + b); }));
  claim.step("drop-a-square", R"((a+b)^2\ge a^2-2|a||b|)")
      .for_all(rounds(), tilts(), for_every_count([](auto a, auto b, auto error, Count) {
                 return at_most(a * a - 2 * abs(a * b), square(error));
               }));
  claim.step("bound-the-pull", R"(a^2-2|a||b|\ge a^2-\tfrac1t|a|)")
      .for_all(rounds(), tilts(), for_every_count([](auto a, auto b, auto, Count t) {
                 return at_most(a * a - abs(a) / t, a * a - 2 * abs(a * b));
               }));

  claim
      .step(
          "star",
          R"(\star\quad\mathbb E\,a^2=\frac{\varepsilon(1-\varepsilon)}{2(t-1)},\qquad\mathbb E|a|\le\sqrt{\frac{\varepsilon(1-\varepsilon)}{2(t-1)}})")
      .note(
          R"(With $\mathrm{Var}(B)=\varepsilon(1-\varepsilon)$. The second part is compared in squares, which keeps it exact.)")
      .for_all(rounds(), tilts(), [](Count t, const Rational& e) {
        const Count n = 2 * t - 2;
        return equal(binomial_expectation(n, e, [&](Count heads) { return square(e - fraction(heads, n)); }),
                     e * (1 - e) / n) &
               at_most(square(binomial_expectation(n, e, [&](Count heads) { return abs(e - fraction(heads, n)); })),
                       e * (1 - e) / n);
      });

  claim
      .step(
          "integrate",
          R"(\int_0^1\left(\frac{\varepsilon(1-\varepsilon)}{2(t-1)}-\frac1t\sqrt{\frac{\varepsilon(1-\varepsilon)}{2(t-1)}}\right)d\varepsilon=\frac1{12(t-1)}-\frac\pi{8t\sqrt{2(t-1)}})")
      .for_all(integers("t", 13, 200), [&](Count t) {
        const auto by_angle = [&](double angle) {
          const double variance = square(std::sin(angle) * std::cos(angle)) / real(2 * t - 2);
          return (variance - std::sqrt(variance) / real(t)) * std::sin(2 * angle);
        };
        return equal(integrate(by_angle, {0, pi<double>() / 2}), as_double(term(t)));
      });

  const Interval c = frozen_constant();
  const auto freeze = [&](Count t) { return at_most(c / (t - 1), term(t)); };
  claim
      .step("freeze-the-cross-term",
            R"(\frac1{12(t-1)}-\frac\pi{8t\sqrt{2(t-1)}}\ge\frac c{t-1},\qquad c=\frac1{12}-\frac\pi{16\sqrt6})")
      .for_all(integers("t", 13, 3000), freeze);
  claim.control("freeze-too-early", R"(\frac1{12(t-1)}-\frac\pi{8t\sqrt{2(t-1)}}\ge\frac c{t-1}\text{ from }t=10)")
      .for_all(integers("t", 10, 20), freeze);

  const auto horizons = integers("T", 144, 500);
  claim.step("sum-to-integral", R"(c>0,\qquad\sum_{t=12}^{T-1}\frac1t\ge\ln\frac T{12})")
      .for_all(horizons, [&](Count t) {
        return less(Interval(0), c) &
               at_most(log(Interval(t) / 12), enclose(harmonic_number(t - 1) - harmonic_number(11)));
      });
  claim.step("evaluate-the-integral", R"(\int_{12}^T\frac{ds}s=\ln\frac T{12})").for_all(horizons, [](Count t) {
    const double end = real(t);
    return equal(integrate([](double s) { return 1 / s; }, {12, end}), std::log(end / 12));
  });
  claim.step("halve-the-logarithm", R"(\left(\frac T{12}\right)^2\ge T)")
      .note(R"(That is $\ln\frac T{12}\ge\tfrac12\ln T$, an equality at $T=144$.)")
      .for_all(horizons, [](Count t) { return at_most(Rational(t), square(fraction(t, 12))); });
  claim.step("the-constant", R"(c_1\ln T=\frac c8\cdot\frac{\ln T}2,\qquad c_2=12^2)")
      .note("Left: the formula and the least horizon that the product uses. Right: the end of the chain.")
      .for_all(listed("T", {144, 1000}), [](Count t) {
        return equal(lipschitz_regret_lower_bound<Interval>(t), last_line(t)) &
               equal(Rational(tilt_min_horizon), Rational(dropped_rounds * dropped_rounds));
      });

  claim
      .step("chain-in-the-figure", R"(\text{each bar of the figure is its line of the chain, added up round by round})")
      .for_all(listed("T", {144, 1000}), [&](Count horizon) {
        std::vector<Interval> lines(7);
        for (Count t = 1; t <= horizon; ++t) {
          const Interval seen = tilt_bayes_loss(real(2 * t - 2));
          lines[0] += seen;
          if (t <= dropped_rounds) continue;
          lines[1] += seen;
          lines[2] += enclose(fraction(1, 12 * t)) / 8;
          lines[3] += term(t) / 8;
          lines[4] += c / (t - 1) / 8;
        }
        lines[5] = c / 8 * log(Interval(horizon) / dropped_rounds);
        lines[6] = last_line(horizon);
        const auto bars = tilt_chain(horizon);
        Comparison worst = not_applicable();
        for (std::size_t i = 0; i < lines.size(); ++i) worst += equal(bars.at(i).value, as_double(lines[i]), {1e-10});
        return worst;
      });
}

}  // namespace brokerage::theorem_2
