// The bound on `recent`: what holds in every round of a run, the means of those quantities, and their sum.
#include <brokerage/theory/checks/drift/parts.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>

namespace brokerage::drift {
namespace {

constexpr Tolerance rounding = {1e-12};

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

  /// X(p)/sqrt(2^j).
  [[nodiscard]] double lead(double price) const { return excess(price) / std::sqrt(rounds()); }

  [[nodiscard]] double excess(double price) const {
    return real(std::upper_bound(sorted.begin(), sorted.end(), price) - sorted.begin()) - rounds();
  }
};

double score(const std::vector<Window>& windows, Count of) {
  double most = 0;
  for (Count j = 0; j <= of; ++j) {
    const double rounds = windows[j].rounds();
    most = std::max(most, (square(windows[j].excess(windows[of].median())) / rounds + real(1 + j - of)) / rounds);
  }
  return most;
}

/// `recent`, word for word as it is defined, played beside the real broker.
struct RecentRun {
  Comparison same_prices = not_applicable();
  Comparison noise = not_applicable();
  Comparison k_scores_well = not_applicable();
  Comparison chosen = not_applicable();

  RecentRun(const LentBroker& recent, const Creeping& market, RandomSource& random) {
    const auto broker = recent.start<Valuations>(Creeping::horizon, random);
    same_prices += equal(broker->post().value(), 0.5, {0});
    std::vector<double> draws;
    std::vector<double> values;
    std::vector<Window> windows;
    for (Count t = 1; t < Creeping::horizon; ++t) {
      for (int i = 0; i < 2; ++i)
        values.push_back(market.low(t - 1) + market.width * draws.emplace_back(random.uniform()));
      broker->observe({values[2 * t - 2], values.back()});
      windows.resize(last_window(t) + 1);
      for (Count j = 0; t % (Count{1} << j) == 0; ++j) {
        windows[j] = {{values.end() - (2 << j), values.end()}, noise_of({draws.end() - (2 << j), draws.end()})};
        std::sort(windows[j].sorted.begin(), windows[j].sorted.end());
      }
      Count best = 0;
      for (Count j = 1; j < std::ssize(windows); ++j) best = score(windows, j) <= score(windows, best) ? j : best;
      same_prices += equal(broker->post().value(), windows[best].median(), {0});
      if (t % market.length > 0) follow_the_steps(market, t, windows, best);
    }
  }

