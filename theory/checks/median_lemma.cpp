// Lemma 1, the Median Lemma (section 2).
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage {
namespace lemma_1 {
namespace {

const Rational half = fraction(1, 2);

Grid<Market> piecewise_uniform() {
  return markets({"uniform", "uniform:1/5,2/3", "tilt:0", "tilt:0.3", "needle:3,6", "needle:200,12345",
                  "0.5*uniform:0,1/4+0.5*uniform:3/4,1", "0.3*uniform:0,0.1+0.7*uniform:0.6,0.65",
                  "0.2*uniform+0.5*uniform:1/3,1/2+0.3*uniform:0.4,0.9"});
}

Grid<Rational> prices() { return fractions("p", 0, 1, 120); }

Rational chance(const Market& market, const Rational& p, const PairEvent& event) {
  return pair_probability(market.distribution().mixture(), p, event);
}

/// P(V <= p), P(p < V) and P(p <= V), by integration.
Rational at_or_below(const Market& market, const Rational& p) {
  return chance(market, p, [&](const Rational& v, const Rational&) { return v <= p; });
}
Rational above(const Market& market, const Rational& p) {
  return chance(market, p, [&](const Rational& v, const Rational&) { return p < v; });
}
Rational at_or_above(const Market& market, const Rational& p) {
  return chance(market, p, [&](const Rational& v, const Rational&) { return p <= v; });
}

Comparison reward_formula(const Market& market, const Rational& p) {
  const Rational cdf = market.distribution().cdf(p);
  return equal(reward_by_pairs(market, p), 2 * cdf * (1 - cdf));
}

void check_statement(Claim& claim) {
  claim.statement("reward", R"(\mathbb E\,G(p) = 2F(p)(1-F(p)))")
      .note("The left side integrates the trade indicator over pairs of valuations, without a cdf.")
      .for_all(piecewise_uniform(), prices(), reward_formula);

  claim.statement("reward-on-beta", R"(\mathbb E\,G(p) = 2F(p)(1-F(p)))")
      .note("The same by quadrature, on smooth and on unbounded densities.")
      .for_all(markets({"beta:2,1", "beta:2,5", "beta:7.5,3", "beta:1/2,1/2", "beta:1/2,3"}),
               fractions("p", fraction(1, 20), fraction(19, 20), 18), [](const Market& market, const Rational& p) {
                 const Beta law = market.distribution().mixture().betas[0].law;
                 const double cdf = law.cdf(to_double(p));
                 return equal(trade_probability_by_quadrature(law, to_double(p)), 2 * cdf * (1 - cdf));
               });

  claim.statement("regret-is-squared-distance", R"(\tfrac12-\mathbb E\,G(p) = 2\left(\tfrac12-F(p)\right)^2)")
      .for_all(piecewise_uniform(), prices(), [](const Market& market, const Rational& p) {
        return equal(half - reward_by_pairs(market, p), 2 * square(half - market.distribution().cdf(p)));
      });

  claim
      .statement(
          "every-median-is-best",
          R"(F(m)=\tfrac12 \implies \mathbb E\,G(p)\le\mathbb E\,G(m),\text{ with equality just if }F(p)=\tfrac12)")
      .note("One of the markets has a whole interval of medians.")
      .for_all(piecewise_uniform(), prices(), [](const Market& market, const Rational& p) {
        const Rational best = reward_by_pairs(market, market.distribution().quantile(half));
        return market.distribution().cdf(p) == half ? equal(reward_by_pairs(market, p), best)
                                                    : less(reward_by_pairs(market, p), best);
      });

  claim.statement("as-the-engine-charges", R"(\text{the loss that a simulation adds for }p=\tfrac12-\mathbb E\,G(p))")
      .for_all(piecewise_uniform(), prices(), [](const Market& market, const Rational& p) {
        const auto loss = [&](const Rational& price) { return to_double(half - reward_by_pairs(market, price)); };
        const double rounded = to_double(p);
        return equal(market.quote(rounded).loss, loss(Rational(rounded)), {1e-13}) &
               equal(market.quote(Price(ExactPrice{p})).loss, loss(p), {1e-13});
      });
}

void check_proof(Claim& claim) {
  claim.step("a-median-exists", R"(F(0)=0,\quad F(1)=1,\quad F(m)=\tfrac12 \text{ for some } m)")
      .for_all(piecewise_uniform(), [](const Market& market) {
        return equal(at_or_below(market, 0), Rational(0)) & equal(at_or_below(market, 1), Rational(1)) &
               equal(at_or_below(market, market.distribution().quantile(half)), half);
      });

  claim.step("split-the-trade", R"(\mathbb E\,G(p) = \mathbb P[\{V_1\le p<V_2\}\cup\{V_2\le p\le V_1\}])")
      .note("The union leaves out $V_1<p=V_2$. That has probability 0 here, but not once there are atoms.")
      .for_all(piecewise_uniform(), prices(), [](const Market& market, const Rational& p) {
        return equal(reward_by_pairs(market, p), chance_of_split(market, p));
      });

  claim
      .step("additivity-and-independence",
            R"(\ldots = \mathbb P[V_1\le p]\,\mathbb P[p<V_2]+\mathbb P[V_2\le p]\,\mathbb P[p\le V_1])")
      .for_all(piecewise_uniform(), prices(), [](const Market& market, const Rational& p) {
        return equal(chance_of_split(market, p), at_or_below(market, p) * (above(market, p) + at_or_above(market, p)));
      });

  claim.step("continuity", R"(\mathbb P[p\le V]=\mathbb P[p<V]=1-F(p))")
      .for_all(piecewise_uniform(), prices(), [](const Market& market, const Rational& p) {
        const Rational cdf = market.distribution().cdf(p);
        return equal(at_or_above(market, p), 1 - cdf) & equal(above(market, p), 1 - cdf);
      });

  claim.step("complete-the-square", R"(\tfrac14-F(1-F)=\left(\tfrac12-F\right)^2)")
      .note("Both sides are quadratics, and two that agree at three points agree everywhere.")
      .for_all(fractions("F", 0, 1, 10),
               [](const Rational& cdf) { return equal(fraction(1, 4) - cdf * (1 - cdf), square(half - cdf)); });
}

/// T/2 less the trades that the broker makes: the regret by its definition, with no use of the lemma or the engine.
template <class Feedback>
SampleMean missed_trades(const BrokerFactory<Feedback>& make, const Distribution& law, Count horizon, Count runs,
                         RandomSource& random) {
  std::vector<double> valuations;
  for (Count i = 1; i < 4096; i += 2) valuations.push_back(to_double(law.quantile(fraction(i, 4096))));
  std::vector<double> results;
  for (Count run = 0; run < runs; ++run) {
    const auto broker = make({horizon, random});
    double missed = 0;
    for (Count t = 1; t <= horizon; ++t) {
      const double price = broker->post().value();
      const Valuations seen = {valuations[random() % valuations.size()], valuations[random() % valuations.size()]};
      missed += trades(price, seen.first, seen.second) ? -0.5 : 0.5;
      reveal(*broker, price, seen);
    }
    results.push_back(missed);
  }
  return sample_mean(results);
}

void check_engine(Claim& claim, const Product& product, RandomSource& random) {
  Grid<LentBroker> brokers = {{"every registered broker"}};
  for (const auto& broker : product.brokers) brokers.add(broker.name, broker);
  claim
      .statement("simulate-counts-missed-trades",
                 R"(\text{the regret that simulate gives}=\tfrac T2-\mathbb E\sum_{t\le T}G_t(P_t))")
      .note(
          "Left: on the fast path and round by round. Right: trades counted one by one, on 2048 quantiles of the "
          "market. 4000 runs each, over the square root of the cost of a round for a slow broker.")
      .for_all(brokers, markets({"0.8*uniform:0.1,0.2+0.2*uniform"}), listed("T", {60}),
               [&](const LentBroker& broker, const Market& market, Count t) {
                 const auto runs = static_cast<Count>(4000 / std::sqrt(broker.round_cost));
                 const auto count = [&](const auto& make) {
                   return missed_trades(make, market.distribution(), t, runs, random);
                 };
                 const SampleMean counted = std::visit(count, broker.factory);
                 return equal(broker.simulate(market, t, runs, Pace::fast_path), counted) &
                        equal(broker.simulate(market, t, runs, Pace::stepwise), counted);
               });
}

void check(Claim& claim, const CheckContext& context) {
  check_statement(claim);
  if (const auto* product = claim.product_for("real-brokers-left-out", context))
    check_engine(claim, *product, *context.stream(0));
  check_proof(claim);

  claim.control("with-an-atom", R"(\mathbb E\,G(p) = 2F(p)(1-F(p)) \text{ without continuity})")
      .note("The lemma needs its assumption: one atom breaks it.")
      .for_all(markets({"0.9*uniform+0.1*atoms:1/2=1"}), prices(), reward_formula);

  claim.control("mean-is-best", R"(\mathbb E\,G(p)\le\mathbb E\,G(\mathbb E\,V))")
      .note("Without atoms the mean maximises the gain from trade, but not the volume.")
      .for_all(piecewise_uniform(), prices(), [](const Market& market, const Rational& p) {
        Rational mean = 0;
        for (const auto& [low, high, mass] : market.distribution().mixture().pieces) mean += mass * (low + high) / 2;
        return at_most(reward_by_pairs(market, p), reward_by_pairs(market, mean));
      });
}

}  // namespace
}  // namespace lemma_1

ClaimSpec lemma_1_claim() {
  return {{"lemma-1", "Lemma 1", "On a continuous cdf, a median brings the most trades",
           R"(Let valuations have a continuous cdf $F$. A price $p$ then leads to a trade with probability )"
           R"($2F(p)(1-F(p))$. Any median attains the maximum $\tfrac12$, and $p$ falls short of it by )"
           R"($2\left(\tfrac12-F(p)\right)^2$.)"},
          lemma_1::check};
}

}  // namespace brokerage
