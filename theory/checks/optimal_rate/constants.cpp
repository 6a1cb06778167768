// The bound on `bracket`: its table of constants, and the final sum.
#include <array>

#include <brokerage/theory/checks/optimal_rate/parts.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage::optimal_rate {
namespace {

/// Those of log2 M, of log2 T and of 1, with K and D taken without their floors.
std::array<Interval, 3> coefficients() {
  const auto sum_at = [](Count log2_m, Count log2_t) {
    const Interval k = Interval(log2_t) / 2;
    return final_sum(k, k + 1 + log2_m + binary_log(Interval(8) / 3));
  };
  return {sum_at(1, 0) - sum_at(0, 0), sum_at(0, 1) - sum_at(0, 0), sum_at(0, 0)};
}

Comparison rounds_to(const Interval& value, Count hundred_thousandths) {
  return less(abs(value * 100'000 - hundred_thousandths), enclose(fraction(1, 2)));
}

}  // namespace

Interval delta(const Rational& theta) {
  const Interval x = exp(-enclose(theta));
  return pow(x, 4) * (1 + x) / (1 - x);
}

Interval eta(const Rational& theta) {
  const Interval x = exp(-enclose(theta));
  return 2 * pow(x, 5) / square<Interval>(1 - x);
}

const Constants& constants() {
  static const Constants all;
  return all;
}

Count last_level(Count horizon) { return static_cast<Count>(msb(BigInt(horizon))) / 2; }

Count capped_level(const Rational& mu, Count horizon) {
  const Count last = last_level(horizon);
  const BigInt edge = 3 * denominator(mu);  // |mu| <= (3/4) 2^-level, in whole numbers.
  Count level = 0;
  for (BigInt size = 4 * abs(numerator(mu)); level <= last && size <= edge; size <<= 1) ++level;
  return level;
}

Count cheap_zone(const Rational& lipschitz, Count horizon) {
  return last_level(horizon) + 1 + static_cast<Count>(msb(floor_of(8 * lipschitz / 3)));
}

Interval final_sum(const Interval& k, const Interval& d) {
  const Constants& c = constants();
  const Interval dear_tests = 2 * c.z * d;
  const Interval misses = (c.a * (dear_tests + c.c) + 2 * (k + 1) * c.changes) / (1 - c.rho);
  return c.cheap_loss + c.cost_of_a_miss * (5 * dear_tests + misses);
}

Interval last_line(Count horizon, const Interval& log2_lipschitz) {
  const auto [of_m, of_t, alone] = coefficients();
  return whole_above(of_m) * log2_lipschitz + whole_above(of_t) * binary_log(Interval(horizon)) + whole_above(alone);
}

void check_constants(Claim& claim) {
  claim
      .step(
          "two-series",
          R"(\delta(\theta)=\sum_{i\in\mathbb Z}e^{-\theta(4+|i|)}=\frac{x^4(1+x)}{1-x},\qquad\eta(\theta)=\sum_{i\in\mathbb Z}|i|\,e^{-\theta(4+|i|)}=\frac{2x^5}{(1-x)^2},\qquad x=e^{-\theta})")
      .note(R"(The terms past $|i|=150$ add up to less than $10^{-38}$, which the comparison allows for.)")
      .for_all(fractions("θ", slow_theta, 1, 1), [](const Rational& theta) {
        Interval plain(0, 1e-38);
        Interval weighted = plain;
        for (Count i = -150; i <= 150; ++i) {
          const Interval term = exp(enclose(-theta * (4 + std::abs(i))));
          plain += term;
          weighted += std::abs(i) * term;
        }
        return equal(plain, delta(theta)) & equal(weighted, eta(theta));
      });

  claim
      .step(
          "table-of-constants",
          R"(\delta(1)\approx0.03963,\quad\delta(\tfrac58)\approx0.27117,\quad\bar\delta\approx0.31080,\quad\eta(1)\approx0.03373,\quad\eta(\tfrac58)\approx0.40686,\quad\bar\eta\approx0.44058)")
      .evaluate("each to five decimals", [&] {
        return rounds_to(delta(1), 3963) & rounds_to(delta(slow_theta), 27'117) &
               rounds_to(constants().delta_bar, 31'080) & rounds_to(eta(1), 3373) & rounds_to(eta(slow_theta), 40'686) &
               rounds_to(constants().eta_bar, 44'058);
      });

  const auto sum_at_most = [](const std::array<Rational, 3>& bound) {
    return [=](Count t, const Rational& m) {
      return at_most(
          final_sum(last_level(t), cheap_zone(m, t)),
          enclose(bound[0]) * binary_log(enclose(m)) + enclose(bound[1]) * binary_log(Interval(t)) + enclose(bound[2]));
    };
  };
  const auto horizons = listed("T", {1, 2, 3, 4, 15, 16, 64, 1000, 1'048'576, 1'000'000'000'000});
  const auto lipschitz = fractions("M", 1, 7, 24) + fractions("M", 3 * power_of_two(40), 3 * power_of_two(41), 2);
  claim
      .step(
          "final-sum",
          R"(\frac98+\frac9{16}\left(10ZD+\frac{A(2ZD+C)+\mathbb E\,V}{1-\rho}\right)\le12.89\log_2M+7.64\log_2T+68.81)")
      .note(
          R"(With step 7's bound for $\mathbb E\,V$. The floors in $K$ and $D$ lose nothing where $T$ is a power of 4 and $M/3$ one of 2.)")
      .for_all(horizons, lipschitz, sum_at_most({fraction(1289, 100), fraction(764, 100), fraction(6881, 100)}));
  claim
      .control(
          "final-sum-too-small",
          R"(\frac98+\frac9{16}\left(10ZD+\frac{A(2ZD+C)+\mathbb E\,V}{1-\rho}\right)\le12.89\log_2M+7.64\log_2T+68.7)")
      .for_all(horizons, lipschitz, sum_at_most({fraction(1289, 100), fraction(764, 100), fraction(687, 10)}));

  claim.step("the-constants", R"(\text{the sum, with each of its three coefficients rounded up}=13\log_2M+8\log_2T+69)")
      .note("Left: from the constants of the steps. Right: the formula that the product uses.")
      .for_all(listed("T", {1, 2, 1000}), listed("log2 M", {0, 1, 30}), [](Count t, Count log2_m) {
        return equal(last_line(t, log2_m), bracket_regret_upper_bound(t, Interval(log2_m)));
      });

  claim
      .step(
          "the-cap",
          R"(\text{the product gives the bound}\iff M\sqrt T\le2^{4157},\qquad\text{and then }D\le4159,\text{ the deepest interval})")
      .note(
          "A chain of copies hangs below each deepest interval. If those about the median have only cheap prices, no "
          "step of the proof changes.")
      .for_all(integers("log2 M", 4130, 4160), listed("M/2^(log2 M), in halves", {2, 3}),
               listed("T", {1, 4, 1000, 1'000'000'000'000}), [](Count log2_m, Count halves, Count t) {
                 const Rational m = power_of_two(log2_m) * fraction(halves, 2);
                 const bool applies = bracket_bound_applies(t, log2_of(m));
                 const Comparison same =
                     is_true(applies == (m * m * t <= power_of_two(2 * Count{4157})), "the product has another range");
                 return applies ? same & at_most(Rational(cheap_zone(m, t)), Rational(BracketWalk::deepest)) : same;
               });
}

}  // namespace brokerage::optimal_rate