  void follow_the_steps(const Creeping& market, Count t, const std::vector<Window>& windows, Count best) {
    const Count k = last_window(t % market.length + 1) - 1;
    const Window& inside = windows[k];
    const double price = windows[best].median();
    for (Count j = 0; j <= k; ++j) {
      const Window& window = windows[j];
      noise += at_most(market.distance(window.excess(price) / window.rounds(), t, price),
                       window.noise / std::sqrt(window.rounds()), rounding);
      k_scores_well += at_most(std::abs(window.lead(inside.median())),
                               window.noise + std::exp2(real(j - k) / 2) * (inside.noise + 1), rounding);
    }
    const double g = inside.rounds() * score(windows, k);
    const double error = inside.rounds() * square(std::max(0.0, std::abs(market.mu(t, price)) - market.epsilon()));
    const double shorter = std::exp2(real(k - best));
    chosen += best < k ? is_true(g >= shorter, "G is below 2^s") &
                             at_most(error, shorter * square(windows[best].noise), rounding)
                       : at_most(error, 2 * (g - 1 + real(best - k)) + 2 * square(inside.noise), rounding);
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

struct RecentConstants {
  double mean_score = 2;  ///< Bounds E G.
  double too_short = 0;   ///< Bounds E[2^K g^2; J < K].

  RecentConstants() {
    for (Count s = 1; s <= 150; ++s) {
      const double chance = chance_of_a_high_score(s);
      mean_score += std::exp2(real(s)) * chance;
      too_short += std::exp2(real(s)) * second_moment(chance);
    }
  }

  /// These two bound E 2^K g^2: with drift, apart from 2(L - K), and without.
  [[nodiscard]] double drifting() const { return std::ceil(too_short + 2 * (mean_score - 1) + 2 * second_moment(1)); }
  [[nodiscard]] double still() const { return std::ceil(too_short + second_moment(1)); }
};

const RecentConstants& recent_constants() {
  static const RecentConstants all;
  return all;
}

const Rational weight_of_g = fraction(11, 20);
const Rational weight_of_epsilon = fraction(11, 2);

void check_noise(Claim& claim, RandomSource& random) {
  const auto reaches_back = [](Count more) {
    return [=](Count t, Count tau) {
      const Count size = Count{1} << (last_window(tau + 1) - 1 + more);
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
  claim
      .statement("recent-follows-the-definition",
                 R"(\text{the real recent's price}=\text{the price of a twin that works out every score afresh})")
      .for_all(runs, [](const RecentRun& run) { return run.same_prices; });
  claim.step("8-noise", R"(\text{the distance of }X_j(m_J)/2^j\text{ from the stretch's }\mu_t(m_J)\le Y_j/\sqrt{2^j})")
      .for_all(runs, [](const RecentRun& run) { return run.noise; });
  claim.step("9-k-scores-well", R"(|X_j(m_K)|/\sqrt{2^j}\le Y_j+\rho(Y_K+1))").for_all(runs, [](const RecentRun& run) {
    return run.k_scores_well;
  });
  claim
      .step(
          "10-chosen-window",
          R"(2^Kg^2\le2^sY_J^2\text{ and }2^s\le G\text{ if }J=K-s\text{ is shorter},\qquad\text{else }2^Kg^2\le2(G-1+J-K)+2Y_K^2)")
      .for_all(runs, [](const RecentRun& run) { return run.chosen; });
}

void check_recent_sum(Claim& claim) {
  claim
      .step(
          "9-series",
          R"(\pi_5=1,\quad\pi_6\approx0.3572,\quad\pi_7\approx0.0891,\quad2+\sum2^s\pi_s\in(111.6,111.7),\quad\sum2^s\pi_s(1+\ln(2/\pi_s))\in(313.6,313.7))")
      .note(R"(The terms past $s=150$ or $d=400$ add less than $10^{-6}$, which the comparison allows for.)")
      .evaluate("as rounded", [] {
        return equal(chance_of_a_high_score(5), 1, {0}) & equal(chance_of_a_high_score(6), 0.3572, {5e-5}) &
               equal(chance_of_a_high_score(7), 0.0891, {5e-5}) &
               equal(recent_constants().mean_score, 111.65, {0.05 - 1e-6}) &
               equal(recent_constants().too_short, 313.65, {0.05 - 1e-6});
      });
  claim.step("10-constants", R"(\text{the two bounds on }2^K\,\mathbb E\,g^2\text{ round up to 539 and 316})")
      .evaluate("with drift and without", [] {
        return equal(recent_constants().drifting(), 539, {0}) & equal(recent_constants().still(), 316, {0});
      });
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
          const Count k = last_window(tau + 1) - 1;
          drifting += weight_of_g * (539 + 2 * (last_window(horizon) - k)) * power_of_two(-k);
          still += 316 * power_of_two(-last_window(tau) - 1);
        }
        return at_most(enclose(drifting), recent_last_line(horizon)) &
               at_most(enclose(still), recent_still_last_line(horizon));
      });
}

}  // namespace

// The coefficient of L is rounded up to a multiple of ten.
Interval recent_last_line(Count horizon) {
  const Count l = last_window(horizon);
  const Rational of_l(10 * std::ceil(2 * to_double(weight_of_g) * (recent_constants().drifting() + 1) / 10));
  return enclose(2 * weight_of_g * l * l + of_l * l + weight_of_epsilon + fraction(1, 2));
}

Interval recent_still_last_line(Count horizon) {
  return Interval(recent_constants().still()) / 2 * (last_window(horizon) + 1) + 1;
}

void check_recent(Claim& claim, const CheckContext& context) {
  const auto random = context.stream(1);
  check_noise(claim, *random);
  if (const auto* product = claim.product_for("recent-left-out", context))
    check_rounds(claim, product->broker("recent"), *random);
  check_recent_sum(claim);
}

}  // namespace brokerage::drift
