// Theorem 6: the two FE-Psi brokers are the algorithms of the theorem, and the commands report their regrets.
#include <map>

#include <brokerage/theory/checks/theorem_6/parts.hpp>

namespace brokerage::theorem_6 {
namespace {

struct Variant {
  const LentBroker* broker;
  Count (*score)(Count below, Count at, Count above);  ///< n^2 times the empirical Psi.
};

/// The ordered pairs of samples that would trade.
Count trading_pairs(Count below, Count at, Count above) {
  return 2 * below * above + 2 * at * (below + above) + at * at;
}

Count as_printed(Count below, Count at, Count above) { return 2 * (below + at) * above + (below + at) * at; }

/// Algorithm 3: the lowest maximiser among the samples, the points between them and the ends of [0, 1].
double empirical_best(const Variant& variant, std::vector<double> seen) {
  if (seen.empty()) return 0.5;
  std::sort(seen.begin(), seen.end());
  std::vector<double> prices = {0};
  for (const double v : seen) prices.insert(prices.end(), {(prices.back() + v) / 2, v});
  prices.push_back(1);
  std::vector<Count> scores;
  for (const double p : prices) {
    const auto [first, last] = std::equal_range(seen.begin(), seen.end(), p);
    scores.push_back(variant.score(first - seen.begin(), last - first, seen.end() - last));
  }
  return prices[std::max_element(scores.begin(), scores.end()) - scores.begin()];
}

/// The real broker on every sequence of valuations.
struct AllSequences {
  Variant variant;
  Market market;
  Comparison follows_algorithm_3 = not_applicable();
  std::vector<Rational> regrets = {0};  ///< R_0, R_1, ...
};

AllSequences play_all(const Variant& variant, const Market& market, RandomSource& coins) {
  const Mixture& law = market.distribution().mixture();
  Rational best = 0;
  for (const auto& atom : law.atoms) best = std::max(best, trade_probability_by_pairs(law, atom.at));
  AllSequences all = {variant, market};
  for (Count n = 0; std::pow(law.atoms.size(), n) <= 7000; n += 2) {
    std::map<double, Rational> posted_with_chance;
    for_each_sequence(n, std::ssize(law.atoms), [&](const Counts& sequence) {
      std::vector<double> seen;
      Rational chance = 1;
      for (const Count index : sequence) {
        seen.push_back(to_double(law.atoms[index].at));
        chance *= law.atoms[index].mass;
      }
      const double price = price_after(*variant.broker, seen, coins).value();
      all.follows_algorithm_3 += equal(Rational(price), Rational(empirical_best(variant, seen)));
      posted_with_chance[price] += chance;
    });
    Rational regret = all.regrets.back();
    for (const auto& [price, chance] : posted_with_chance)
      regret += chance * (best - trade_probability_by_pairs(law, Rational(price)));
    all.regrets.push_back(regret);
  }
  return all;
}

}  // namespace

void check_brokers(Claim& claim, const Product& product, RandomSource& random) {
  Grid<Variant> variants = {{"the brokers fepsi and fepsi-printed"}};
  variants.add("fepsi", {&product.broker("fepsi"), trading_pairs});
  variants.add("fepsi-printed", {&product.broker("fepsi-printed"), as_printed});
  auto small = pairs_of(
      variants, markets({"atoms:0=2/5,1=3/5", "atoms:1/4=0.2,1/2=0.35,1=0.45", "atoms:0=7/32,1/4=1/4,3/4=1/4,1=9/32"}),
      [&](const Variant& variant, const Market& market) { return play_all(variant, market, random); });
  small.labels.range += "; every sequence, up to T = 7, 5 and 4";

  claim
      .statement("real-brokers-follow-algorithm-3",
                 R"(P_1=\tfrac12,\qquad P_t=\min\operatorname{argmax}_p\hat\Psi_t(p))")
      .note(
          R"(The prices of the brokers that users run. The true $\hat\Psi$ is taken by counting the pairs of samples that trade.)")
      .for_all(small, std::mem_fn(&AllSequences::follows_algorithm_3));

  claim
      .statement("real-brokers-in-long-runs",
                 R"(P_t=\min\operatorname{argmax}_p\hat\Psi_t(p)\text{ in each of 400 rounds})")
      .note("Run 0 has skewed draws. Run 1 adds a heavy value above the median, and run 2 one below it to even draws.")
      .for_all(variants, listed("distinct values", {2, 3, 8, 60, 700, 1'000'000'000}), integers("run", 0, 2),
               [&](const Variant& variant, Count values, Count run) {
                 const double steps = real(values);
                 const auto draw = [&] {
                   if (run > 0 && random.uniform() < 0.2) return run == 1 ? 0.75 : 0.125;
                   return std::floor(std::pow(random.uniform(), run == 2 ? 1 : 2) * steps) / (steps - 1);
                 };
                 return posts_as_defined(*variant.broker, 400, random, draw, std::bind_front(empirical_best, variant));
               });

  claim
      .statement("real-brokers-have-the-exact-regret",
                 R"(\text{the real broker's mean regret}=\text{what the command exact gives})")
      .for_all(small, integers("T", 1, 7), [](const AllSequences& all, Count t) {
        if (t >= std::ssize(all.regrets)) return not_applicable();
        return all.variant.broker->exact_gives(all.market, t, to_double(all.regrets[t]), 1e-12);
      });

  claim.statement("simulate-agrees-with-exact", R"(\text{the mean regret of 2000 runs}=R_T)")
      .note("On the fast path and round by round.")
      .for_all(variants, markets({"atoms:0=0.45,1=0.55", "atoms:0=0.2,0.5=0.35,1=0.45"}), listed("T", {2, 200}),
               [](const Variant& variant, const Market& market, Count t) {
                 return simulates_exact_regret(*variant.broker, market, t, 2000);
               });

  claim
      .statement("fast-path-plays-the-same-runs",
                 R"(\text{with a continuous part, the fast path gives the regret of the runs played round by round})")
      .for_all(variants,
               markets({"uniform", "0.55*uniform:0,1/2+0.45*atoms:0.8=1", "0.9*uniform+0.1*atoms:0.3=0.5,0.7=0.5"}),
               listed("T", {2, 1000}), [](const Variant& variant, const Market& market, Count t) {
                 return equal(variant.broker->simulate(market, t, 20, Pace::fast_path).mean,
                              variant.broker->simulate(market, t, 20, Pace::stepwise).mean, {1e-9});
               });

  claim
      .statement(
          "standard-error",
          R"(\text{if a run loses }a\text{ or }b,\text{ and }n\text{ runs have the mean }x,\text{ simulate gives the error }\sqrt{(x-a)(b-x)/(n-1)})")
      .note(R"(Every statistical check leans on that error. Here $T=2$, $a=\tfrac9{25}$ and $b=a+\tfrac15$.)")
      .for_all(variants, markets({"atoms:0=2/5,1=3/5"}), listed("n", {500, 10'000}),
               [](const Variant& variant, const Market& market, Count runs) {
                 const auto [mean, error] = variant.broker->simulate(market, 2, runs, Pace::stepwise);
                 return equal(error, std::sqrt((mean - 0.36) * (0.56 - mean) / real(runs - 1)), {1e-12});
               });
}

}  // namespace brokerage::theorem_6
