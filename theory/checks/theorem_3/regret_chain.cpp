// Theorem 3: the chain of inequalities that bounds the regret, on runs of the real broker.
#include <brokerage/theory/checks/theorem_3/parts.hpp>

namespace brokerage::theorem_3 {
namespace {

struct Epoch {
  Rational price;
  Rational gap;  ///< Delta
  Count bits = 0;
  bool ended = false;  ///< With a break, which is where Algorithm 2 sets s_tau.
};

/// A run of the real broker, with the quantities that the proof names.
struct Run {
  Count horizon;
  Rational lipschitz;
  Rational median;
  Count sharp;  ///< tau-sharp = ceil(log2(MT))
  std::vector<Epoch> epochs = {};
  std::vector<Rational> ideal = {};  ///< Q* for each epoch.
  Rational regret = 0;               ///< Round by round, from the pairs of valuations that trade.
  Rational squares = 0;              ///< The sum of 2 (1/2 - F(P_t))^2.
  bool good = true;                  ///< Whether all its bits kept to the good event.

  /// The sum of f over the epochs from `first` to `last`, counted from 1.
  [[nodiscard]] Rational sum(Count first, Count last, const std::function<Rational(const Epoch&)>& f) const {
    Rational total = 0;
    for (Count tau = first; tau <= std::min<Count>(last, std::ssize(epochs)); ++tau) total += f(epochs[tau - 1]);
    return total;
  }

  /// In the good event a median is only ever the last price, so tau-flat does not lower this minimum.
  [[nodiscard]] Count star() const { return std::min<Count>(sharp, std::ssize(epochs)); }

