// Theorem 3: the broker `mbs` is the algorithm of the theorem, and the commands report its regret.
#include <map>
#include <tuple>

#include <brokerage/theory/checks/theorem_3/parts.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

namespace brokerage::theorem_3 {
namespace {

/// Algorithm 2 as printed, with its two tests in intervals.
struct Algorithm2 {
  Rational price = half;
  Count epoch = 1;
  Count bits = 0;
  Count ones = 0;

  /// +1 or -1 if the price must now rise or fall, and otherwise 0.
  [[nodiscard]] int turn(const Bands& bands) const {
    const Interval mean = enclose(fraction(ones, bits));
    const Interval radius = bands.radius(bits);
    if (less(mean + radius, enclose(half)).verdict == Verdict::holds) return 1;
    return less(enclose(half), mean - radius).verdict == Verdict::holds ? -1 : 0;
  }

  void count(TwoBits seen) {
    bits += 2;
    ones += ones_in(seen);
  }

  void move(int direction) {
    if (direction != 0) *this = {price + direction * power_of_two(-(epoch + 1)), epoch + 1};
  }
};

/// The runs that have led Algorithm 2 to one state.
struct RunsInOneState {
  Algorithm2 state = {};
  bool good = true;
  bool right_and_in_time = true;
  std::vector<TwoBits> history = {};  ///< Of one of them, which the real broker is played through.
  Rational chance = 1;
  Rational weighted_regret = 0;

