// Steps 1 to 5: the broker `ticks` finds a best tick. They speak of limits, so the checks look at long runs.
#include <cmath>

#include <boost/random/binomial_distribution.hpp>

#include <brokerage/theory/checks/ticks/parts.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage::tick_checks {
namespace {

struct LongRun {
  Law law;
  Count horizon;
  std::vector<double> rounds;  ///< At each tick.
  std::vector<double> late;    ///< Of those, the ones in the second half of the run that were no probes.
  double probes = 0;

  [[nodiscard]] double sum_where(const std::vector<double>& counts, bool at_best_ticks) const {
    double sum = 0;
    for (Count k = 0; k <= law.last(); ++k) sum += (law.loss(k) == 0) == at_best_ticks ? counts[k] : 0;
    return sum;
  }
};

LongRun long_run(const LentBroker& lent, const Law& law, Count horizon, RandomSource& random) {
  const Ticks ticks(0, static_cast<double>(law.last()), 1);
  const auto started = lent.start_with<TwoBits>({horizon, random, &ticks});
  auto& broker = dynamic_cast<HoldingBroker&>(*started);
  std::vector<double> cdf;
  for (Count k = 0; k <= law.last(); ++k) cdf.push_back(to_double(law.cdf(k)));
  LongRun run = {law, horizon, std::vector<double>(cdf.size()), std::vector<double>(cdf.size())};
  for (Count t = 0; t < horizon;) {
    const Count k = ticks.at_or_below(broker.post());
    const Count held = std::min(broker.rounds_held(), horizon - t);
    run.rounds[k] += static_cast<double>(held);
    if (broker.is_probing()) {
      run.probes += static_cast<double>(held);
    } else if (2 * t >= horizon) {
      run.late[k] += static_cast<double>(held);
    }
    const boost::random::binomial_distribution<Count> ones(held, cdf[k]);
    const Count first = ones(random);
    broker.observe_rounds(held, first, ones(random));
    t += held;
  }
  return run;
}

}  // namespace

void check_best_tick(Claim& claim) {
  const auto laws = computed_grid(every_law, 3, 8);
  const Rational half = fraction(1, 2);
  const auto median_of = [&](const Law& law) {
    Count k = 0;
    while (law.cdf(k) < half) ++k;
    return k;
  };
  claim.step("1-chance-of-a-trade", R"(\Psi_k=\psi(F_{k-1},F_k))")
      .note("Against the sum over all pairs of valuations.")
      .for_all(laws, integers("k", 0, 3),
               [](const Law& law, Count k) { return equal(law.reward(k), psi(law.cdf(k - 1), law.cdf(k))); });

  claim.step("1-the-median-beats-a-half", R"(\tfrac12<\tfrac12+u(1-u)+v(1-v)=\Psi_k)")
      .for_all(laws, [&](const Law& law) {
        const Count k = median_of(law);
        const Rational u = half - law.cdf(k - 1);
        const Rational v = law.cdf(k) - half;
        return equal(half + u * (1 - u) + v * (1 - v), law.reward(k)) & less(half, law.reward(k));
      });

  claim.step("1-a-block-bounds-its-prices", R"(\Psi(p)\le\psi(F_i,F_j))")
      .note(R"(For $i<k\le j$, at the price $p=k$ and at the price halfway to the next tick.)")
      .for_all(laws, integers("i", -1, 2), integers("j", 0, 3), [&](const Law& law, Count i, Count j) {
        Comparison worst = not_applicable();
        for (Count k = i + 1; k <= j; ++k)
          worst += at_most(std::max(law.reward(k), law.reward(k + half)), psi(law.cdf(i), law.cdf(j)));
        return worst;
      });

  claim.control("the-median-is-best", R"(\Psi_k=\Psi^*\text{ at the median }k)").for_all(laws, [&](const Law& law) {
    return equal(law.reward(median_of(law)), law.best_reward());
  });
}

void check_real_broker(Claim& claim, const LentBroker& broker, RandomSource& random) {
  const auto play = [&](const Law& law, Count horizon) { return long_run(broker, law, horizon, random); };
  claim.step("2-rounds-of-exploring", R"(\lvert X-t^{2/3}/4\rvert\le\sqrt t)")
      .note("The real broker on a single tick, where only rule 1 probes.")
      .for_all(listed("t", {1, 10, 1000, 100'000, 10'000'000}), [&](Count t) {
        return at_most(std::abs(play({{1}}, t).probes - std::pow(t, 2.0 / 3) / 4), std::sqrt(t), {1e-9});
      });

  const auto runs = pairs_of(laws_with_weights({{1, 0, 0},
                                                {0, 0, 1},
                                                {1, 0, 1},
                                                {9, 8, 15},
                                                {5, 12, 15},
                                                {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 9},
                                                {0, 0, 0, 9, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1},
                                                {2, 1, 2, 1, 2, 1, 2, 1, 9, 1, 2, 1}}),
                             listed("T", {100'000'000}), play);
  claim.step("3-a-best-tick-is-found", R"(0.49\,T\le\text{the late rounds that earn at a best tick})")
      .note("One run of the real broker on each law. The late rounds are those of its second half.")
      .for_all(runs, [](const LongRun& run) {
        return at_most(0.49 * static_cast<double>(run.horizon), run.sum_where(run.late, true), {0});
      });

  claim.step("4-the-tick-below-is-settled", R"((N_k-\sqrt{N_k})^{2/3}-8\le N_{k-1})")
      .note(R"(At the tick $k>0$ that the run posts most often. Its last step may have added $\sqrt{N_k}$ rounds.)")
      .for_all(runs, [](const LongRun& run) {
        const auto most = std::max_element(run.rounds.begin(), run.rounds.end());
        if (most == run.rounds.begin()) return not_applicable();
        return at_most(std::pow(*most - std::sqrt(*most), 2.0 / 3) - 8, *(most - 1), {1e-6});
      });

  claim.step("4-no-other-tick-leads", R"(\text{the late rounds that earn at any other tick}=0)")
      .for_all(runs, [](const LongRun& run) { return equal(run.sum_where(run.late, false), 0.0, {0}); });

  claim.step("5-few-rounds-lose", R"(\text{the rounds at ticks that lose}\le2\,T^{2/3})")
      .note(
          R"(Rule 1 takes $T^{2/3}/4$ rounds and the tick below the best $T^{2/3}$. The rest is room for the search, )"
          "which is enough on these laws and is not proved to be enough on others.")
      .for_all(runs, [](const LongRun& run) {
        return at_most(run.sum_where(run.rounds, false), 2 * std::pow(run.horizon, 2.0 / 3), {0});
      });

  claim.control("a-square-root-is-enough", R"(\text{the rounds at ticks that lose}\le10\sqrt T)")
      .for_all(runs, [](const LongRun& run) {
        return at_most(run.sum_where(run.rounds, false), 10 * std::sqrt(run.horizon), {0});
      });
}

}  // namespace brokerage::tick_checks
