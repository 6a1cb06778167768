// Theorem 6, the regret of FE-Psi (section 5 and Appendix D). The statement, its counterexample and its repairs.
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/detail/proved.hpp>
#include <brokerage/theory/checks/theorem_6/parts.hpp>
#include <brokerage/theory/exact/fepsi.hpp>

namespace brokerage {
namespace theorem_6 {
namespace {

/// R_1, R_2, ... of the printed algorithm on the counterexample, in intervals. With c of n valuations at 0, it posts 0,
/// and loses 1/5, when c(2n - c) >= n(n - c). That is a binomial tail, which is carried from each n to the next.
std::vector<Interval> printed_regrets(Count horizon) {
  const Interval p = enclose(fraction(2, 5));
  const Interval q = enclose(fraction(3, 5));
  std::vector<Interval> regrets = {enclose(fraction(21 - 12, 25))};  // The first price, 1/2, earns 12/25 of 21/25.
  Count least = 1;
  Interval tail = 0;        // P(c >= least)
  Interval just_below = 1;  // P(c = least - 1)
  for (Count n = 1; std::ssize(regrets) < horizon; ++n) {
    tail += p * just_below;
    just_below *= q * n / (n - least + 1);
    for (; least * (2 * n - least) < n * (n - least); ++least) {
      just_below *= p / q * (n - least + 1) / least;
      tail -= just_below;
    }
    if (n % 2 == 0) regrets.push_back(regrets.back() + tail / 5);
  }
  return regrets;
}

double most_regret(const Market& market, Count horizon) {
  double loss = 0;
  for (const auto& segment : market.segments()) loss = std::max(loss, segment.has_atom ? segment.atom_loss : 0);
  return market.quote(0.5).loss + real(horizon - 1) * loss;
}

/// Two nearly tied atoms make the regret as large as it gets. A rare third one is costly to post, so that a broker
/// could break the bound there.
Grid<Regret> corrected_regrets() {
  Grid<Regret> grid;
  const auto add = [&](const std::vector<std::string>& specs, Count horizon) {
    const auto family = markets(specs);
    grid.labels.range +=
        fmt::format("{}T = 2, ..., {} on {}", grid.values.empty() ? "" : "; ", horizon, family.labels.range);
    for (const Market& market : family.values) {
      const auto regrets = fepsi_exact_regrets(market, corrected, horizon);
      for (Count t = 2; t <= horizon; ++t)
        grid.add(fmt::format("{}, T = {}", market.name(), t), {t, regrets[t - 1], most_regret(market, t)});
    }
  };
  add({counterexample, "atoms:0=0.49,1=0.51", "atoms:0=0.499,1=0.501", "atoms:0=0.3,1=0.7", "atoms:0=0.2,1=0.8",
       "atoms:0=0.1,1=0.9"},
      10'000);
  add({"atoms:0=0.2,0.5=0.35,1=0.45"}, 600);
  add({"four-atoms:1/4", "four-atoms:-1/8", "four-atoms:1/32"}, 80);
  add({"atoms:0=0.0001,0.5=0.4949,1=0.505", "atoms:0=0.0001,0.5=0.5049,1=0.495"}, 10'000);
  return grid;
}

void check(Claim& claim, const CheckContext& context) {
  constexpr Count longest = 20'000;
  const Market market = markets({counterexample}).values.front();
  const auto regrets = printed_regrets(longest);
  auto horizons = integers("T", 1, longest);
  horizons.labels.range += fmt::format("; the market {}", counterexample);
  claim.statement("bound", R"(R_T\le1+8\sqrt\pi\sqrt{T-1}\text{ for Algorithm 3 as printed})")
      .wrong(R"(With masses $\tfrac25$ at 0 and $\tfrac35$ at 1, it settles on 0 and loses $\tfrac15$ a round.)")
      .for_all(horizons, [&](Count t) {
        return trivial_if(fepsi_regret_upper_bound(t) >= most_regret(market, t),
                          at_most(regrets[t - 1], fepsi_regret_upper_bound<Interval>(t)));
      });

  const auto repaired = computed_grid(corrected_regrets);
  claim.repair("corrected-bound", R"(R_T\le1+8\sqrt\pi\sqrt{T-1}\text{ with the corrected }\Psi)")
      .note(
          "The regret is computed, with its error: a sum over multinomial counts. An input counts as trivial if even "
          "the worst atom, posted every round, keeps to the bound.")
      .for_all(repaired, [](const Regret& r) { return r.at_most(fepsi_regret_upper_bound(r.horizon)); });

  claim.repair("sharper-bound", R"(R_T\le1+4\sqrt\pi\sqrt{T-1}\text{ with the corrected }\Psi)")
      .for_all(repaired, [](const Regret& r) { return r.at_most(sharper_fepsi_regret_upper_bound(r.horizon)); });

  claim.statement("counterexample-by-exact", R"(\text{the command exact gives the regret of the counterexample})")
      .note("The refutation above carries a binomial tail in intervals, and shares no code with the command.")
      .for_all(listed("T", {1, 2, 100, 5396}), [&](Count t) {
        return equal(fepsi_exact_regrets(market, printed, t).back().value, as_double(regrets[t - 1]), {1e-8});
      });
  if (const auto* product = claim.product_for("real-brokers-left-out", context)) {
    check_brokers(claim, *product, *context.stream(0));
    proved::check_maximises(claim, *product, *context.stream(1));
    const proved::Bound in_coq = {
        "theorem_6", R"(1+4\sqrt\pi\sqrt{T-1})",
        [](const Interval& t, const Interval& /*log2_m*/) { return 1 + 4 * sqrt(pi<Interval>()) * sqrt(t - 1); }, 1};
    proved::check_upper_bound(claim, *product, in_coq, {"full-general"}, "fepsi");
  }

  check_proof(claim, context, regrets, repaired);

  claim.control("logarithmic", R"(R_T\le1+\ln T\text{ with the corrected }\Psi)")
      .for_all(repaired, [](const Regret& r) { return r.at_most(1 + std::log(r.horizon)); });
}

}  // namespace
}  // namespace theorem_6

ClaimSpec theorem_6_claim() {
  return {
      {"theorem-6", "Theorem 6", "With full feedback, FEΨ has regret O(√T) on every law",
       R"(With full feedback and any law, a broker who posts a maximiser of the empirical $\Psi$ (FE$\Psi$) has )"
       R"(regret $R_T\le1+8\sqrt\pi\sqrt{T-1}$.)",
       R"(With the printed $\Psi=2F(1-F)+Fa$, where $F$ is the cdf at the price and $a$ the mass on it, the broker can have linear regret. )"
       R"(With the corrected $\Psi=2F(1-F)+2Fa-a^2$ the bound holds, even with half its constant.)"},
      theorem_6::check};
}

}  // namespace brokerage
