// The bound on `bracket`, the end of step 4 and steps 5 to 7: whole runs of the real broker.
#include <brokerage/theory/checks/optimal_rate/parts.hpp>
#include <brokerage/theory/checks/optimal_rate/run_counts.hpp>

namespace brokerage::optimal_rate {
namespace {

struct Runs {
  Count horizon;
  Count cheap_from;  ///< D
  std::vector<RunCounts> all = {};

  [[nodiscard]] SampleMean mean(const std::function<double(const RunCounts&)>& f) const {
    std::vector<double> values(all.size());
    std::transform(all.begin(), all.end(), values.begin(), f);
    return sample_mean(values);
  }
};

/// A check that must hold in each run.
auto always(const std::function<Comparison(const RunCounts&)>& compare) {
  return [=](const Runs& runs) {
    Comparison worst = not_applicable();
    for (const auto& run : runs.all) worst += compare(run);
    return worst;
  };
}

/// A median off the dyadic points, on one, at a kink, in a gap, near an end, and in a needle.
Grid<Market> walked_markets() {
  return markets({"tilt:0.3", "uniform", "0.5*uniform:0.3,0.31+0.5*uniform:0.31,1",
                  "0.5*uniform:0,0.1+0.5*uniform:0.3,0.35", "uniform:0.97,1", "uniform:1/3,1027/3072"});
}

Grid<Runs> market_runs(const CheckContext& context) {
  const auto random = context.stream(1);
  auto grid = pairs_of(walked_markets(), listed("T", {3, 200, 10'000}), [&](const Market& market, Count horizon) {
    MarketZones zones(market, horizon);
    Runs runs = {horizon, zones.cheap_from()};
    while (runs.all.size() < 300) {
      Count quoted = -1;
      double cdf = 0;
      const auto draw = [&](Count test, const Rational& price) {
        if (std::exchange(quoted, test) != test) cdf = to_double(market.distribution().cdf(price));
        const double first = random->uniform();
        return two_bits(cdf, first, random->uniform());
      };
      runs.all.push_back(count_run(play_beside_the_real_broker(context, horizon, draw), zones));
    }
    return runs;
  });
  grid.labels.range = "300 runs on each of " + grid.labels.range;
  return grid;
}

/// Real tests seldom err. These are told when to: four rounds of equal bits settle each.
RunCounts scripted_run(const CheckContext& context, MarketZones& zones, const Counts& errs) {
  const auto answer = [&](Count test, const Rational& price) {
    const bool bit = (price >= zones.median()) == (errs.at(test) == 0);
    return TwoBits{bit, bit};
  };
  return count_run(play_beside_the_real_broker(context, 4 * std::ssize(errs), answer), zones);
}

Grid<Runs> every_answer(const CheckContext& context) {
  auto grid = pairs_of(walked_markets(), listed("levels as for T", {16}), [&](const Market& market, Count horizon) {
    MarketZones zones(market, horizon);
    Runs runs = {horizon, zones.cheap_from()};
    for_each_sequence(10, 2, [&](const Counts& errs) { runs.all.push_back(scripted_run(context, zones, errs)); });
    return runs;
  });
  grid.labels.range = "every sequence of ten answers on " + grid.labels.range;
  return grid;
}

Grid<Runs> worst_answers(const CheckContext& context) {
  const auto random = context.stream(2);
  const double chance = as_double(constants().delta_one);
  auto grid = pairs_of(markets({"tilt:0.3", "uniform:0.3,0.31"}), listed("levels as for T", {256}),
                       [&](const Market& market, Count horizon) {
                         MarketZones zones(market, horizon);
                         Runs runs = {horizon, zones.cheap_from()};
                         while (runs.all.size() < 10'000) {
                           Counts errs(24);
                           for (Count& wrong : errs) wrong = static_cast<Count>(random->uniform() < chance);
                           runs.all.push_back(scripted_run(context, zones, errs));
                         }
                         return runs;
                       });
  grid.labels.range = "10000 runs of 24 answers, each wrong with the chance δ(1), on " + grid.labels.range;
  return grid;
}

double count_at(const std::map<Count, Count>& counts, Count zone) {
  return counts.contains(zone) ? real(counts.at(zone)) : 0;
}

/// The mean number of visits to its start of a walk that falls back with chance q, and the mean time that it takes to
/// gain one place, by adding up its paths.
std::pair<Interval, Interval> visits_and_time(const Interval& q) {
  Interval visits(0, 1e-40);  // The terms left out are below (4q(1 - q))^100.
  Interval time = visits;
  for (Count n = 0; n < 100; ++n) {
    const Interval returns = enclose(binomial_coefficient(2 * n, n)) * pow(q * (1 - q), n);
    visits += returns;
    time += (2 * n + 1) * returns * (1 - q) / (n + 1);
  }
  return {visits, time};
}

void check_misses(Claim& claim, const Grid<Runs>& played) {
  claim.step("4-potential", R"(\sum d\le\sum d'+V)")
      .note("In each run of the real broker.")
      .for_all(played, always([](const RunCounts& run) {
                 return at_most(Rational(run.misses), Rational(run.new_misses + run.variation));
               }));
  claim.step("4-misses-add-up", R"((1-\rho)\,\mathbb E\sum d-A\,\mathbb E\,N-\mathbb E\,V\le0)")
      .for_all(played, [](const Runs& runs) {
        const auto excess = [a = as_double(constants().a), rho = as_double(constants().rho)](const RunCounts& run) {
          return (1 - rho) * real(run.misses) - a * real(run.tests) - real(run.variation);
        };
        return at_most(runs.mean(excess), 0);
      });
}

void check_drift(Claim& claim, const Grid<Runs>& played, const Grid<Runs>& random, const Grid<Runs>& all) {
  const Constants& c = constants();
  claim
      .step(
          "5-right-steps-approach",
          R"(\text{a move without a wrong answer goes from }u_i\text{ to }u_{i+1},\text{ and from anywhere else to the parent})")
      .for_all(all, always([](const RunCounts& run) { return run.right_steps_approach; }));
  claim
      .step("5-wrong-steps",
            R"(\mathbb E[\text{moves with a wrong answer}]-q\,\mathbb E[\text{moves}]\le0,\qquad q=2\delta(1))")
      .for_all(played, [q = as_double(c.q)](const Runs& runs) {
        const auto excess = [&](const RunCounts& run) { return real(run.wrong_steps) - q * real(run.steps); };
        return at_most(runs.mean(excess), 0);
      });
  claim
      .step(
          "5-gamblers-ruin",
          R"(\text{a walk that falls back with chance }q\text{ visits its start }\frac1{1-2q}\text{ times, and takes as many moves to gain a place};\quad Z=\frac{1-q}{(1-2q)^2})")
      .note(R"(So a zone has $1/(1-2q)$ moves at $u_i$, of which a share $q$ start a detour of that mean length.)")
      .evaluate("its paths of up to 200 moves", [&] {
        const auto [visits, time] = visits_and_time(c.q);
        return equal(visits, c.visits) & equal(c.q * visits * time, c.side_visits) &
               equal(c.z, (1 - c.q) / square<Interval>(1 - 2 * c.q));
      });
  claim
      .step(
          "5-visits",
          R"(\mathbb E[\text{moves at }u_i]\le\frac1{1-2q},\qquad\mathbb E[\text{moves in the rest of zone }i]\le\frac q{(1-2q)^2})")
      .for_all(random, integers("i", 0, 15), [&](const Runs& runs, Count zone) {
        const SampleMean visits = runs.mean([&](const RunCounts& run) { return count_at(run.visits, zone); });
        if (visits.mean == 0) return not_applicable();
        return at_most(visits, as_double(c.visits)) &
               at_most(runs.mean([&](const RunCounts& run) { return count_at(run.side_visits, zone); }),
                       as_double(c.side_visits));
      });
}

void check_number_of_tests(Claim& claim, const Grid<Runs>& played, const Grid<Runs>& random, const Grid<Runs>& all) {
  claim.step("6-deep-zones-are-cheap", R"(D=K+1+\lfloor\log_2(8M/3)\rfloor\implies|\mu|=2M\,2^{-D}\text{ is cheap})")
      .for_all(fractions("M", 1, 13, 96), listed("T", {1, 3, 4, 63, 64, 1'000'000}), [](const Rational& m, Count t) {
        return less(Rational(last_level(t)), Rational(capped_level(2 * m * power_of_two(-cheap_zone(m, t)), t)));
      });
  claim.step("6-deep-zones-in-runs", R"(\text{every price that is tested from zone }D\text{ on is cheap})")
      .for_all(all, always([](const RunCounts& run) { return run.deep_zones_are_cheap; }));
  claim.step("6-tests-that-are-not-cheap", R"(\mathbb E[\text{tests that are not cheap}]\le2ZD)")
      .for_all(random, [](const Runs& runs) {
        const double bound = as_double(2 * constants().z * runs.cheap_from);
        const auto dear = [](const RunCounts& run) { return real(run.tests - run.cheap_tests); };
        return trivial_if(4 * bound >= real(runs.horizon), at_most(runs.mean(dear), bound));
      });
  claim
      .step("6-eleven-long-tests",
            R"(\left\lfloor\frac{T-1}{\lfloor3T/32\rfloor+1}\right\rfloor+1\le11=(1-\bar\delta)\,C)")
      .note(
          "The left side counts the tests of more than $3T/32$ rounds that fit before the last round, and the one that "
          "has it.")
      .for_all(integers("T", 1, 3000), [](Count t) {
        return at_most(Rational((t - 1) / (3 * t / 32 + 1) + 1), Rational(11)) &
               equal(Interval(11), (1 - constants().delta_bar) * constants().c);
      });
  claim.step("6-cheap-tests", R"(\mathbb E[\text{cheap tests}]\le C)").for_all(played, [](const Runs& runs) {
    const double bound = as_double(constants().c);
    const auto cheap = [](const RunCounts& run) { return real(run.cheap_tests); };
    return trivial_if(4 * bound >= real(runs.horizon), at_most(runs.mean(cheap), bound));
  });
}

void check_variation(Claim& claim, const Grid<Runs>& random, const Grid<Runs>& all) {
  claim
      .step(
          "7-changes-are-charged",
          R"(\text{changes from near to far}\le\text{moves at }u_i\text{ with a wrong answer}+\text{moves in the rest of zone }i)")
      .note(
          R"(In each run, for both sides and each $\ell$. Here $u_i$ is the first interval whose midpoint is of that side and near.)")
      .for_all(all, always([](const RunCounts& run) { return run.changes_are_charged; }));
  const auto variation_at_most = [](const Interval& changes) {
    return [=](const Runs& runs) {
      const auto variation = [](const RunCounts& run) { return real(run.variation); };
      return at_most(runs.mean(variation), as_double(2 * (last_level(runs.horizon) + 1) * changes));
    };
  };
  claim.step("7-variation", R"(\mathbb E\,V\le2(K+1)\left(1+\frac{2q}{1-2q}+\frac{2q}{(1-2q)^2}\right))")
      .for_all(random, variation_at_most(constants().changes));
  claim.control("level-never-falls", R"(\mathbb E\,V\le2(K+1))").for_all(random, variation_at_most(1));
}

}  // namespace

void check_whole_runs(Claim& claim, const CheckContext& context) {
  const auto played = market_runs(context);
  const auto random = played + worst_answers(context);
  const auto all = random + every_answer(context);
  claim
      .statement("real-broker-follows-the-definition",
                 R"(\text{the real broker posts the prices of a word-for-word twin})")
      .note("In every round of the runs that steps 4 to 7 count in.")
      .for_all(all, always([](const RunCounts& run) { return run.same_prices; }));
  check_misses(claim, played);
  check_drift(claim, played, random, all);
  check_number_of_tests(claim, played, random, all);
  check_variation(claim, random, all);
}

}  // namespace brokerage::optimal_rate
