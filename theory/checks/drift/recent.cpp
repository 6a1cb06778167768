// The bound on `recent`: what holds in every round of a run, the means of those quantities, and their sum.
#include <array>

#include <brokerage/theory/checks/drift/parts.hpp>

namespace brokerage::drift {
namespace {

constexpr Tolerance rounding = {1e-12};

/// Step 10's bounds on E 2^K g^2: with drift, apart from 2(L - K), and without.
constexpr Count drifting_error = 539;
constexpr Count still_error = 316;

const Rational weight_of_g = fraction(11, 20);
const Rational weight_of_epsilon = fraction(11, 2);

/// Y: how far the empirical cdf of a window's uniform draws strays, in the units of Step 8.
double noise_of(std::vector<double> draws) {
  std::sort(draws.begin(), draws.end());
  const double size = real(std::ssize(draws));
  double gap = 0;
  for (Count i = 0; i < std::ssize(draws); ++i)
    gap = std::max({gap, draws[i] - real(i) / size, real(i + 1) / size - draws[i]});
  return gap * std::sqrt(2 * size);
}

struct Window {
  std::vector<double> sorted;
  double noise;

  [[nodiscard]] double rounds() const { return real(std::ssize(sorted)) / 2; }
  [[nodiscard]] double median() const { return (sorted[sorted.size() / 2 - 1] + sorted[sorted.size() / 2]) / 2; }

  /// X(p)
  [[nodiscard]] double excess(double price) const {
    return real(std::upper_bound(sorted.begin(), sorted.end(), price) - sorted.begin()) - rounds();
  }
};

/// A run of the real broker, with every window that it has had.
struct RecentRun {
  Creeping market;
  std::vector<double> prices;                   ///< After t rounds.
  std::array<std::vector<Window>, 12> windows;  ///< By j, and then in the order of time.

  RecentRun(const LentBroker& recent, const Creeping& played, RandomSource& random) : market(played) {
    const auto broker = recent.start<Valuations>(Creeping::horizon, random);
    std::vector<double> draws;
    std::vector<double> values;
    prices.push_back(broker->post().value());
    for (Count t = 1; t < Creeping::horizon; ++t) {
      for (int i = 0; i < 2; ++i)
        values.push_back(market.low(t - 1) + market.width * draws.emplace_back(random.uniform()));
      broker->observe({values[2 * t - 2], values.back()});
      prices.push_back(broker->post().value());
      for (Count j = 0; t % (Count{1} << j) == 0; ++j) {
        windows[j].push_back(
            {{values.end() - (2 << j), values.end()}, noise_of({draws.end() - (2 << j), draws.end()})});
        std::sort(windows[j].back().sorted.begin(), windows[j].back().sorted.end());
      }
    }
  }

  [[nodiscard]] const Window& window(Count t, Count j) const { return windows[j][(t >> j) - 1]; }

  /// K, which is -1 in the first round of a stretch.
  [[nodiscard]] Count inside(Count t) const { return floor_log2(t % market.length + 1) - 1; }

  [[nodiscard]] double score(Count t, Count of) const {
    double most = 0;
    for (Count j = 0; j <= of; ++j) {
      const double rounds = window(t, j).rounds();
      most = std::max(most, (square(window(t, j).excess(window(t, of).median())) / rounds + real(1 + j - of)) / rounds);
    }
    return most;
  }

