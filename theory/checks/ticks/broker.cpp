// Steps 2 to 5: the broker `ticks` finds a best tick. They speak of limits, so the checks look at long runs.
#include <boost/random/binomial_distribution.hpp>

#include <brokerage/theory/checks/ticks/parts.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage::tick_checks {
namespace {

/// How a run of the real broker spent its rounds. The late ones are those of its second half that were no probes.
struct LongRun {
  double horizon;
  std::vector<double> at_tick;
  double probes = 0;
  double losing = 0;
  double late_and_best = 0;
  double late_and_losing = 0;
};

LongRun long_run(const LentBroker& lent, const Law& law, Count horizon, RandomSource& random) {
  const Ticks ticks(0, real(law.last()), 1);
  const auto started = lent.start_with<TwoBits>({horizon, random, &ticks});
  auto& broker = dynamic_cast<HoldingBroker&>(*started);
  std::vector<double> cdf;
  std::vector<bool> loses;
  for (Count k = 0; k <= law.last(); ++k) {
    cdf.push_back(to_double(law.cdf(k)));
    loses.push_back(law.loss(k) > 0);
  }
  LongRun run = {real(horizon), std::vector<double>(loses.size())};
  for (Count t = 0; t < horizon;) {
    const Count k = ticks.at_or_below(broker.post());
    const Count held = std::min(broker.rounds_held(), horizon - t);
    run.at_tick[k] += real(held);
    if (loses[k]) run.losing += real(held);
    if (broker.is_probing()) run.probes += real(held);
    if (!broker.is_probing() && 2 * t >= horizon) (loses[k] ? run.late_and_losing : run.late_and_best) += real(held);
    const boost::random::binomial_distribution<Count> ones(held, cdf[k]);
    const Count first = ones(random);
    broker.observe_rounds(held, first, ones(random));
    t += held;
  }
  return run;
}

}  // namespace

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
      .for_all(runs, [](const LongRun& run) { return at_most(0.49 * run.horizon, run.late_and_best, {0}); });

  claim.step("4-the-tick-below-is-settled", R"((N_k-\sqrt{N_k})^{2/3}-8\le N_{k-1})")
      .note(R"(At the tick $k>0$ that the run posts most often. Its last step may have added $\sqrt{N_k}$ rounds.)")
      .for_all(runs, [](const LongRun& run) {
        const auto most = std::max_element(run.at_tick.begin(), run.at_tick.end());
        if (most == run.at_tick.begin()) return not_applicable();
        return at_most(std::pow(*most - std::sqrt(*most), 2.0 / 3) - 8, *(most - 1), {1e-6});
      });

  claim.step("4-no-other-tick-leads", R"(\text{the late rounds that earn at any other tick}=0)")
      .for_all(runs, [](const LongRun& run) { return equal(run.late_and_losing, 0.0, {0}); });

  claim.step("5-few-rounds-lose", R"(\text{the rounds at ticks that lose}\le2\,T^{2/3})")
      .note(R"(Rule 1 takes $T^{2/3}/4$ rounds and the tick below the best $T^{2/3}$. The rest is room for the )"
            "search, which is enough on these laws and is not proved to be enough on others.")
      .for_all(runs, [](const LongRun& run) { return at_most(run.losing, 2 * std::pow(run.horizon, 2.0 / 3), {0}); });

  claim.control("a-square-root-is-enough", R"(\text{the rounds at ticks that lose}\le10\sqrt T)")
      .for_all(runs, [](const LongRun& run) { return at_most(run.losing, 10 * std::sqrt(run.horizon), {0}); });
}

}  // namespace brokerage::tick_checks