  [[nodiscard]] Rational lipschitz_tail(Count first) const {
    return sum(first, horizon, [&](const Epoch& e) { return e.bits * square(lipschitz * (median - e.price)); });
  }
};

Rational epoch_regret(const Epoch& epoch) { return epoch.bits * square(epoch.gap); }

Run play(const Market& market, Count horizon, const CheckContext& context, std::uint64_t index) {
  const Distribution& law = market.distribution();
  const auto random = context.stream(index);
  const auto broker = context.contender("mbs").make({horizon, *random});
  const Bands bands(horizon);
  Run run = {horizon, lipschitz_of(market), median_of(market), sharp_epoch(lipschitz_of(market), horizon)};
  Rational loss;
  Rational cdf;
  Count ones = 0;
  for (Count t = 1; t <= horizon; ++t) {
    const Rational price = rational_of(broker->post());
    if (t == 1 || run.epochs.back().ended) {
      cdf = law.cdf(price);
      run.epochs.push_back({price, abs(half - cdf)});
      loss = reward_by_pairs(market, run.median) - reward_by_pairs(market, price);
      ones = 0;
    }
    const Rational first(random->uniform());
    const TwoBits bits = two_bits(cdf, first, Rational(random->uniform()));
    broker->observe(bits);
    ones += ones_in(bits);
    run.epochs.back().bits += 2;
    run.epochs.back().ended = rational_of(broker->post()) != price;
    run.good = run.good && bands.within(ones, run.epochs.back().bits, cdf);
    run.regret += loss;
    run.squares += 2 * square(half - cdf);
  }
  run.ideal = ideal_prices(market, std::ssize(run.epochs));
  return run;
}

Grid<Run> runs(const CheckContext& context) {
  const auto family = piecewise_uniform();
  Grid<Run> grid = {{"two runs of the broker for each of T = 4, 16, 100, 1000, 4000 and " + family.labels.range}};
  for (const Market& market : family.values) {
    for (const Count horizon : {4, 16, 100, 1000, 4000}) {
      for (const int index : {0, 1}) {
        grid.add(fmt::format("{}, T = {}, run {}", market.name(), horizon, index),
                 play(market, horizon, context, index));
      }
    }
  }
  return grid;
}

Comparison regret_of_run_at_most(const Rational& regret, const Interval& bound, const Run& run) {
  return trivial_if(2 * lower(bound) >= run.horizon, at_most(enclose(regret), bound));
}

Rational bits_of(const Epoch& epoch) { return epoch.bits; }

}  // namespace

void check_regret_chain(Claim& claim, const CheckContext& context, const Grid<RunLaw>& laws) {
  const auto all_runs = computed_grid(runs, context);

  claim
      .step("real-broker-follows-the-ideal-search",
            R"(\mathcal E\implies Q_\tau=Q^\star_\tau\text{ in every epoch of a run})")
      .note("The steps above reason about the rule; this one watches the whole broker.")
      .for_all(all_runs, [](const Run& run) {
        Comparison worst = not_applicable();
        for (std::size_t i = 0; run.good && i < run.epochs.size(); ++i)
          worst += equal(run.epochs[i].price, run.ideal[i]);
        return worst;
      });

  claim.step("bad-event-costs-half-t", R"(2\sum_t\left(\tfrac12-F(P_t)\right)^2\le\frac T2)")
      .for_all(all_runs,
               [](const Run& run) { return trivial_if(true, at_most(run.squares, fraction(run.horizon, 2))); });

  claim
      .step(
          "good-and-bad",
          R"(R_T\le\mathbb E\left[2\sum_t\left(\tfrac12-F(P_t)\right)^2\mathbb I_{\mathcal E}\right]+\frac T2\,\mathbb P[\mathcal E^c])")
      .note(
          R"(Summed over the runs of the real broker. Here $\mathcal E$ is that the bits which a run reads keep to their bands.)")
      .for_all(laws, [](const RunLaw& law) {
        if (law.horizon < 2) return not_applicable();
        return trivial_if(law.bad_chance == 0, at_most(law.regret, law.good_regret + law.bad_chance * law.horizon / 2));
      });
  claim
      .control("bad-event-is-free",
               R"(R_T\le\mathbb E\left[2\sum_t\left(\tfrac12-F(P_t)\right)^2\mathbb I_{\mathcal E}\right])")
      .for_all(laws, [](const RunLaw& law) {
        return law.horizon < 2 ? not_applicable() : at_most(law.regret, law.good_regret);
      });

  claim
      .step("last-epoch-is-counted",
            R"(s_{\tau_T},\text{ as Algorithm 2 sets it, is the number of bits of the last epoch})")
      .wrong(R"(It is set at a break only, so never for an unfinished last epoch. Here it then counts as 0.)")
      .for_all(all_runs, [](const Run& run) {
        const Epoch& last = run.epochs.back();
        return equal(last.ended ? bits_of(last) : Rational(0), bits_of(last));
      });
  claim.repair("bits-add-up-to-t", R"(\sum_\tau s_\tau=2T,\text{ if the last }s_\tau\text{ counts the bits so far})")
      .note(R"(The paper states no value for this sum. It is $2T$, where the tail term below has $T$.)")
      .for_all(all_runs,
               [](const Run& run) { return equal(run.sum(1, run.horizon, bits_of), Rational(2 * run.horizon)); });

  claim
      .step(
          "regret-by-epochs",
          R"(\sum_t\Big[\mathbb E[G_t(m)-G_t(p)]\Big]_{p=P_t}\overset\clubsuit=2\sum_t\left(\tfrac12-F(P_t)\right)^2=\sum_\tau s_\tau\Delta_\tau^2)")
      .note("Run by run.")
      .for_all(all_runs, [](const Run& run) {
        return equal(run.regret, run.squares) & equal(run.squares, run.sum(1, run.horizon, epoch_regret));
      });

  claim.step("early-epochs", R"(\sum_{\tau<\tau^\star}s_\tau\Delta_\tau^2\le(\tau^\#-1)\cdot2L)")
      .note("True of these runs, with room to spare; its argument needs the repaired epoch length.")
      .for_all(all_runs, [](const Run& run) {
        if (!run.good) return not_applicable();
        return regret_of_run_at_most(run.sum(1, run.star() - 1, epoch_regret),
                                     (run.sharp - 1) * 2 * Bands(run.horizon).confidence(), run);
      });

  claim
      .step("lipschitz",
            R"(\sum_{\tau\ge\tau^\star}s_\tau\Delta_\tau^2\le\sum_{\tau\ge\tau^\star}s_\tau M^2|m-Q^\star_\tau|^2)")
      .for_all(all_runs, [](const Run& run) {
        return at_most(run.sum(run.star(), run.horizon, epoch_regret), run.lipschitz_tail(run.star()));
      });

  claim.step("tail-term", R"(\sum_{\tau\ge\tau^\star}s_\tau M^2|m-Q^\star_\tau|^2\le TM^2\,2^{-2\tau^\#})")
      .wrong(R"(It assumes that the run reaches epoch $\tau^\#$. If it does not, its last epoch lands in this sum. )"
             R"(The factor $T$ also counts rounds, where $s_\tau$ counts bits.)")
      .for_all(all_runs, [](const Run& run) {
        if (!run.good) return not_applicable();
        return at_most(run.lipschitz_tail(run.star()),
                       run.horizon * square(run.lipschitz) * power_of_two(-2 * run.sharp));
      });
  claim.repair("late-epochs", R"(\tau\ge\tau^\#\implies2T\,\Delta_\tau^2\le2TM^2\,2^{-2\tau^\#}\le\frac2T)")
      .note("There are $2T$ bits in all. The check follows the ideal search, since real runs hardly ever get this far.")
      .for_all(piecewise_uniform(), listed("T", {2, 3, 16, 1000}), integers("τ - τ#", 0, 5),
               [](const Market& market, Count t, Count later) {
                 const Rational m = lipschitz_of(market);
                 const Count sharp = sharp_epoch(m, t);
                 const Rational gap = half - market.distribution().cdf(ideal_prices(market, sharp + later).back());
                 const Rational tail = 2 * t * square(m) * power_of_two(-2 * sharp);
                 return at_most(2 * t * square(gap), tail) & at_most(tail, fraction(2, t));
               });
  claim
      .repair(
          "split-at-tau-sharp",
          R"(\mathcal E\implies\sum_\tau s_\tau\Delta_\tau^2\le(\tau^\#-1)\left(2L+\tfrac12\right)+2TM^2\,2^{-2\tau^\#})")
      .note(
          R"(Charge every epoch before $\tau^\#$, finished or not, by its length, and the rest by $M^2|m-Q^\star_\tau|^2$.)")
      .for_all(all_runs, [](const Run& run) {
        if (!run.good) return not_applicable();
        const Rational tail = 2 * run.horizon * square(run.lipschitz) * power_of_two(-2 * run.sharp);
        const Interval epoch = 2 * Bands(run.horizon).confidence() + enclose(half);
        return regret_of_run_at_most(run.sum(1, run.horizon, epoch_regret), (run.sharp - 1) * epoch + enclose(tail),
                                     run);
      });
}

}  // namespace brokerage::theorem_3