  /// J
  [[nodiscard]] Count chosen(Count t) const {
    Count best = 0;
    for (Count j = 1; j <= floor_log2(t); ++j) best = score(t, j) <= score(t, best) ? j : best;
    return best;
  }
};

/// A bound on E[Y^2; A] for an event of this chance.
double second_moment(double chance) { return chance * (1 + std::log(2 / chance)); }

/// pi_s
double chance_of_a_high_score(Count s) {
  double sum = 0;
  for (Count d = 1; d <= 400; ++d) {
    const double rho = std::exp2(-real(d) / 2);
    sum += 4 * std::exp(-square((std::sqrt(std::exp2(real(s - d)) + real(d - 1)) - rho) / (1 + rho)));
  }
  return std::min(1.0, sum);
}

void check_noise(Claim& claim, RandomSource& random) {
  const auto reaches_back = [](Count more) {
    return [=](Count t, Count tau) {
      const Count size = Count{1} << (floor_log2(tau + 1) - 1 + more);
      return tau > t ? not_applicable() : at_most(Rational(t % size + size), Rational(tau));
    };
  };
  claim.step("8-windows-lie-in-the-stretch", R"((t\bmod2^K)+2^K\le\tau)")
      .for_all(integers("t", 1, 70), integers("τ", 1, 70), reaches_back(0));
  claim.control("8-one-more-window", R"((t\bmod2^{K+1})+2^{K+1}\le\tau)")
      .for_all(integers("t", 1, 70), integers("τ", 1, 70), reaches_back(1));
  claim.step("8-second-moment", R"(\int_0^\infty\min(\pi,2e^{-u})\,du=\pi(1+\ln(2/\pi)))")
      .for_all(fractions("π", fraction(1, 8), 1, 7), [](const Rational& pi) {
        const double chance = to_double(pi);
        double integral = 0;
        for (Count i = 0; i < 30'000; ++i) integral += std::min(chance, 2 * std::exp(-(real(i) + 0.5) / 1000)) / 1000;
        return equal(integral, second_moment(chance), {1e-6});
      });
  claim.step("8-mean-noise", R"(\mathbb E\,Y_j^2\le1+\ln2)").for_all(integers("j", 0, 3), [&](Count j) {
    std::vector<double> squares(10'000);
    std::vector<double> draws(2 << j);
    for (double& entry : squares) {
      std::generate(draws.begin(), draws.end(), [&] { return random.uniform(); });
      entry = square(noise_of(draws));
    }
    return at_most(sample_mean(squares), second_moment(1));
  });
}

void check_rounds(Claim& claim, const LentBroker& recent, RandomSource& random) {
  const auto runs = pairs_of(creeping_markets(), integers("run", 1, 3),
                             [&](const Creeping& market, Count) { return RecentRun(recent, market, random); });
  const auto rounds = integers("t", 0, Creeping::horizon - 1);
  claim.statement("recent-follows-the-definition", R"(\text{the real recent's price}=m_J)")
      .note("On the markets that track plays, with every score worked out afresh.")
      .for_all(runs, rounds, [](const RecentRun& run, Count t) {
        return equal(run.prices[t], t == 0 ? 0.5 : run.window(t, run.chosen(t)).median(), {0});
      });
  claim.step("8-noise", R"(\text{the distance of }X_j(m_J)/2^j\text{ from the stretch's }\mu_t(m_J)\le Y_j/\sqrt{2^j})")
      .for_all(runs, rounds, integers("j", 0, 8), [](const RecentRun& run, Count t, Count j) {
        if (j > run.inside(t)) return not_applicable();
        const Window& window = run.window(t, j);
        return at_most(run.market.distance(window.excess(run.prices[t]) / window.rounds(), t, run.prices[t]),
                       window.noise / std::sqrt(window.rounds()), rounding);
      });
  claim.step("9-k-scores-well", R"(|X_j(m_K)|/\sqrt{2^j}\le Y_j+\rho(Y_K+1))")
      .for_all(runs, rounds, integers("j", 0, 8), [](const RecentRun& run, Count t, Count j) {
        const Count k = run.inside(t);
        if (j > k) return not_applicable();
        const Window& window = run.window(t, j);
        return at_most(std::abs(window.excess(run.window(t, k).median())) / std::sqrt(window.rounds()),
                       window.noise + std::exp2(real(j - k) / 2) * (run.window(t, k).noise + 1), rounding);
      });
  claim.step("10-chosen-window", R"(2^Kg^2\le2(G-1+J-K)+2Y_K^2)")
      .note(R"(If the window $J=K-s$ is shorter, then instead $2^s\le G$ and $2^Kg^2\le2^sY_J^2$.)")
      .for_all(runs, rounds, [](const RecentRun& run, Count t) {
        const Count k = run.inside(t);
        if (k < 0) return not_applicable();
        const Count s = k - run.chosen(t);
        const double score = std::exp2(k) * run.score(t, k);
        const double g = std::max(0.0, std::abs(run.market.mu(t, run.prices[t])) - run.market.epsilon());
        const double error = std::exp2(k) * g * g;
        if (s <= 0) return at_most(error, 2 * (score - 1 - real(s)) + 2 * square(run.window(t, k).noise), rounding);
        return is_true(score >= std::exp2(s), "G is below 2^s") &
               at_most(error, std::exp2(s) * square(run.window(t, k - s).noise), rounding);
      });
}

void check_recent_sum(Claim& claim) {
  double mean_score = 2;  // Bounds E G.
  double too_short = 0;   // Bounds E[2^K g^2; J < K].
  for (Count s = 1; s <= 150; ++s) {
    mean_score += std::exp2(s) * chance_of_a_high_score(s);
    too_short += std::exp2(s) * second_moment(chance_of_a_high_score(s));
  }
  claim.step("9-series", R"(2+\sum2^s\pi_s\in(111.6,111.7),\quad\sum2^s\pi_s(1+\ln(2/\pi_s))\in(313.6,313.7))")
      .note(R"(Also $\pi_5=1$, $\pi_6\approx0.3572$ and $\pi_7\approx0.0891$. )"
            R"(The terms past $s=150$ or $d=400$ add less than $10^{-6}$, which the comparison allows for.)")
      .once("as rounded", equal(mean_score, 111.65, {0.05 - 1e-6}) & equal(too_short, 313.65, {0.05 - 1e-6}) &
                              equal(chance_of_a_high_score(5), 1, {0}) &
                              equal(chance_of_a_high_score(6), 0.3572, {5e-5}) &
                              equal(chance_of_a_high_score(7), 0.0891, {5e-5}));
  claim.step("10-constants", R"(\text{the two bounds on }2^K\,\mathbb E\,g^2\text{ round up to 539 and 316})")
      .once("with drift and without",
            equal(std::ceil(too_short + 2 * (mean_score - 1) + 2 * second_moment(1)), drifting_error, {0}) &
                equal(std::ceil(too_short + second_moment(1)), still_error, {0}));
  claim.step("11-split", R"((g+\varepsilon)^2/2\le0.55g^2+5.5\varepsilon^2)")
      .note(R"(With $\varepsilon=1$. It is an equality at $g=10$.)")
      .for_all(fractions("g", 0, 20, 200), [](const Rational& g) {
        return at_most(square<Rational>(g + 1) / 2, weight_of_g * g * g + weight_of_epsilon);
      });
  claim
      .step(
          "11-sum",
          R"(\tfrac12+\sum_{\tau=1}^{T-1}\Big(0.55\,\frac{539+2(L-K)}{2^K}+\frac{5.5}T\Big)\le1.1L^2+600L+6,\qquad\tfrac12+\sum_{t=1}^{T-1}\frac{316}{2\cdot2^{\lfloor\log_2t\rfloor}}\le158L+159)")
      .note("Round by round, for one stretch of T rounds.")
      .for_all(listed("T", {1, 2, 3, 4, 7, 100, 1023, 1024, 8191}), [](Count horizon) {
        Rational drifting = fraction(1, 2) + weight_of_epsilon * (horizon - 1) / horizon;
        Rational still = fraction(1, 2);
        for (Count tau = 1; tau < horizon; ++tau) {
          const Count k = floor_log2(tau + 1) - 1;
          drifting += weight_of_g * (drifting_error + 2 * (floor_log2(horizon) - k)) * power_of_two(-k);
          still += still_error * power_of_two(-floor_log2(tau) - 1);
        }
        return at_most(enclose(drifting), recent_last_line(horizon)) &
               at_most(enclose(still), recent_still_last_line(horizon));
      });
}

}  // namespace

// The coefficient of L is rounded up to a multiple of ten.
Interval recent_last_line(Count horizon) {
  const Count l = floor_log2(horizon);
  const Rational of_l(10 * std::ceil(2 * to_double(weight_of_g) * (drifting_error + 1) / 10));
  return enclose(2 * weight_of_g * l * l + of_l * l + weight_of_epsilon + fraction(1, 2));
}

Interval recent_still_last_line(Count horizon) { return Interval(still_error) / 2 * (floor_log2(horizon) + 1) + 1; }

void check_recent(Claim& claim, const CheckContext& context) {
  const auto random = context.stream(1);
  check_noise(claim, *random);
  if (const auto* product = claim.product_for("recent-left-out", context))
    check_rounds(claim, product->broker("recent"), *random);
  check_recent_sum(claim);
}

}  // namespace brokerage::drift
