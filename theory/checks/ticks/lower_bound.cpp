// Steps 8 to 10: on three ticks, every 2-bit broker has a regret of order T^(2/3).
#include <array>

#include <brokerage/theory/checks/ticks/parts.hpp>

namespace brokerage::tick_checks {
namespace {

/// The law + for e > 0, and the law - for -e.
Law hard_law(const Rational& e) { return {{fraction(1, 4) + e, fraction(9, 32) - e, fraction(15, 32)}}; }

Rational gap_of(const Rational& e) { return e / 2 - e * e; }
Rational divergence_factor() { return fraction(118, 10); }
Rational price_of_looking() { return fraction(28, 100); }

/// The divergence of the law + from the law -, in one bit at tick 0.
Interval bit_divergence(const Rational& e) { return kl(enclose(hard_law(-e).cdf(0)), enclose(hard_law(e).cdf(0))); }

/// Goes through every sequence of the rounds' sums of bits, with its chance under the laws - and +.
Comparison hard_to_tell_apart(const LentBroker& lent, const Rational& e, Count rounds, RandomSource& coins) {
  const Ticks ticks(0, 2, 1);
  const std::array laws = {hard_law(-e), hard_law(e)};
  Rational mean_looks = 0;  // N: the mean number of rounds at tick 0, under the law -.
  Interval divergence = 0;
  Rational distance = 0;  // The most by which the chance of an event differs between the laws.
  for_each_sequence(rounds, 3, [&](const Counts& sums) {
    const auto broker = lent.start_with<TwoBits>({rounds, coins, &ticks});
    std::array<Rational, 2> chance = {1, 1};
    Count looks = 0;
    for (const Count ones : sums) {
      const Count tick = ticks.at_or_below(broker->post());
      looks += static_cast<Count>(tick == 0);
      for (std::size_t i = 0; i < 2; ++i) {
        const Rational cdf = laws[i].cdf(tick);
        chance[i] *= binomial_coefficient(2, ones) * power(cdf, ones) * power(1 - cdf, 2 - ones);
      }
      if (chance[0] == 0) return;
      broker->observe({ones > 0, ones > 1});
    }
    mean_looks += chance[0] * looks;
    divergence += enclose(chance[0]) * log(enclose(chance[0] / chance[1]));
    distance += abs(chance[0] - chance[1]) / 2;
  });
  return equal(divergence, 2 * enclose(mean_looks) * bit_divergence(e)) &
         at_most(square(distance), divergence_factor() * e * e * mean_looks);
}

}  // namespace

void check_lower_bound(Claim& claim) {
  const auto shifts = fractions("e", fraction(1, 3000), fraction(1, 30), 99);
  claim.step("8-the-best-tick-changes", R"(\Psi_2-\Psi_1=e^2\pm e/2)")
      .for_all(shifts, listed("sign", {-1, 1}), [](const Rational& e, Count sign) {
        return equal(hard_law(sign * e).reward(2) - hard_law(sign * e).reward(1), e * e + sign * e / 2);
      });

  claim.step("8-losses", R"(\tfrac7{15}e\le g\le\text{the loss of a wrong price})")
      .note(R"(Under $+$ every price below tick 2 is wrong. Under $-$ tick 2 is, and tick 0 loses more than $0.28$.)")
      .for_all(shifts, fractions("price", 0, fraction(3, 2), 3), [](const Rational& e, const Rational& price) {
        return at_most(7 * e / 15, gap_of(e)) & at_most(gap_of(e), hard_law(e).loss(price)) &
               at_most(gap_of(e), hard_law(-e).loss(2)) & less(price_of_looking(), hard_law(-e).loss(0));
      });

  claim.step("9-one-bit", R"(\mathrm{KL}\le\frac{2e^2}{(\frac14-e)(\frac34+e)}\le11.8\,e^2)")
      .for_all(shifts, [](const Rational& e) {
        const Rational bound = 2 * e * e / ((fraction(1, 4) - e) * (fraction(3, 4) + e));
        return at_most(bit_divergence(e), enclose(bound)) & at_most(bound, divergence_factor() * e * e);
      });
  claim.control("a-smaller-divergence", R"(\mathrm{KL}\le10\,e^2)").for_all(shifts, [](const Rational& e) {
    return at_most(bit_divergence(e), enclose(10 * e * e));
  });

  // N is such that e sqrt(11.8 N) is the distance d, which keeps everything rational.
  const auto sum_exceeds = [](const Rational& constant) {
    return [=](Count root, const Rational& d) {
      const Rational e = fraction(1, 3 * root);
      const Rational stake = gap_of(e) * power(root, 3);
      const Rational sum = stake * (1 - d) + price_of_looking() * square(d / e) / divergence_factor();
      const Rational least = stake * (1 - divergence_factor() * stake * e * e / (4 * price_of_looking()));
      const Rational rounded = fraction(7, 45) * (1 - divergence_factor() / fraction(6048, 100)) * root * root;
      return at_most(least, sum) & at_most(rounded, least) & less(constant * root * root, rounded);
    };
  };
  const auto roots = listed("cube root of T", {10, 11, 20, 100, 10'000});
  const auto distances = fractions("d", 0, 2, 200);
  claim
      .step(
          "10-adding-up",
          R"(gT(1-d)+0.28N\ge gT(1-\tfrac{11.8}{1.12}gTe^2)\ge\tfrac7{45}(1-\tfrac{11.8}{60.48})T^{2/3}>\tfrac18T^{2/3})")
      .note(R"(Here $d=e\sqrt{11.8N}$.)")
      .for_all(roots, distances, sum_exceeds(fraction(1, 8)));
  claim.control("a-larger-constant", R"(\tfrac7{45}(1-\tfrac{11.8}{60.48})T^{2/3}>\tfrac17T^{2/3})")
      .for_all(roots, distances, sum_exceeds(fraction(1, 7)));
}

void check_lower_bound_in_play(Claim& claim, const Product& product, RandomSource& coins) {
  claim.step("9-chain-rule-and-pinsker", R"(\lvert P_+-P_-\rvert\le e\sqrt{11.8N})")
      .note(
          "For the event on which the laws differ most, over all runs of the real broker. "
          R"(Their divergence must be $2N\,\mathrm{KL}$.)")
      .for_all(
          fractions("e", fraction(1, 300), fraction(1, 30), 1), listed("T", {1, 4, 7}),
          [&](const Rational& e, Count t) { return hard_to_tell_apart(product.any_broker("ticks"), e, t, coins); });

  Grid<std::string> brokers = {{"ticks, backtrack, grid-bandit and two fixed prices"}};
  for (const char* name : {"ticks", "backtrack", "grid-bandit", "fixed:1/2", "fixed:1"}) brokers.add(name, name);
  claim.statement("lower-bound", R"(T^{2/3}/16-\max(R_+,R_-)\le0)")
      .note("The mean of 50 runs of each real broker, as simulate plays it on the three ticks.")
      .for_all(brokers, listed("cube root of T", {10, 20}), [&](const std::string& name, Count root) {
        const auto regret_under = [&](Count sign) {
          const auto masses = hard_law(fraction(sign, 3 * root)).masses;
          Mixture mixture;
          for (Count k = 0; k <= 2; ++k) mixture.atoms.push_back({fraction(k, 2), masses[k]});
          const auto setting = iid_setting({"a law on ticks", mixture});
          return product.any_broker(name).simulate_in(setting, Units(0, 2, 1), root * root * root, 50, Pace::fast_path);
        };
        const SampleMean plus = regret_under(1);
        const SampleMean minus = regret_under(-1);
        const SampleMean worse = plus.mean > minus.mean ? plus : minus;
        return at_most(SampleMean{real(root * root) / 16 - worse.mean, worse.standard_error}, 0);
      });
}

}  // namespace brokerage::tick_checks