  void observe(TwoBits seen, const Rational& cdf, const Bands& bands) {
    const Rational share = (seen.first ? cdf : 1 - cdf) * (seen.second ? cdf : 1 - cdf);
    weighted_regret = share * (weighted_regret + chance * 2 * square(half - cdf));
    chance *= share;
    history.push_back(seen);
    state.count(seen);
    const int direction = state.turn(bands);
    const bool late = lower(enclose(state.bits * square(half - cdf)) - 2 * bands.confidence()) > 0;
    good = good && bands.within(state.ones, state.bits, cdf);
    right_and_in_time = right_and_in_time && !late && (direction == 0 || direction == sign(half - cdf));
    state.move(direction);
  }
};

constexpr Count longest_enumeration = 7;

RunLaw run_law(const CheckContext& context, const Market& market, Count horizon) {
  const Bands bands(horizon);
  const auto coins = context.stream(0);
  const auto real_price = [&](const RunsInOneState& bundle) {
    const auto broker = context.contender("mbs").make({horizon, *coins});
    for (const TwoBits seen : bundle.history) {
      broker->post();
      broker->observe(seen);
    }
    return rational_of(broker->post());
  };
  RunLaw law = {horizon, market};
  std::vector<RunsInOneState> bundles(1);
  for (Count t = 1; t <= horizon; ++t) {
    std::vector<RunsInOneState> after;
    std::map<std::tuple<Rational, Count, Count, bool, bool>, std::size_t> places;
    for (const RunsInOneState& before : bundles) {
      const Rational price = real_price(before);
      law.follows_algorithm_2 += equal(price, before.state.price);
      const Rational cdf = market.distribution().cdf(std::clamp(price, Rational(0), Rational(1)));
      for (const TwoBits seen : {TwoBits{false, false}, {false, true}, {true, false}, {true, true}}) {
        RunsInOneState next = before;
        next.observe(seen, cdf, bands);
        const auto [place, is_new] = places.try_emplace(
            {next.state.price, next.state.bits, next.state.ones, next.good, next.right_and_in_time}, after.size());
        if (is_new || horizon <= longest_enumeration) {
          after.push_back(std::move(next));
        } else {
          after[place->second].chance += next.chance;
          after[place->second].weighted_regret += next.weighted_regret;
        }
      }
    }
    bundles = std::move(after);
  }
  for (const RunsInOneState& bundle : bundles) {
    law.regret += bundle.weighted_regret;
    law.good_regret += indicator(bundle.good) * bundle.weighted_regret;
    law.bad_chance += indicator(!bundle.good) * bundle.chance;
    law.wrong_or_late_chance += indicator(!bundle.right_and_in_time) * bundle.chance;
  }
  return law;
}

/// The bits of a round, given the epoch and the rounds so far in it.
using Script = std::function<TwoBits(Count epoch, Count round)>;

Grid<Script> scripts() {
  Grid<Script> grid = {{"five scripts of bits, each for 1000 rounds"}};
  grid.add("always 1", [](Count, Count) { return TwoBits{true, true}; });
  grid.add("always 0", [](Count, Count) { return TwoBits{false, false}; });
  grid.add("0 and 1 by turns", [](Count epoch, Count) { return TwoBits{epoch % 2 == 0, epoch % 2 == 0}; });
  grid.add("each third round split", [](Count epoch, Count round) {
    return round % 3 == 2 ? TwoBits{round % 2 == 0, round % 2 == 1} : TwoBits{epoch % 3 == 0, epoch % 3 == 0};
  });
  grid.add("a false start", [](Count epoch, Count round) {
    const bool bit = (round < 15) == (epoch % 2 == 0);
    return TwoBits{bit, bit};
  });
  return grid;
}

/// Shows the real broker and the printed one the same bits, for so many rounds.
Comparison follows(const CheckContext& context, Algorithm2& printed, Count horizon, Count rounds,
                   const std::function<TwoBits()>& next_bits) {
  const Bands bands(horizon);
  const auto coins = context.stream(0);
  const auto broker = context.contender("mbs").make({horizon, *coins});
  Comparison worst = not_applicable();
  for (Count t = 1; t <= rounds; ++t) {
    worst += equal(rational_of(broker->post()), printed.price);
    const TwoBits seen = next_bits();
    broker->observe(seen);
    printed.count(seen);
    printed.move(printed.turn(bands));
  }
  return worst;
}

void check_commands(Claim& claim, const LentBroker& mbs, const Grid<RunLaw>& laws) {
  claim
      .statement("real-broker-has-the-exact-regret",
                 R"(\text{the real broker's mean regret}=\text{what the command exact gives})")
      .for_all(laws, [&](const RunLaw& law) {
        return mbs.exact_gives(law.market, law.horizon, to_double(law.regret), 1e-8);
      });

  claim
      .statement(
          "exact-on-needles",
          R"(\text{on a needle of depth }N,\text{ the command exact gives }\tfrac12\min\left(T,N(\lfloor L\rfloor+1)\right))")
      .note(
          "Until the price is the needle's centre, all bits agree. Leaving the centre is too rare to show at these "
          "horizons.")
      .for_all(listed("N", {1, 7, 300, 4096}), listed("T", {100'000, 1'000'000'000'000}), [&](Count depth, Count t) {
        const Count epoch = 1 + whole_below(Bands(t).confidence());
        return mbs.exact_gives(Market("needle", needle(depth, 2)), t, real(std::min(t, depth * epoch)) / 2, 1e-4);
      });

  claim.statement("simulate-agrees-with-exact", R"(\text{the mean regret of 2000 runs}=R_T)")
      .note("On the fast path and round by round.")
      .for_all(markets({"beta:2,1", "uniform:0.3,0.4", "0.5*uniform:0,0.1+0.5*uniform:0.3,0.35"}),
               listed("T", {100, 2000}),
               [&](const Market& market, Count t) { return simulates_exact_regret(mbs, market, t, 2000); });

  claim.statement("simulate-agrees-beside-an-atom", R"(\text{the mean regret of 100 runs}=R_T)")
      .note(
          "Table 1 plays MBS there too. The epochs stay short, and the fast path changes its method after 128 of them.")
      .for_all(markets({"atoms:1/3=1", "0.1*uniform+0.9*atoms:0.7=1"}), listed("T", {6000}),
               [&](const Market& market, Count t) { return simulates_exact_regret(mbs, market, t, 100); });
}

}  // namespace

Grid<RunLaw> run_laws(const CheckContext& context) {
  const auto law = [&](const Market& market, Count horizon) { return run_law(context, market, horizon); };
  return pairs_of(markets({"uniform:0.2,0.5", "uniform:0,0.9"}), listed("T", {1, 2, 3, 6, 7, 12, 26}), law);
}

void check_rule(Claim& claim) {
  claim
      .statement(
          "rule-is-the-printed-test",
          R"(\text{the broker's rule ends an epoch}\iff\left|\tfrac1sY-\tfrac12\right|>\sqrt{\ln(2/\delta)/(2s)})")
      .note("For every $Y$. The border that the command exact uses must be the last lead with which an epoch goes on.")
      .for_all(listed("T", {1, 2, 10, 1000, 1'000'000'000'000}), listed("s", {2, 4, 6, 14, 42, 44, 166, 168, 1000}),
               [](Count t, Count bits) {
                 const MbsRule rule(t);
                 const Bands bands(t);
                 Comparison worst = not_applicable();
                 for (Count ones = 0; ones <= bits; ++ones) {
                   const Count lead = ones - bits / 2;
                   const bool ends = Algorithm2{half, 1, bits, ones}.turn(bands) != 0;
                   worst += is_true(rule.ends_epoch(lead, bits / 2) == ends, "the rule differs") &
                            is_true((std::abs(lead) > rule.border(bits / 2)) == ends, "the border differs");
                   if (ends) continue;
                   const Count safe = rule.safe_rounds(lead, bits / 2);
                   worst &= is_true(!rule.ends_epoch(std::abs(lead) + safe, bits / 2 + safe),
                                    "an epoch can end within its safe rounds");
                 }
                 worst.evidence = Evidence::interval;
                 return worst;
               });
}

void check_broker(Claim& claim, const CheckContext& context, const Grid<RunLaw>& laws) {
  claim.statement("real-broker-follows-algorithm-2", R"(\text{the real broker posts the }Q_\tau\text{ of Algorithm 2})")
      .note(
          R"(After every sequence of bits for $T\le7$. Beyond that, after one sequence for each state that Algorithm 2 can reach.)")
      .for_all(laws, std::mem_fn(&RunLaw::follows_algorithm_2));

  claim
      .statement("real-broker-on-scripted-bits",
                 R"(\text{the real broker posts the }Q_\tau\text{ of Algorithm 2, through at least four epochs})")
      .for_all(scripts(), listed("T", {1000, 1'000'000, 1'000'000'000'000}), [&](const Script& script, Count horizon) {
        Algorithm2 printed;
        const auto bits = [&] { return script(printed.epoch, printed.bits / 2); };
        const Comparison same = follows(context, printed, horizon, 1000, bits);
        return same & less(Rational(4), Rational(printed.epoch));
      });

  claim
      .statement("real-broker-on-markets",
                 R"(\text{the real broker posts the }Q_\tau\text{ of Algorithm 2 in a whole run})")
      .for_all(markets({"beta:2,1", "needle:20,12345", "atoms:1/2=1", "four-atoms:1/4", "tilt:0"}),
               listed("T", {50, 5000}), [&](const Market& market, Count horizon) {
                 Algorithm2 printed;
                 const auto random = context.stream(1);
                 const auto bit = [&] { return market.quantile(random->uniform()) <= printed.price; };
                 return follows(context, printed, horizon, horizon, [&] { return TwoBits{bit(), bit()}; });
               });

  if (const auto* product = claim.product_for("real-brokers-left-out", context))
    check_commands(claim, product->broker("mbs"), laws);
}

}  // namespace brokerage::theorem_3
