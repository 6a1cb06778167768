// The bound on `bracket`, steps 1 to 4: one test, under the rule that the real broker uses.
#include <brokerage/theory/checks/optimal_rate/parts.hpp>
#include <brokerage/theory/exact/bracket.hpp>

namespace brokerage::optimal_rate {
namespace {

constexpr Count longest_test = 4096;

/// The law of a test that the horizon may cut.
struct Test {
  Rational mu;
  BracketRule rule;
  Count horizon;
  std::shared_ptr<const TestLaw> law;
  int side = mu >= 0 ? 1 : -1;
  Count kappa = capped_level(mu, horizon);

  [[nodiscard]] bool is_cheap() const { return kappa > last_level(horizon); }
  [[nodiscard]] Count miss() const { return std::abs(rule.hint(side) - kappa); }
  [[nodiscard]] double loss() const { return to_double(square(mu) / 2); }
  [[nodiscard]] bool is_bad(const TestLaw::Ending& e) const { return e.answer != side || e.winner <= kappa - 3; }

  [[nodiscard]] Count new_miss(const TestLaw::Ending& e) const {
    return std::abs(e.after.hint(side) - kappa) + std::abs(e.after.hint(-side) - rule.hint(-side));
  }

  /// The mean of f(ending) over the tests that end within `rounds`; any other counts as 0.
  [[nodiscard]] Approximation mean(const std::function<Count(const TestLaw::Ending&)>& f, Count rounds) const {
    Approximation sum = {0, 1e-10};
    for (const auto& ending : law->endings) {
      const Masses& lengths = ending.lengths;
      for (Count r = lengths.first; r < lengths.end() && r <= rounds; ++r)
        sum.value += lengths.values[r - lengths.first] * real(f(ending));
    }
    return sum;
  }
  [[nodiscard]] Approximation mean(const std::function<Count(const TestLaw::Ending&)>& f) const {
    return mean(f, horizon);
  }

