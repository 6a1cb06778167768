// The bound on `track`: one test, the walk, and their sum.
#include <brokerage/theory/checks/drift/parts.hpp>
#include <brokerage/theory/checks/drift/track_twin.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>
#include <brokerage/theory/rules/track_rule.hpp>

namespace brokerage::drift {
namespace {

/// The numbers of bit length l >= 1 are 2^(l-1), so the sum over k, and that over i, is geometric.
Interval delta() {
  const Interval x = exp(Interval(-2));
  return x * square<Interval>(1 + x / (1 - 2 * x));
}

Interval psi() { return log(1 + 2 * delta() * (exp(Interval(3)) - 1)); }
Interval cheap_tests() { return (3 + 18 * log(Interval(2))) / (3 - psi()); }
Interval moves(Count depth) { return 2 * (depth + cheap_tests() + 1) / (1 - 4 * delta()); }
Count height(Count horizon) { return 3 + 2 * bit_length(last_window(horizon) / 2); }

Interval track_sum(Count horizon, Count depth) {
  const Count h = height(horizon);
  return Interval(13) / 2 + Interval(2 * (h + 2 * last_window(horizon) + 2)) / 3 + 4 * h * moves(depth) / 3;
}

/// The divergence of a coin with the chance p from one with the chance q.
Interval divergence(const Interval& p, const Interval& q) { return p * log(p / q) + (1 - p) * log((1 - p) / (1 - q)); }

/// The k with (3/4) y < 2^-k <= (3/2) y.
Count bet_for(const Rational& y) { return static_cast<Count>(msb(floor_of(4 / (3 * y) - power_of_two(-200)))); }

/// A real test has lasted `age` rounds without a lead. Then mu takes turns between y and 3y/2, for at most `rounds`.
/// This is the mean over 500 tests of value(whether it ended, what it lost).
template <class Value>
SampleMean mean_over_tests(Count age, double y, Count rounds, RandomSource& random, const Value& value) {
  TrackTest aged;
  for (Count r = 0; r < age; ++r) aged.add(0);
  std::vector<double> values(500);
  for (double& entry : values) {
    TrackTest test = aged;
    double loss = 0;
    bool ended = false;
    for (Count r = 0; r < rounds && !ended; ++r) {
      const double mu = r % 2 == 0 ? y : 1.5 * y;
      loss += mu * mu / 2;
      ended = test.add(x_of(bits_with_mean(mu, random))) != 0;
    }
    entry = value(ended, loss);
  }
  return sample_mean(values);
}

void check_wrong_answers(Claim& claim, RandomSource& random) {
  claim.step("2-supermartingale", R"(\beta\mu\le0\implies\mathbb E\,e^{2\beta x-\beta^2}\le1)")
      .for_all(integers("k", 0, 12), fractions("μ", -1, 0, 20), [](Count k, const Rational& mu) {
        const Interval beta = enclose(power_of_two(-k));
        const Interval of_a_bit = enclose((1 + mu) / 2) * exp(beta) + enclose((1 - mu) / 2) * exp(-beta);
        return at_most(square(of_a_bit) * exp(-square(beta)), Interval(1));
      });
  claim.step("2-delta", R"(\delta=\sum_{k,i}e^{-2(1+\ell(k)+\ell(i))}\approx0.19022)")
      .note(R"(The closed form, against the terms with $k,i<2^{14}$. The others add less than $10^{-8}$.)")
      .evaluate("one number", [] {
        double sum = 0;
        for (Count i = 0; i < 1 << 14; ++i) sum += std::exp(-2 * real(bit_length(i)));
        const auto closed = delta().convert_to<double>();
        return equal(std::exp(-2) * sum * sum, closed, {1e-8}) & equal(closed, 0.19022, {5e-6});
      });
  claim.step("2-fair-bits", R"(\mathbb P(\text{a test of fair bits ends})\le2\delta)")
      .evaluate("500 real tests, of up to 2000 rounds", [&] {
        return at_most(mean_over_tests(0, 0, 2000, random, [](bool ended, double) { return ended ? 1.0 : 0.0; }),
                       2 * delta().convert_to<double>());
      });
}

void check_dear_tests(Claim& claim, RandomSource& random) {
  const auto gains = [](const Rational& share) {
    return [=](const Rational& y, const Rational& ratio) {
      const Rational beta = power_of_two(-bet_for(y));
      const Rational mu = ratio * y;
      return at_most(share * mu * mu, 2 * beta * mu - beta * beta) & at_most(square<Rational>(mu / beta) / 2, 2);
    };
  };
  const auto least = fractions("y", fraction(1, 96), 1, 95);
  const auto ratios = fractions("μ/y", 1, fraction(3, 2), 4);
  claim.step("3-wealth-grows", R"(\tfrac34\mu^2\le2\beta\mu-\beta^2,\qquad4^k\mu^2/2\le2)")
      .note("The second is what Step 4 loses while it waits for a fresh bet.")
      .for_all(least, ratios, gains(fraction(3, 4)));
  claim.control("3-wealth-grows-faster", R"(0.76\mu^2\le2\beta\mu-\beta^2)")
      .for_all(least, ratios, gains(fraction(76, 100)));

  const auto costs = [&](Count age, Count percent, bool is_inherited) {
    const Count k = bet_for(fraction(percent, 100));
    const Count i = (age + (Count{1} << 2 * k) - 1) >> 2 * k;
    const double bound = 2 * real(3 + 2 * bit_length(k)) / 3 + (is_inherited ? 2 + 4 * real(bit_length(i)) / 3 : 0);
    return at_most(mean_over_tests(age, real(percent) / 100, 100'000, random, [](bool, double loss) { return loss; }),
                   bound);
  };
  const auto percents = listed("100y", {66, 34, 17, 9, 5});
  claim.step("3-cost", R"(\mathbb E\,\text{cost}\le\tfrac23(3+2\ell(k)))")
      .note(R"(The mean of 500 real tests, in which $\mu$ takes turns between $y$ and $3y/2$.)")
      .for_all(percents, [&](Count percent) { return costs(0, percent, false); });
  claim.step("4-inherited-cost", R"(\mathbb E\,\text{cost}\le2+\tfrac23(3+2\ell(k)+2\ell(i)))")
      .note("The same, for a test that has already lasted so many rounds without a lead.")
      .for_all(listed("age", {1, 100, 100'000}), percents, [&](Count age, Count y) { return costs(age, y, true); });
  claim.control("4-age-is-free", R"(\mathbb E\,\text{cost of an old test}\le\tfrac23(3+2\ell(k)))")
      .for_all(listed("age", {100'000}), percents, [&](Count age, Count y) { return costs(age, y, false); });
}

void check_cheap_tests(Claim& claim) {
  const auto shares = fractions("p", fraction(1, 200), fraction(199, 200), 99);
  claim.step("5-divergence", R"(2\,\mathrm{kl}(\tfrac{1+p}2,\tfrac12)\le2\ln2\cdot p^2)")
      .for_all(shares, [](const Rational& mu) {
        return at_most(divergence(enclose((1 + mu) / 2), Interval(1) / 2), log(Interval(2)) * enclose(mu * mu));
      });
  claim.step("5-change-of-measure", R"(3p\le\mathrm{kl}(p,2\delta)+\psi)")
      .note(R"(Here $p$ is the chance that the test ends. The margin shows that no smaller $\psi$ would do.)")
      .for_all(shares,
               [](const Rational& p) { return at_most(enclose(3 * p), divergence(enclose(p), 2 * delta()) + psi()); });
  claim.step("5-constants", R"(\psi\approx2.1115,\qquad C=\frac{3+18\ln2}{3-\psi}\approx17.42)")
      .evaluate("as rounded", [] {
        return equal(psi().convert_to<double>(), 2.1115, {5e-5}) &
               equal(cheap_tests().convert_to<double>(), 17.42, {5e-3});
      });
}

void check_runs(Claim& claim, const LentBroker& track, RandomSource& random) {
  const auto runs = pairs_of(creeping_markets(), listed("runs", {8}), [&](const Creeping& market, Count count) {
    return play_track_beside_its_twin(track, market, count, random);
  });
  claim
      .statement("track-follows-the-definition",
                 R"(\text{the real track's price}=\text{the price of a twin that keeps every bet})")
      .for_all(runs, [](const TrackRuns& run) { return run.same_prices; });
  claim.step("5-cheap-tests", R"(\mathbb E\,\#\text{cheap tests}/N\le C)").for_all(runs, [](const TrackRuns& run) {
    return at_most(sample_mean(run.cheap_tests), cheap_tests().convert_to<double>());
  });
  claim
      .step("6-moves-approach",
            R"(\text{a move that is not spoilt lowers the distance by 1, and the target's prices are cheap})")
      .for_all(runs, [](const TrackRuns& run) { return run.approaches; });
  claim.step("6-moves", R"(\mathbb E\,Q/N\le\frac{2(D+C+1)}{1-4\delta})").for_all(runs, [](const TrackRuns& run) {
    return at_most(sample_mean(run.moves), moves(run.depth).convert_to<double>());
  });
}

void check_track_sum(Claim& claim) {
  const auto is_within = [](Count twelfths) {
    return [=](Count l, Count log2_m) {
      const Count t = Count{1} << l;
      const Count depth = target_depth(power_of_two(log2_m), t);
      return at_most(track_sum(t, depth), track_last_line(t, depth) * twelfths / 12);
    };
  };
  const auto depths = listed("log2 M", {0, 1, 30, 4096});
  claim.step("7-sum", R"(\tfrac{13}2+\tfrac23(h+2L+2)+\tfrac{4h}3\cdot\frac{2(D+C+1)}{1-4\delta}\le12h(D+18))")
      .for_all(integers("L", 0, 62), depths, is_within(12));
  claim.control("7-eleven", R"(\text{the same sum}\le11h(D+18))").for_all(integers("L", 0, 62), depths, is_within(11));
}

}  // namespace

Count target_depth(const Rational& lipschitz, Count horizon) {
  const Rational area = lipschitz * lipschitz * horizon;
  const auto depth = static_cast<Count>(msb(floor_of(area))) / 2;
  return power_of_two(2 * depth) < area ? depth + 1 : depth;
}

Interval track_last_line(Count horizon, Count depth) {
  const auto whole = [](const Interval& x) { return ceil(upper(x)).convert_to<Count>(); };
  return whole(4 * (moves(1) - moves(0)) / 3) * height(horizon) * (depth + whole(cheap_tests()));
}

void check_track(Claim& claim, const CheckContext& context) {
  const auto random = context.stream(0);
  check_wrong_answers(claim, *random);
  check_dear_tests(claim, *random);
  check_cheap_tests(claim);
  if (const auto* product = claim.product_for("track-left-out", context))
    check_runs(claim, product->broker("track"), *random);
  check_track_sum(claim);
}

}  // namespace brokerage::drift
