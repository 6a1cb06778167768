// The bound on `track`: one test, the walk, and their sum.
#include <brokerage/theory/checks/drift/parts.hpp>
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
Count height(Count horizon) { return 3 + 2 * bit_length(floor_log2(horizon) / 2); }

/// The k with (3/4) y < 2^-k <= (3/2) y.
Count bet_for(const Rational& y) { return static_cast<Count>(msb(floor_of(4 / (3 * y) - power_of_two(-200)))); }

TwoBits bits_with_mean(double mu, RandomSource& random) {
  return {2 * random.uniform() - 1 <= mu, 2 * random.uniform() - 1 <= mu};
}

int x_of(TwoBits bits) { return ones_in(bits) - 1; }

struct TestMeans {
  SampleMean ended;
  SampleMean cost;
};

/// 500 real tests have lasted `age` rounds without a lead. Then mu takes turns between y and 3y/2 for at most `rounds`.
TestMeans real_tests(Count age, double y, Count rounds, RandomSource& random) {
  TrackTest aged;
  for (Count r = 0; r < age; ++r) aged.add(0);
  std::vector<double> ended(500);
  std::vector<double> cost(500);
  for (std::size_t i = 0; i < 500; ++i) {
    TrackTest test = aged;
    for (Count r = 0; r < rounds && ended[i] == 0; ++r) {
      const double mu = r % 2 == 0 ? y : 1.5 * y;
      cost[i] += mu * mu / 2;
      ended[i] = std::abs(test.add(x_of(bits_with_mean(mu, random))));
    }
  }
  return {sample_mean(ended), sample_mean(cost)};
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
        const double closed = as_double(delta());
        return equal(std::exp(-2) * sum * sum, closed, {1e-8}) & equal(closed, 0.19022, {5e-6});
      });
  claim.step("2-fair-bits", R"(\mathbb P(\text{a test of fair bits ends})\le2\delta)")
      .evaluate("500 real tests, of up to 2000 rounds",
                [&] { return at_most(real_tests(0, 0, 2000, random).ended, 2 * as_double(delta())); });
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

  const auto costs = [&](bool pays_for_age) {
    return [&random, pays_for_age](Count age, Count percent) {
      const Count k = bet_for(fraction(percent, 100));
      const Count i = (age + (Count{1} << 2 * k) - 1) >> 2 * k;
      const double bound = 2 * real(3 + 2 * bit_length(k)) / 3 + (pays_for_age ? 2 + 4 * real(bit_length(i)) / 3 : 0);
      return at_most(real_tests(age, real(percent) / 100, 100'000, random).cost, bound);
    };
  };
  const auto percents = listed("100y", {66, 34, 17, 9, 5});
  claim.step("3-cost", R"(\mathbb E\,\text{cost}\le\tfrac23(3+2\ell(k)))")
      .note(R"(The mean of 500 real tests, in which $\mu$ takes turns between $y$ and $3y/2$.)")
      .for_all(listed("age", {0}), percents, costs(false));
  claim.step("4-inherited-cost", R"(\mathbb E\,\text{cost}\le2+\tfrac23(3+2\ell(k)+2\ell(i)))")
      .note("The same, for a test that has already lasted so many rounds without a lead.")
      .for_all(listed("age", {1, 100, 100'000}), percents, costs(true));
  claim.control("4-age-is-free", R"(\mathbb E\,\text{cost of an old test}\le\tfrac23(3+2\ell(k)))")
      .for_all(listed("age", {100'000}), percents, costs(false));
}

void check_cheap_tests(Claim& claim) {
  const auto shares = fractions("p", fraction(1, 200), fraction(199, 200), 99);
  claim.step("5-divergence", R"(2\,\mathrm{kl}(\tfrac{1+p}2,\tfrac12)\le2\ln2\cdot p^2)")
      .for_all(shares, [](const Rational& mu) {
        return at_most(kl(enclose((1 + mu) / 2), Interval(1) / 2), log(Interval(2)) * enclose(mu * mu));
      });
  claim.step("5-change-of-measure", R"(3p\le\mathrm{kl}(p,2\delta)+\psi)")
      .note(R"(Here $p$ is the chance that the test ends. The margin shows that no smaller $\psi$ would do.)")
      .for_all(shares, [](const Rational& p) { return at_most(enclose(3 * p), kl(enclose(p), 2 * delta()) + psi()); });
  claim.step("5-constants", R"(\psi\approx2.1115,\qquad C=\frac{3+18\ln2}{3-\psi}\approx17.42)")
      .evaluate("as rounded", [] {
        return equal(as_double(psi()), 2.1115, {5e-5}) & equal(as_double(cheap_tests()), 17.42, {5e-3});
      });
}

/// The sign of a bet that wins now, or 0. `sums` has the test's sum of x after each number of rounds.
int winning_sign(const Counts& sums) {
  const Count played = std::ssize(sums) - 1;
  for (Count k = 0; Count{1} << k <= played; ++k) {
    for (Count i = 0, start = 0; start < played; start = ++i << 2 * k) {
      const Count lead = sums.back() - sums[start];
      if ((std::abs(lead) << (k + 1)) - (played - start) >= 2 * (1 + bit_length(k) + bit_length(i)) << 2 * k)
        return lead > 0 ? 1 : -1;
    }
  }
  return 0;
}

/// The price at this share of a node's interval. The node 1 is [0, 1], and the halves of n are 2n and 2n + 1.
double price_in(Count node, double share) { return std::ldexp(real(node) + share, -std::ilogb(real(node))) - 1; }

Count edges_between(Count a, Count b) {
  Count edges = 0;
  for (; a != b; ++edges) (a > b ? a : b) /= 2;
  return edges;
}

/// Runs of the real broker, beside a twin that keeps every bet. They count what the proof counts.
struct Walks {
  Creeping market;
  Count depth = target_depth(1 / Rational(market.width), Creeping::horizon);
  Comparison same_prices = not_applicable();
  Comparison approaches = not_applicable();
  std::vector<double> cheap_tests = {};  ///< Of each run, for each stretch.
  std::vector<double> moves = {};        ///< Likewise.
  Count round = 0;
  bool is_spoilt = false;

  [[nodiscard]] bool is_cheap(double price) const { return market.distance(0, round, price) <= 2 * market.epsilon(); }
  void count(std::vector<double>& events) const { events.back() += real(market.length) / Creeping::horizon; }

  /// The answer, or 0 if the run ends first.
  int test(double price, TwoBitBroker& broker, RandomSource& random) {
    if (price == 0 || price == 1) return price == 0 ? -1 : 1;
    const bool cheap = is_cheap(price);
    const double mu = market.mu(round, price);
    if (cheap && round < Creeping::horizon) count(cheap_tests);
    int answer = 0;
    for (Counts sums = {0}; answer == 0 && round < Creeping::horizon; ++round) {
      same_prices += equal(broker.post().value(), price, {0});
      const TwoBits bits = bits_with_mean(market.mu(round, price), random);
      broker.observe(bits);
      sums.push_back(sums.back() + x_of(bits));
      answer = winning_sign(sums);
    }
    is_spoilt = is_spoilt || cheap || answer * mu < 0;
    return answer;
  }

  void play(TwoBitBroker& broker, RandomSource& random) {
    cheap_tests.push_back(0);
    moves.push_back(0);
    round = 0;
    for (Count node = 1; round < Creeping::horizon; count(moves)) {
      const Count first = market.first_of(round);
      const double median = market.low(first) + market.width / 2;
      const Count target = std::llround(std::ceil((1 + median) * std::exp2(depth))) - 1;
      approaches += is_true(is_cheap(price_in(target, 0)) && is_cheap(price_in(target, 1)), "the target is dear");
      const Count before = edges_between(node, target);
      is_spoilt = false;
      const int answer = test(price_in(node, 0.5), broker, random);
      const Count side = answer > 0 ? 0 : 1;
      node = test(price_in(node, real(side)), broker, random) == answer ? node / 2 : 2 * node + side;
      if (!is_spoilt && market.first_of(round) == first)
        approaches += equal(Rational(edges_between(node, target)), Rational(before - 1));
    }
  }
};

void check_walk(Claim& claim, const LentBroker& track, RandomSource& random) {
  const auto runs = pairs_of(creeping_markets(), listed("runs", {8}), [&](const Creeping& market, Count count) {
    Walks walks = {market};
    for (Count run = 0; run < count; ++run) walks.play(*track.start<TwoBits>(Creeping::horizon, random), random);
    return walks;
  });
  claim.statement("track-follows-the-definition", R"(\text{the real track's price}=\text{the twin's price})")
      .note("3000 rounds on an interval of width 1/M, which creeps in stretches of n rounds and jumps between them.")
      .for_all(runs, std::mem_fn(&Walks::same_prices));
  claim.step("5-cheap-tests", R"(\mathbb E\,\#\text{cheap tests}/N\le C)").for_all(runs, [](const Walks& walks) {
    return at_most(sample_mean(walks.cheap_tests), as_double(cheap_tests()));
  });
  claim.step("6-moves-approach", R"(\text{the target is cheap, and a move that is not spoilt gets 1 nearer to it})")
      .for_all(runs, std::mem_fn(&Walks::approaches));
  claim.step("6-moves", R"(\mathbb E\,Q/N\le\frac{2(D+C+1)}{1-4\delta})").for_all(runs, [](const Walks& walks) {
    return at_most(sample_mean(walks.moves), as_double(moves(walks.depth)));
  });
}

void check_track_sum(Claim& claim) {
  const auto is_within = [](Count twelfths) {
    return [=](Count l, Count log2_m) {
      const Count t = Count{1} << l;
      const Count depth = target_depth(power_of_two(log2_m), t);
      const Interval sum =
          Interval(13) / 2 + Interval(2 * (height(t) + 2 * l + 2)) / 3 + 4 * height(t) * moves(depth) / 3;
      return at_most(sum, track_last_line(t, depth) * twelfths / 12);
    };
  };
  const auto depths = listed("log2 M", {0, 1, 30, 4096});
  claim.step("7-sum", R"(\tfrac{13}2+\tfrac23(h+2L+2)+\tfrac{4h}3\cdot\frac{2(D+C+1)}{1-4\delta}\le12h(D+18))")
      .for_all(integers("L", 0, 62), depths, is_within(12));
  claim.control("7-eleven", R"(\tfrac{13}2+\tfrac23(h+2L+2)+\tfrac{4h}3\cdot\frac{2(D+C+1)}{1-4\delta}\le11h(D+18))")
      .for_all(integers("L", 0, 62), depths, is_within(11));
}

}  // namespace

Count target_depth(const Rational& lipschitz, Count horizon) {
  const Rational area = lipschitz * lipschitz * horizon;
  const auto depth = static_cast<Count>(msb(floor_of(area))) / 2;
  return power_of_two(2 * depth) < area ? depth + 1 : depth;
}

Interval track_last_line(Count horizon, Count depth) {
  return whole_above(4 * (moves(1) - moves(0)) / 3) * height(horizon) * (depth + whole_above(cheap_tests()));
}

void check_track(Claim& claim, const CheckContext& context) {
  const auto random = context.stream(0);
  check_wrong_answers(claim, *random);
  check_dear_tests(claim, *random);
  check_cheap_tests(claim);
  if (const auto* product = claim.product_for("track-left-out", context))
    check_walk(claim, product->broker("track"), *random);
  check_track_sum(claim);
}

}  // namespace brokerage::drift