  [[nodiscard]] Approximation cost() const { return {loss() * law->mean_length_within(horizon), 1e-8}; }
};

std::shared_ptr<const TestLaw> law_at(const Rational& mu, const BracketRule& rule, Count rounds) {
  return std::make_shared<TestLaw>(bracket_test_law(rule, to_double((1 + mu) / 2), rounds));
}

/// Both ends of each level, where the proof has the least room, and its middle.
Grid<Rational> drifts() {
  Grid<Rational> grid = {{"μ = 0, and ±2^-j times 0.751, 1 and 1.5 for j = 0, ..., 7"}};
  grid.add("μ = 0", 0);
  for (Count level = 0; level <= 7; ++level) {
    for (const Count thousandths : {751, -751, 1000, -1000, 1500, -1500}) {
      const Rational mu = fraction(thousandths, 1000) * power_of_two(-level);
      if (abs(mu) <= 1) grid.add("μ = " + mu.str(), mu);
    }
  }
  return grid;
}

Grid<Test> all_tests() {
  const auto mus = drifts();
  Grid<Test> grid = {{mus.labels.range + "; the hint of its side 0, ..., 4 or 6, the other 0 or 3; T = 64 and 4096"}};
  for (const Rational& mu : mus.values) {
    for (const Count own : {0, 1, 2, 3, 4, 6}) {
      for (const Count other : {0, 3}) {
        const BracketRule rule = mu >= 0 ? BracketRule{own, other} : BracketRule{other, own};
        const auto law = law_at(mu, rule, longest_test);
        for (const Count horizon : {Count{64}, longest_test}) {
          if (own > last_level(horizon)) continue;
          grid.add(fmt::format("μ = {}, h+ = {}, h- = {}, T = {}", mu.str(), rule.hint_above, rule.hint_below, horizon),
                   {mu, rule, horizon, law});
        }
      }
    }
  }
  return grid;
}

/// E f(x) for one round.
template <class F>
auto over_one_round(const Rational& mu, const F& f) {
  const Rational one = (1 + mu) / 2;
  return f(one * one, 1) + f(2 * one * (1 - one), 0) + f(square(1 - one), -1);
}

Interval growth(const Rational& mu, const Rational& beta, const Rational& theta) {
  return over_one_round(
      mu, [&](const Rational& chance, int x) { return enclose(chance) * exp(enclose(theta * beta * (2 * x - beta))); });
}

/// Compares at every lead and length with which the rule ends a test first.
auto at_each_ending(const std::function<Comparison(Count winner, Count rounds)>& compare) {
  return [=](Count hint) {
    const BracketRule rule = {hint, 0};
    Comparison worst = not_applicable();
    for (Count r = 1; r <= 20'000; ++r) {
      if (const Count lead = rule.border(1, r) + 1; lead <= r) worst += compare(rule.least_winner(lead, r).value(), r);
    }
    return worst;
  };
}

/// The least winner, from the wealth of every bet. All of this is exact in doubles.
std::optional<Count> least_winner_by_wealth(const BracketRule& rule, Count lead, Count r) {
  const Count hint = lead > 0 ? rule.hint_above : rule.hint_below;
  for (Count k = 0; k <= 8; ++k) {
    const double beta = std::ldexp(lead > 0 ? 1 : -1, static_cast<int>(-k));
    const double wealth = 2 * beta * real(lead) - real(r) * beta * beta;
    if (wealth >= real(4 + std::abs(k - hint))) return k;
  }
  return std::nullopt;
}

Comparison rule_follows_the_wealth(const BracketRule& rule, Count r) {
  Comparison worst = not_applicable();
  for (Count lead = -std::min<Count>(r, 250); lead <= std::min<Count>(r, 250); ++lead) {
    const std::optional<Count> least = least_winner_by_wealth(rule, lead, r);
    worst += is_true(rule.least_winner(lead, r) == least, "the rule has another winner") &
             is_true((std::abs(lead) > rule.border(lead, r)) == least.has_value(), "the border differs");
    if (least) continue;
    const auto wins_in = [&](Count j) {
      return rule.least_winner(lead + j, r + j) || rule.least_winner(lead - j, r + j);
    };
    const Count safe = rule.safe_rounds(lead, r);
    worst += is_true(!wins_in(safe) && wins_in(safe + 1), "the safe rounds differ");
  }
  return worst;
}

void check_bad_bets(Claim& claim, const Grid<Test>& tests) {
  const auto stakes = integers("k", 0, 8);
  claim.step("1-hoeffding", R"(\mathbb E\,e^{\theta(2\beta x-\beta^2)}\le e^{\theta\beta^2(2\mu/\beta-1+\theta)})")
      .for_all(drifts(), stakes, fractions("θ", fraction(5, 8), 1, 1),
               [](const Rational& mu, Count k, const Rational& theta) {
                 const Rational beta = power_of_two(-k);
                 return at_most(growth(mu, beta, theta), exp(enclose(theta * beta * (2 * mu - beta + theta * beta))));
               });
  const auto shrinks = [](Count levels_apart) {
    return [=](const Rational& mu, Count k) {
      if (mu > 0 && k > capped_level(mu, 1'000'000) - levels_apart) return not_applicable();
      return at_most(growth(mu, power_of_two(-k), mu > 0 ? fraction(5, 8) : 1), Interval(1));
    };
  };
  claim
      .step(
          "1-bad-bets-are-supermartingales",
          R"(\mathbb E\,e^{\theta(2\beta x-\beta^2)}\le1:\quad\theta=1\text{ for the wrong sign, and }\theta=\tfrac58\text{ for }k\le\kappa-3)")
      .for_all(drifts(), stakes, shrinks(3));
  claim
      .control("two-levels-apart",
               R"(\mathbb E\,e^{\theta(2\beta x-\beta^2)}\le1\text{ with }\theta=\tfrac58\text{ for }k\le\kappa-2)")
      .for_all(drifts(), stakes, shrinks(2));

  claim.step("1-wrong-answer", R"(\mathbb P[\text{the answer is wrong}]\le\delta(1))")
      .note("Here and below, the law of a test is computed by recursion over its rounds.")
      .for_all(tests, [](const Test& test) {
        return at_most(test.mean([&](const auto& e) { return e.answer != test.side; }),
                       as_double(constants().delta_one));
      });
  claim
      .step(
          "1-bad-winner",
          R"(\mathbb P[\text{the winner is bad}]\le\bar\delta,\qquad\mathbb E\left[|k-h_\sigma|\,;\text{ it is bad}\right]\le\bar\eta)")
      .for_all(tests, [](const Test& test) {
        const auto distance = [&](const auto& e) {
          return test.is_bad(e) ? std::abs(e.winner - test.rule.hint(e.answer)) : 0;
        };
        return at_most(test.mean([&](const auto& e) { return test.is_bad(e); }), as_double(constants().delta_bar)) &
               at_most(test.mean(distance), as_double(constants().eta_bar));
      });
}

void check_cost(Claim& claim, const Grid<Test>& tests) {
  claim
      .step(
          "2-wealth-grows",
          R"(\beta=\operatorname{sign}(\mu)\,2^{-\kappa}\implies\mathbb E[2\beta x-\beta^2]\ge\tfrac89\mu^2,\qquad2\beta x-\beta^2\le1)")
      .for_all(drifts(), [](const Rational& mu) {
        if (mu == 0) return not_applicable();
        const Rational beta = sign(mu) * power_of_two(-capped_level(mu, 1'000'000));
        const Rational gain =
            over_one_round(mu, [&](const Rational& chance, int x) { return chance * beta * (2 * x - beta); });
        return at_most(8 * square(mu) / 9, gain) & at_most(2 * abs(beta) - square(beta), Rational(1));
      });
  claim.step("2-cost", R"(\text{not cheap}\implies\mathbb E\,\text{cost}\le\tfrac9{16}(5+d))")
      .for_all(tests, [](const Test& test) {
        if (test.is_cheap()) return not_applicable();
        const double bound = as_double(constants().cost_of_a_miss * (5 + test.miss()));
        return trivial_if(bound >= test.loss() * real(test.horizon), at_most(test.cost(), bound));
      });
  claim.step("2-cheap-prices", R"(\text{cheap}\implies T\,\frac{\mu^2}2\le\frac98)")
      .for_all(drifts(), listed("T", {1, 3, 4, 15, 63, 64, 255, 4095}), [](const Rational& mu, Count t) {
        if (capped_level(mu, t) <= last_level(t)) return not_applicable();
        return at_most(enclose(t * square(mu) / 2), constants().cheap_loss);
      });

  claim.control("without-hints", R"(\text{with both hints kept at 0, }\mathbb E\,\text{cost}\le\tfrac9{16}(5+2))")
      .note(
          R"(A test that no bad bet wins leaves a miss of about 2. Without hints the miss is the level, so a test costs up to $\ln T$ and a run $\ln^2T$.)")
      .for_all(integers("level", 0, 6), [](Count level) {
        const Rational mu = power_of_two(-level);
        return at_most(Test{mu, {}, 16 * longest_test, law_at(mu, {}, 16 * longest_test)}.cost(),
                       as_double(constants().cost_of_a_miss * 7));
      });
  claim.control("without-the-parent", R"(\text{with no move to the parent, }R_T\le13\log_2M+8\log_2T+69)")
      .note(
          R"(A wrong first answer then keeps every later price on one side of $\tfrac12$. The left side counts that loss alone, on the uniform law on $[0,\tfrac8{9}]$.)")
      .for_all(listed("T", {1'000'000, 100'000'000, 10'000'000'000}), [](Count t) {
        const Rational mu = fraction(1, 8);
        const Test first = {mu, {}, longest_test, law_at(mu, {}, longest_test)};
        const double lost = first.loss() * real(t - longest_test);
        const auto [chance, error] = first.mean([&](const auto& e) { return e.answer != first.side; });
        return at_most(Approximation{chance * lost, error * lost}, bracket_regret_upper_bound(t, std::log2(9.0 / 8)));
      });
}

void check_hints(Claim& claim, const Grid<Test>& tests) {
  const auto hints = integers("hint", 0, 7);
  claim.step("3-a-small-bet-wins-late", R"(k\text{ is the winner}\implies r>\tfrac32\,4^k\text{ and }r\ge4)")
      .note(R"(For every test of up to 20000 rounds. So no hint exceeds $K$.)")
      .for_all(hints, at_each_ending([](Count k, Count r) {
                 return less(fraction(3, 2) * power_of_two(2 * k), Rational(r)) & at_most(Rational(4), Rational(r));
               }));
  claim.control("wins-later", R"(k\text{ is the winner}\implies r>1.6\cdot4^k)")
      .for_all(hints, at_each_ending(
                          [](Count k, Count r) { return less(fraction(8, 5) * power_of_two(2 * k), Rational(r)); }));

  claim
      .step(
          "4-new-miss",
          R"(d'\le d+|k-h_\sigma|\text{ if the winner is bad; else }d'\le2+\frac{\text{cost}}{27},\text{ and }d'\le2\text{ at a cheap price})")
      .note("For every way to end, at its shortest length.")
      .for_all(tests, [](const Test& test) {
        Comparison worst = not_applicable();
        for (const auto& e : test.law->endings) {
          if (e.lengths.first > test.horizon) continue;
          const Rational if_good = 2 + indicator(!test.is_cheap()) * e.lengths.first * square(test.mu) / 2 / 27;
          const Rational if_bad = test.miss() + std::abs(e.winner - test.rule.hint(e.answer));
          worst += at_most(Rational(test.new_miss(e)), test.is_bad(e) ? if_bad : if_good);
        }
        return worst;
      });
  claim
      .step("4-the-hint-catches-up",
            R"(\mathbb E\,d'\le A+\rho\,d,\qquad A=2+\tfrac5{48}+\bar\eta,\quad\rho=\tfrac1{48}+\bar\delta)")
      .note(
          R"(A test that the horizon cuts has $d'=0$. An input is trivial if keeping the hints as they are would do.)")
      .for_all(tests, [](const Test& test) {
        const double bound = as_double(constants().a + constants().rho * test.miss());
        return trivial_if(bound >= real(test.miss()),
                          at_most(test.mean([&](const auto& e) { return test.new_miss(e); }), bound));
      });
}

void check_cheap_tests(Claim& claim, const Grid<Test>& tests) {
  claim
      .step(
          "a-cheap-test-is-long",
          R"(\text{cheap}\implies\mathbb P\left[\text{the test ends within }\tfrac{3T}{32}\text{ rounds}\right]\le\bar\delta)")
      .note("By steps 1 and 3, for use in step 6. Each such ending must also have a bad winner.")
      .for_all(tests, [](const Test& test) {
        if (!test.is_cheap()) return not_applicable();
        const Count early = 3 * test.horizon / 32;
        return at_most(test.mean([](const auto&) { return 1; }, early), as_double(constants().delta_bar)) &
               equal(test.mean([&](const auto& e) { return !test.is_bad(e); }, early), 0);
      });
}

}  // namespace

void check_rule(Claim& claim) {
  claim
      .step(
          "1-a-win-is-wealth",
          R"(\text{the rule's winner is the least }k\text{ with }W=2\beta S-r\beta^2\ge4+|k-h_\sigma|,\quad\beta=\sigma2^{-k})")
      .note(
          R"(For every $S$. The rule's border must part the wins from the rest, and no win may come within its safe rounds.)")
      .for_all(listed("h+", {0, 2, 5}), listed("h-", {0, 3}), integers("r", 1, 30) + listed("r", {97, 400, 1700}),
               [](Count above, Count below, Count r) {
                 return rule_follows_the_wealth({above, below}, r);
               });
}

void check_single_test(Claim& claim) {
  const auto tests = computed_grid(all_tests);
  check_bad_bets(claim, tests);
  check_cost(claim, tests);
  check_hints(claim, tests);
  check_cheap_tests(claim, tests);
}

}  // namespace brokerage::optimal_rate
