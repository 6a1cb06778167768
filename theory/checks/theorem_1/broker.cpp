// Theorem 1: the broker `fem` is the algorithm of the theorem, and the commands report its regret.
#include <brokerage/theory/checks/theorem_1/parts.hpp>

namespace brokerage::theorem_1 {
namespace {

using Sample = std::vector<double>;

/// Algorithm 1, as printed.
Rational empirical_median(Sample seen) {
  if (seen.empty()) return fraction(1, 2);
  std::sort(seen.begin(), seen.end());
  return (Rational(seen[seen.size() / 2 - 1]) + Rational(seen[seen.size() / 2])) / 2;
}

Sample on_grid(const Counts& sequence, double step) {
  Sample sample;
  for (const Count index : sequence) sample.push_back(step * real(index));
  return sample;
}

/// The real broker's mean loss on `uniform` after n valuations. Where their order is fixed, which is a simplex, the
/// loss is a quadratic. Its mean there gives the weight 2 - n to each vertex and 4 to the midpoint of each edge, over
/// (n + 1)(n + 2). Those points are the sequences of 0, 1/2 and 1, and each lies in as many simplices as its ties have
/// orders.
Rational mean_loss_on_uniform(const LentBroker& fem, Count n, RandomSource& coins) {
  Rational sum = 0;
  for_each_sequence(n, 3, [&](const Counts& sequence) {
    const Count zeros = std::count(sequence.begin(), sequence.end(), 0);
    const Count halves = std::count(sequence.begin(), sequence.end(), 1);
    const Rational share_of_orders = 1 / (binomial_coefficient(n, zeros) * binomial_coefficient(n - zeros, halves));
    const Rational loss = 2 * square(fraction(1, 2) - rational_of(price_after(fem, on_grid(sequence, 0.5), coins)));
    sum += share_of_orders * (halves == 0 ? 2 - n : 4) * loss;
  });
  return sum / ((n + 1) * (n + 2));
}

/// The loss after 2k valuations with the cdf x^2, from the moments of the two central ones, X < Y.
Rational loss_on_square_cdf(Count k) {
  if (k == 0) return 2 * square(fraction(1, 2) - fraction(1, 4));
  const auto price_moment = [&](Count order) {
    Rational sum = 0;
    for (Count a = 0; a <= order; ++a) {  // E X^a Y^(order - a)
      sum += binomial_coefficient(order, a) * binomial_coefficient(2 * k, k) * k * k * fraction(2, 2 * k + a) *
             incomplete_beta_integral(k + order / 2, k - 1);
    }
    return sum * power_of_two(-order);
  };
  return 2 * (fraction(1, 4) - price_moment(2) + price_moment(4));
}

}  // namespace

void check_broker(Claim& claim, const Product& product, RandomSource& random) {
  const LentBroker& fem = product.broker("fem");

  claim
      .statement("real-broker-follows-algorithm-1",
                 R"(P_1=\tfrac12,\qquad P_t=\tfrac12\left(V^{(t-1)}_{2(t-1)}+V^{(t)}_{2(t-1)}\right))")
      .note("The price of the broker that users run, after every sequence of valuations among five values.")
      .for_all(integers("t", 1, 4), [&](Count t) {
        Comparison worst = not_applicable();
        for_each_sequence(2 * t - 2, 5, [&](const Counts& sequence) {
          const Sample seen = on_grid(sequence, 0.25);
          worst += equal(rational_of(price_after(fem, seen, random)), empirical_median(seen));
        });
        return worst;
      });

  claim.statement("real-broker-in-long-runs", R"(P_t=\text{the empirical median, in each of 300 rounds})")
      .for_all(listed("distinct values", {2, 3, 7, 100, 700, 1'000'000'000}), [&](Count values) {
        const auto draw = [&] { return static_cast<double>(random() % values) / real(values); };
        return posts_as_defined(fem, 300, random, draw, empirical_median);
      });

  claim
      .statement("real-broker-has-the-closed-form",
                 R"(\text{on the uniform market, round }t\text{ loses }\frac n{2(n+1)(n+2)},\qquad n=2(t-1))")
      .note(R"(The real broker's mean loss is a weighted sum over every sequence of $0$, $\tfrac12$ and $1$.)")
      .for_all(integers("t", 1, 5), [&](Count t) {
        const Count n = 2 * t - 2;
        return equal(mean_loss_on_uniform(fem, n, random), fraction(n, 2 * (n + 1) * (n + 2)));
      });

  claim
      .statement(
          "exact-has-the-closed-form",
          R"(\text{on an interval, the command exact gives }R_T=2\left(\tfrac12-F(\tfrac12)\right)^2+\sum_{t=2}^T\frac n{2(n+1)(n+2)})")
      .note("Its stated error must cover the difference, and be below a millionth.")
      .for_all(markets({"uniform", "uniform:0,0.8", "needle:40,12345"}),
               listed("T", {1, 2, 3, 4, 5, 160, 170, 1'000'000}), [&](const Market& market, Count horizon) {
                 double sum = 0;
                 for (Count n = 2 * horizon - 2; n > 0; n -= 2) sum += real(n) / real(2 * (n + 1) * (n + 2));
                 sum += to_double(2 * square(fraction(1, 2) - market.distribution().cdf(fraction(1, 2))));
                 return fem.exact_gives(market, horizon, sum, 1e-6);
               });

  claim
      .statement(
          "exact-on-a-curved-cdf",
          R"(\text{for }F(x)=x^2,\text{ the command exact gives }R_T=\sum_{t\le T}2\,\mathbb E\left(\tfrac12-P_t^2\right)^2)")
      .note("Right: from the moments of the two central valuations, in rationals.")
      .for_all(markets({"beta:2,1"}), listed("T", {1, 2, 3, 10}), [&](const Market& market, Count horizon) {
        Rational sum = 0;
        for (Count k = 0; k < horizon; ++k) sum += loss_on_square_cdf(k);
        return fem.exact_gives(market, horizon, to_double(sum), 1e-8);
      });

  claim.statement("simulate-agrees-with-exact", R"(\text{the mean regret of 4000 runs}=R_T)")
      .note("On the fast path and round by round.")
      .for_all(markets({"tilt:0", "beta:2,1", "0.5*uniform:0,0.1+0.5*uniform:0.6,1"}), listed("T", {1, 2, 30}),
               [&](const Market& market, Count t) { return simulates_exact_regret(fem, market, t, 4000); });
}

}  // namespace brokerage::theorem_1
