// The bound on `zoom`: its estimates, its splits, and their sum.
#include <numbers>

#include <boost/math/distributions/binomial.hpp>
#include <fmt/format.h>

#include <brokerage/theory/checks/fixed_roles/zoom_twin.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>

namespace brokerage::fixed_roles {
namespace {

using std::numbers::ln2;
using std::numbers::sqrt2;

constexpr double loss_per_rho = 3 + 2 * sqrt2;

double rounded_up(double x) { return std::ceil(100 * x) / 100; }
double late_splits_factor() { return rounded_up(3 * std::cbrt(2)); }
double one_price_factor() { return rounded_up(loss_per_rho * (1 + sqrt2)); }

/// The 17: each of the three terms of Step 9 over sqrt(KLT), with J <= 1.53 L and KL <= T/17^2.
double sum_factor() { return std::ceil(one_price_factor() + std::sqrt(2 * 1.53) + 6 * 1.53 / 17); }

/// K.
double most_prices(double horizon, double depth) {
  const double l = std::log(horizon);
  return 1 + 9 * l + std::ceil(late_splits_factor()) * std::cbrt(depth * depth * horizon / l);
}

std::vector<double> binomial_law(Count n, const Rational& chance) {
  std::vector<double> law(n + 1);
  for (Count i = 0; i <= n; ++i) law[i] = pdf(boost::math::binomial(real(n), to_double(chance)), real(i));
  return law;
}

void check_estimates(Claim& claim) {
  const auto horizons = listed("T", {200, 1'000'000});
  const auto counts = listed("n", {1, 4, 32, 128});
  const auto chances = fractions("F", fraction(1, 10), fraction(9, 10), 4);
  const auto strays_rarely = [](double share) {
    return [=](Count horizon, Count n, const Rational& f, const Rational& h) {
      const double reach = share * std::sqrt(real(n) * std::log(real(horizon)));
      const auto of_f = binomial_law(n, f);
      const auto of_h = binomial_law(n, h);
      const double mean_f = to_double(n * f);
      const double mean_h = to_double(n * h);
      double one = 0;
      double both = 0;
      for (Count i = 0; i <= n; ++i) {
        if (std::abs(real(i) - mean_f) > reach / sqrt2) one += of_f[i];
        for (Count j = 0; j <= n; ++j) both += std::abs(real(i - j) - mean_f + mean_h) > reach ? of_f[i] * of_h[j] : 0;
      }
      return at_most(std::max(one, both), 2 / real(horizon), {1e-13});
    };
  };
  const auto others = fractions("H", fraction(1, 10), fraction(1, 2), 1);
  claim
      .step("4-good-estimates",
            R"(\max\{\mathbb P(|\hat F-F|>\rho/\sqrt2),\ \mathbb P(|\hat\varphi-\varphi|>\rho)\}\le2/T)")
      .for_all(horizons, counts, chances, others, strays_rarely(1));
  claim.control("4-narrower-estimates", R"(\text{the same with }0.8\rho)")
      .for_all(horizons, counts, chances, others, strays_rarely(0.8));

  claim.step("7-shortfall", R"(\mathbb E\max(0,F-F^+)^2\le1/(2T))")
      .for_all(horizons, counts, chances, [](Count horizon, Count n, const Rational& f) {
        const auto law = binomial_law(n, f);
        double mean = 0;
        for (Count i = 0; i <= n; ++i)
          mean += law[i] * square(std::max(0.0, to_double(f) - upper_bound(real(i) / real(n), n, horizon)));
        return at_most(mean, 0.5 / real(horizon), {1e-13});
      });
  claim.step("8-pinsker", R"(U(x)\le x+\rho/\sqrt2)")
      .for_all(horizons, counts, fractions("x", 0, 1, 16), [](Count horizon, Count n, const Rational& x) {
        return at_most(upper_bound(to_double(x), n, horizon) - to_double(x),
                       std::sqrt(std::log(real(horizon)) / real(2 * n)), {1e-12});
      });
}

void check_splits(Claim& claim) {
  const auto are_few = [](Count factor) {
    return [=](Count m, Count wide) {  // With e = 2/wide.
      Count count = 0;
      for (Count at_depth = 1; at_depth <= m * wide; at_depth *= 2) count += std::min(at_depth, wide);
      return at_most(Interval(count), wide * log(Interval(factor * m)) / log(Interval(2)));
    };
  };
  const auto densities = listed("M", {1, 2, 3, 5, 1000});
  claim.step("5-wide-intervals", R"(\sum_{2^d\le2M/e}\min(2^d,2/e)\le(2/e)\log_24M)")
      .for_all(densities, integers("2/e", 1, 64), are_few(4));
  claim.control("5-fewer-intervals", R"(\sum_{2^d\le2M/e}\min(2^d,2/e)\le(2/e)\log_23M)")
      .for_all(densities, integers("2/e", 1, 64), are_few(3));
  claim.step("6-balance", R"(e^3=DL/(2T)\implies3.77<(2D/e+2Te^2/L)/(D^2T/L)^{1/3}\le3.78)")
      .for_all(listed("D", {2, 30}), listed("T/L", {3, 1'000'000}), [](Count d, Count ratio) {
        const double e = std::cbrt(real(d) / real(2 * ratio));
        const double splits = 2 * real(d) / e + 2 * real(ratio) * e * e;
        return equal(rounded_up(splits / std::cbrt(real(d * d * ratio))), late_splits_factor(), {1e-9}) &
               equal(late_splits_factor(), 3.78, {1e-9});
      });
}

Grid<ZoomRun> runs_of(const LentBroker& zoom, RandomSource& random) {
  struct Case {
    const char* seller;
    const char* buyer;
    Count ticks;
  };
  Grid<ZoomRun> grid = {{"4 markets with a density and 2 on ticks, each for 100, 10^4, 10^6 and 10^12 rounds"}};
  for (const auto [seller, buyer, ticks] : std::initializer_list<Case>{
           {"uniform:0.1,0.6", "uniform:0.3,1", 0},
           {"uniform:0.3701,0.3706", "uniform:0.3703,0.371", 0},
           {"0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7", "0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9", 0},
           {"0.5*uniform:0,0.1+0.5*uniform", "0.5*uniform+0.5*uniform:0.9,1", 0},
           {"atoms:0.37=1", "atoms:0.37=1", 100},
           {"atoms:1/7=0.4,3/7=0.3,4/7=0.3", "atoms:2/7=0.3,3/7=0.3,1=0.4", 7}}) {
    const Traders market = {parse_market(seller).distribution(), parse_market(buyer).distribution()};
    for (const Count horizon : {Count{100}, Count{10'000}, Count{1'000'000}, Count{1'000'000'000'000}}) {
      grid.add(fmt::format("roles({}; {}), T = {}", seller, buyer, horizon),
               play_zoom_beside_its_twin(zoom, market, ticks, horizon, random));
    }
  }
  return grid;
}

void check_runs(Claim& claim, const Product& product, RandomSource& random) {
  const auto runs = computed_grid([&] { return runs_of(product.any_broker("zoom"), random); });
  claim.statement("zoom-follows-the-definition", R"(\text{the real zoom's price}=\text{the price of a plain twin})")
      .for_all(runs, [](const ZoomRun& run) { return run.same_prices; });
  claim.step("6-late-splits", R"(k\ge9L\implies\rho\le w)").for_all(runs, [](const ZoomRun& run) {
    return run.late_splits;
  });
  claim.step("6-few-prices", R"(k\le K=1+9L+4(D^2T/L)^{1/3})").for_all(runs, [](const ZoomRun& run) {
    return at_most(real(run.prices), most_prices(real(run.horizon), run.depth), {1e-9});
  });
  claim.control("6-only-early-splits", R"(k\le1+9L)").for_all(runs, [](const ZoomRun& run) {
    return at_most(real(run.prices), most_prices(real(run.horizon), 0), {1e-9});
  });
  claim.step("7-top-index", R"(r^*\le\text{the highest index}+Z)").for_all(runs, [](const ZoomRun& run) {
    return run.top_index;
  });
  claim.step("8-nearly-best", R"(r^*-r(p)\le Z+(3+2\sqrt2)\rho)").for_all(runs, [](const ZoomRun& run) {
    return run.nearly_best;
  });
}

void check_sum(Claim& claim) {
  const auto is_within = [](double factor) {
    return [=](Count m, Count horizon) {
      const double l = std::log(real(horizon));
      double loss = 1;
      for (Count n = 1; n < m; n *= 2) loss += real(std::min(n, m - n)) * loss_per_rho * std::sqrt(l / real(n));
      return at_most(loss, factor * std::sqrt(l * real(m)), {1e-6});
    };
  };
  const auto posts = listed("m", {1, 2, 3, 1000, 1024, 1025, Count{1} << 40});
  const auto horizons = listed("T", {2, Count{1} << 40});
  const char* const note = "The left side adds up Step 8 over the batches of one price.";
  claim.step("9-one-price", R"(\text{the loss of }m\text{ posts}\le14.08\sqrt{Lm})")
      .note(note)
      .for_all(posts, horizons, is_within(one_price_factor()));
  claim.control("9-cheaper-price", R"(\text{the loss of }m\text{ posts}\le14.07\sqrt{Lm})")
      .for_all(posts, horizons, is_within(one_price_factor() - 0.01));
  claim
      .step("9-sum",
            R"(14.08\sqrt{KLT}+\sqrt{2KJT}+6KJ\le16.4\sqrt{KLT},\qquad17\sqrt{KLT}\le34(DL)^{1/3}T^{2/3}+55L\sqrt T)")
      .note(R"(At $T=2^j+1$, where $J/L$ is largest. The first, and $J\le1.53L$, only where $17^2KL<T$.)")
      .for_all(integers("j", 0, 50), listed("D", {1, 2, 30, 4000}), [](Count j, Count depth) {
        const Count horizon = (Count{1} << j) + 1;
        const double t = real(horizon);
        const double k = most_prices(t, real(depth));
        const double root = std::sqrt(k * std::log(t) * t);
        const double sum = one_price_factor() * root + std::sqrt(2 * k * real(j + 1) * t) + 6 * k * real(j + 1);
        Comparison rounded =
            at_most(sum_factor(), zoom_last_line(horizon, Interval(depth)).convert_to<double>() / root, {1e-9});
        if (sum_factor() * root >= t) return rounded;
        return rounded & at_most(sum / root, 16.4, {1e-9}) & at_most(real(j + 1), 1.53 * std::log(t), {1e-9});
      });
}

}  // namespace

Interval zoom_last_line(Count horizon, const Interval& depth) {
  const Interval t = horizon;
  const double first = sum_factor() * std::sqrt(std::ceil(late_splits_factor()));
  const double second = std::ceil(sum_factor() * std::sqrt(9 + 1 / ln2));
  return first * exp(log(depth * log(t) * t * t) / 3) + second * sqrt(t) * log(t);
}

void check_zoom(Claim& claim, const CheckContext& context) {
  check_estimates(claim);
  check_splits(claim);
  if (const auto* product = claim.product_for("real-zoom-left-out", context))
    check_runs(claim, *product, *context.stream(0));
  check_sum(claim);
}

}  // namespace brokerage::fixed_roles
