// Theorem 2: the tilts, and the representation of their valuations.
#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/checks/theorem_2/parts.hpp>

namespace brokerage::theorem_2 {
namespace {

enum class Coins { one_each, shared };

/// The chance over U that the valuation is at most x. It is linear in U.
Rational chance_at_or_below(bool in_tails, bool coin, const Rational& x) {
  const Rational low = tilt_valuation({in_tails, coin, 0});
  return std::clamp((x - low) / (tilt_valuation({in_tails, coin, 1}) - low), Rational(0), Rational(1));
}

/// Sums over the quarter of [0, 1] that holds each W, and over four equally likely values behind each D.
auto independent(Coins coins) {
  return [=](const Rational& e, const Rational& x, const Rational& y) {
    Rational both = 0;
    for_each_sequence(4, 4, [&](const Counts& quarters) {
      const auto coin = [&](Count quarter) { return fraction(2 * quarter + 1, 8) <= e; };
      both += chance_at_or_below(quarters[0] == 0, coin(quarters[1]), x) *
              chance_at_or_below(quarters[2] == 0, coin(quarters[coins == Coins::shared ? 1 : 3]), y);
    });
    return equal(both / 256, tilt_cdf(e, x) * tilt_cdf(e, y));
  };
}

}  // namespace

void check_family(Claim& claim) {
  claim.step("density", R"(0\le f_\varepsilon\le2,\qquad\int_0^1f_\varepsilon=1)")
      .for_all(tilts(), [](const Rational& e) {
        Rational integral = 0;
        Comparison bounded = not_applicable();
        for (int cell = 0; cell < 16; ++cell) {
          const Rational density = tilt_density(e, fraction(2 * cell + 1, 32));
          bounded += at_most(Rational(0), density) & at_most(density, Rational(2));
          integral += density / 16;
        }
        return bounded & equal(integral, Rational(1));
      });

  claim.step("cdf", R"(F_\varepsilon(x)=\int_0^xf_\varepsilon)")
      .note(
          "The printed cdf, against the integral of the printed density and against the market that the simulations "
          "use.")
      .for_all(tilts(), places(), [](const Rational& e, const Rational& x) {
        Rational integral = 0;
        for (Rational y = fraction(1, 96); y < x; y += fraction(1, 48)) integral += tilt_density(e, y) / 48;
        return equal(tilt_cdf(e, x), integral) & equal(Distribution(tilt(e)).cdf(x), integral);
      });

  const auto lipschitz = [](const Rational& constant) {
    return [=](const Rational& e, const Rational& x, const Rational& y) {
      return at_most(abs(tilt_cdf(e, x) - tilt_cdf(e, y)), constant * abs(x - y));
    };
  };
  claim.step("lipschitz", R"(|F_\varepsilon(x)-F_\varepsilon(y)|\le2|x-y|)")
      .for_all(tilts(), places(), fractions("y", 0, 1, 16), lipschitz(2));
  claim.control("lipschitz-too-tight", R"(|F_\varepsilon(x)-F_\varepsilon(y)|\le1.9\,|x-y|)")
      .for_all(tilts(), places(), fractions("y", 0, 1, 16), lipschitz(fraction(19, 10)));

  claim
      .step(
          "representation",
          R"(V_\varepsilon=D\left(B\tfrac U8+(1-B)\tfrac{7+U}8\right)+(1-D)\left(\tfrac18+\tfrac34U\right)\text{ has the cdf }F_\varepsilon)")
      .for_all(tilts(), places(), [](const Rational& e, const Rational& x) {
        Mixture law;
        for (const bool d : {false, true}) {
          for (const bool b : {false, true}) {
            law.add(fraction(d ? 1 : 3, 4) * (b ? e : 1 - e),
                    uniform(tilt_valuation({d, b, 0}), tilt_valuation({d, b, 1})));
          }
        }
        return equal(Distribution(law).cdf(x), tilt_cdf(e, x));
      });

  claim
      .step(
          "independent-draws",
          R"(\mathbb P[V_{\varepsilon,1}\le x,\ V_{\varepsilon,2}\le y]=F_\varepsilon(x)\,F_\varepsilon(y),\qquad B_{\varepsilon,t}=\mathbb I\{W_t\le\varepsilon\})")
      .note(
          R"(With one uniform $W_t$ behind the coins of every $\varepsilon$, so that $B_{E,t}$ is a random variable. $E$ does not enter.)")
      .for_all(fractions("ε", 0, 1, 4), fractions("x", 0, 1, 16), fractions("y", fraction(1, 16), fraction(15, 16), 2),
               independent(Coins::one_each));
  claim
      .control(
          "one-coin-for-both",
          R"(\mathbb P[V_{\varepsilon,1}\le x,\ V_{\varepsilon,2}\le y]=F_\varepsilon(x)\,F_\varepsilon(y)\text{ if }W_1=W_2)")
      .for_all(fractions("ε", 0, 1, 4), fractions("x", 0, 1, 16), fractions("y", fraction(1, 16), fraction(15, 16), 2),
               independent(Coins::shared));
}

}  // namespace brokerage::theorem_2
