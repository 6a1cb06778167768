// The figures that show a reward against the price: the paper's Figure 1, Lemma 1 and Psi.
#include <set>

#include <brokerage/sim/experiments/figure_data/figure_data.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/psi.hpp>

namespace brokerage {

OutputFiles figure1_data(const Lab& /*lab*/) {
  const std::vector<Rational> tilts = {fraction(2, 5), fraction(1, 20)};
  Csv density({"epsilon", "from", "to", "density"});
  Csv reward({"epsilon", "price", "reward"});
  Csv medians({"epsilon", "median_of", "price", "reward"});
  for (const auto& epsilon : tilts) {
    const Distribution law(tilt(epsilon));
    const auto& knots = law.knots();
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
      density.add(
          {to_double(epsilon), to_double(knots[i].at), to_double(knots[i + 1].at), to_double(knots[i].density)});
    }
    for (Count step = 0; step <= 400; ++step) {
      const Rational price = fraction(step, 400);
      reward.add({to_double(epsilon), to_double(price), to_double(law.reward(price))});
    }
    for (const auto& other : tilts) {
      const Rational median = Distribution(tilt(other)).best_price();
      medians.add({to_double(epsilon), to_double(other), to_double(median), to_double(law.reward(median))});
    }
  }
  return {{"data/figure1_density.csv", density.text()},
          {"data/figure1_reward.csv", reward.text()},
          {"data/figure1_medians.csv", medians.text()}};
}

OutputFiles lemma_1_data(const Lab& /*lab*/) {
  Csv csv({"market", "price", "reward", "is_median"});
  for (const char* spec : {"beta:2,5", "0.5*uniform:0.3,0.55+0.5*uniform:0.7,1"}) {
    const Market market = parse_market(spec);
    const Distribution& law = market.distribution();
    std::set<Rational> prices = {law.best_price()};
    for (Count step = 0; step <= 400; ++step) prices.insert(fraction(step, 400));
    for (const auto& price : prices) {
      csv.add({spec, to_double(price), to_double(law.reward(price)),
               static_cast<int>(price == law.best_price() || 2 * law.cdf(price) == 1)});
    }
  }
  return {{"data/lemma_1.csv", csv.text()}};
}

OutputFiles psi_data(const Lab& /*lab*/) {
  Csv csv({"market", "atom", "printed", "corrected", "after_atom"});
  for (const char* spec : {"four-atoms:0", "atoms:0=2/5,1=3/5"}) {
    const Market market = parse_market(spec);
    for (const auto& knot : market.distribution().knots()) {
      const auto psi_by = [&](PsiFormula formula, const Rational& mass) {
        return to_double(scaled_psi<Rational>(formula, knot.below + knot.atom, mass, 1));
      };
      csv.add({spec, to_double(knot.at), psi_by(PsiFormula::printed, knot.atom),
               psi_by(PsiFormula::corrected, knot.atom), psi_by(PsiFormula::corrected, 0)});
    }
  }
  return {{"data/psi.csv", csv.text()}};
}

}  // namespace brokerage
