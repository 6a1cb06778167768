// Our answer to the paper's open problem on fixed roles: the statement, what the program prints, and the lower bounds.
#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/staircase.hpp>
#include <brokerage/theory/checks/detail/settings_as_played.hpp>
#include <brokerage/theory/checks/fixed_roles/parts.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage {
namespace fixed_roles {
namespace {

Grid<SettingPointer> raised_staircase(Count steps, Count peak, const Rational& epsilon) {
  return computed_grid([&] {
    const std::string name = fmt::format("the staircase with K = {}, instance ({}, {})", steps, peak, epsilon.str());
    return Grid<SettingPointer>{{name, {name}}, {Staircase{steps}.raised(peak, epsilon).setting(name)}};
  });
}

Traders traders_of(const Setting& setting) {
  return {setting.laws().front().distribution(), setting.laws().back().distribution()};
}

/// The bound on zoom, where it holds.
std::optional<double> derived_for_zoom(const Setting& setting, Count ticks, Count horizon) {
  const Traders market = traders_of(setting);
  const bool is_smooth = setting.shape().regularity == Regularity::lipschitz &&
                         2 * market.lipschitz() * power_of_two(-BracketWalk::deepest) <= power_of_two(-20);
  if (horizon < 2 || (ticks > 0 ? ticks < 2 : !is_smooth)) return std::nullopt;
  return zoom_last_line(horizon, market.depth(ticks));
}

void check_bounds(Claim& claim, const Product& product) {
  const auto meets = [&](const char* broker, const SettingPointer& setting, Count horizon, Pace pace, double bound) {
    return trivial_if(bound >= to_double(horizon * traders_of(*setting).best()),
                      at_most(product.any_broker(broker).simulate_in(setting, Units(), horizon, 4, pace), bound));
  };
  const auto meets_cross_bound = [&](const char* broker, const SettingPointer& setting) {
    return meets(broker, setting, 40'000, Pace::stepwise, cross_last_line(40'000));
  };
  const auto smooth =
      settings({"roles(uniform:0.1,0.6; uniform:0.3,1)", "roles(uniform:0.3701,0.3706; uniform:0.3703,0.371)"});
  const auto any = smooth + settings({"roles(atoms:0.2=0.5,0.6=0.5; atoms:0.2=0.49,0.6=0.51)"}) +
                   raised_staircase(1, 1, fraction(1, 800));
  claim.statement("cross-bound", R"(R_T\le1+2.55\sqrt T)")
      .note("The mean of 4 runs of the real broker, over 40,000 rounds.")
      .for_all(any, std::bind_front(meets_cross_bound, "cross"));
  claim.control("the-median-will-do", R"(\text{the regret of FEM}\le1+2.55\sqrt T)")
      .for_all(any, std::bind_front(meets_cross_bound, "fem"));
  claim.statement("zoom-bound", R"(R_T\le34(D\ln T)^{1/3}T^{2/3}+55\sqrt T\ln T)")
      .note("The mean of 4 runs of the real broker, over $10^{10}$ rounds.")
      .for_all(smooth + raised_staircase(100, 50, fraction(1, 800)), [&](const SettingPointer& setting) {
        constexpr Count horizon = 10'000'000'000;
        return meets("zoom", setting, horizon, Pace::fast_path, derived_for_zoom(*setting, 0, horizon).value());
      });

  const auto seller_and_buyer = [](Count /*t*/, auto /*features*/) { return as_played::Round{0.1, 0.34, 0.6}; };
  as_played::check(claim, product, {{"roles(uniform:0.1,0.7; uniform:0.34,0.94)", seller_and_buyer}});

  const auto extreme = settings({"roles(beta:1/2,2; uniform)", "roles(uniform; needle:4096,1)",
                                 "roles(uniform:0,4e-1246; uniform)", "roles(uniform:0,2e-1246; uniform)"});
  claim.step("as-printed-by-the-product", R"(\text{simulate gives these bounds where they hold, and none elsewhere})")
      .note("Each is built again from the constants of the steps. The narrowest market is past the cap on the depth.")
      .for_all(any + extreme, listed("ticks N, if any", {0, 1, 2, 64, 65}), listed("T", {1, 2, 100'000'000}),
               [&](const SettingPointer& setting, Count ticks, Count t) {
                 const auto prints = [&](const char* broker, std::optional<double> derived) {
                   return same_bound(product.any_broker(broker).bound_in(setting, with_ticks(ticks), t), derived);
                 };
                 return prints("cross", cross_last_line(t)) & prints("zoom", derived_for_zoom(*setting, ticks, t)) &
                        prints("fem", std::nullopt);
               });
}

void check_losses(Claim& claim, RandomSource& random) {
  claim.statement("the-real-setting", R"(\text{the loss that simulate counts}=r^*-F(p)H(p))")
      .note("At the multiples of 1/80.")
      .for_all(settings({"roles(uniform:0.1,0.6; uniform:0.3,1)", "roles(uniform:0.5,1; uniform:0,0.6)",
                         "roles(0.5*atoms:0.25=1+0.5*uniform; 0.3*atoms:0.25=1+0.7*uniform)"}) +
                   raised_staircase(10, 4, fraction(1, 80)),
               [&](const SettingPointer& setting) {
                 const Traders market = traders_of(*setting);
                 const Rational best = market.best();
                 const auto rounds = setting->start({1, nullptr, random});
                 rounds->begin(0);
                 Comparison all = not_applicable();
                 for (Count i = 0; i <= 80; ++i) {
                   const Rational p = fraction(i, 80);
                   all += equal(rounds->quote(Price(ExactPrice{p})).loss, to_double(best - market.reward(p)), {1e-13});
                 }
                 return all;
               });
}

// Steps 10 to 13, what no broker can avoid: two peaks, many peaks and needles. The markets are in exact fractions.

Traders exactly(const TraderLaws& laws) { return {Distribution(laws.seller), Distribution(laws.buyer)}; }

/// A fraction that kl(x, q) does not exceed.
Rational chi_square(const Rational& x, const Rational& q) {
  return x == q ? 0 : square<Rational>(x - q) / (q * (1 - q));
}

void check_staircase(Claim& claim) {
  claim.step("10-equal-peaks", R"(r(x_k)=r^*=\tfrac14,\qquad M=4)").for_all(integers("K", 1, 12), [](Count steps) {
    const Staircase stairs = {steps};
    const Traders market = exactly(stairs.raised(1, 0));
    Comparison all = equal(market.best(), fraction(1, 4)) & equal(market.lipschitz(), Rational(4));
    for (Count k = 0; k <= steps; ++k) all &= equal(market.reward(stairs.x(k)), fraction(1, 4));
    return all;
  });
  const auto chances = fractions("x", fraction(1, 20), fraction(19, 20), 9);
  claim.step("10-divergence", R"(\mathrm{kl}(x,q)\le(x-q)^2/(q(1-q)))")
      .for_all(chances, fractions("q", fraction(1, 10), fraction(9, 10), 8), [](const Rational& x, const Rational& q) {
        return at_most(kl(enclose(x), enclose(q)), enclose(chi_square(x, q)));
      });
}

/// The least that the two chances of a wrong side add up to, summed over the rounds. All that a broker knows lies in
/// the lead of the buyers above 3/4 over those in [1/2, 5/8], and the two instances mirror its law.
double least_wrong_sides(Count horizon, double epsilon) {
  std::vector<double> law = {1};
  double sum = 0;
  for (Count t = 0; t < horizon; ++t) {
    std::vector<double> next(law.size() + 2);
    for (std::size_t i = 0; i < law.size(); ++i) {
      sum += std::min(law[i], law[law.size() - 1 - i]);
      next[i] += law[i] * (0.25 - epsilon);
      next[i + 1] += law[i] / 2;
      next[i + 2] += law[i] * (0.25 + epsilon);
    }
    law = std::move(next);
  }
  return sum;
}

void check_two_peaks(Claim& claim) {
  claim
      .step("11-two-peaks",
            R"(\text{the wrong side loses }\varepsilon,\qquad M\le4,\qquad\text{a round's divergence}\le1/(T-1))")
      .for_all(fractions("√T", fraction(7, 5), 100, 29), [](const Rational& root) {
        const Rational epsilon = 1 / (4 * root);
        const Traders up = exactly(Staircase{1}.raised(1, epsilon));
        const Traders down = exactly(Staircase{1}.raised(1, -epsilon));
        Interval divergence = 0;
        for (std::size_t i = 0; i < up.buyer.mixture().pieces.size(); ++i) {
          const Rational& mass = up.buyer.mixture().pieces[i].mass;
          divergence += enclose(mass) * log(enclose(mass / down.buyer.mixture().pieces[i].mass));
        }
        return at_most(divergence, enclose(1 / (root * root - 1))) &
               equal(up.best() - up.best(0, fraction(5, 8)), epsilon) &
               equal(down.best() - down.best(fraction(5, 8), 1), epsilon) &
               at_most(std::max(up.lipschitz(), down.lipschitz()), Rational(4));
      });
  claim
      .step(
          "11-sum",
          R"(\tfrac{\sqrt T}{16}=\tfrac{\varepsilon T}4\le\tfrac\varepsilon2\sum_{t<T}(1-\sqrt{t/(2T-2)})\le\tfrac\varepsilon2\sum_{t<T}\text{the chances of a wrong side})")
      .note("The last sum is computed for the broker that makes it least.")
      .for_all(listed("T", {2, 3, 10, 100, 1000}), [](Count horizon) {
        const double epsilon = 0.25 / std::sqrt(real(horizon));
        double pinsker = 0;
        for (Count t = 0; t < horizon; ++t) pinsker += 1 - std::sqrt(real(t) / real(2 * horizon - 2));
        return at_most(real(horizon) / 2, pinsker, {1e-9}) &
               at_most(pinsker, least_wrong_sides(horizon, epsilon), {1e-9}) &
               equal(two_peaks_regret_lower_bound(horizon), epsilon * real(horizon) / 4, {1e-12});
      });
}

Comparison one_peak_is_high(Count steps) {
  const Staircase stairs = {steps};
  Comparison all = not_applicable();
  for (Count k = 1; k <= steps; ++k) {
    const Traders market = exactly(Staircase{steps}.raised(k, fraction(1, 8 * steps)));
    const Rational outside = std::max(market.best(0, stairs.y(k)), market.best(stairs.y(k + 1), 1));
    all += at_most(fraction(1, 16 * steps), market.best() - outside) & at_most(market.lipschitz(), Rational(5));
  }
  return all;
}

Comparison a_price_tells_little(Count factor, Count steps) {
  const Traders flat = exactly(Staircase{steps}.raised(1, 0));
  std::vector<Rational> sums(32 * steps + 1);
  for (Count k = 1; k <= steps; ++k) {
    const Traders market = exactly(Staircase{steps}.raised(k, fraction(1, 8 * steps)));
    for (Count i = 0; i <= 32 * steps; ++i)
      sums[i] += chi_square(flat.h(fraction(i, 32 * steps)), market.h(fraction(i, 32 * steps)));
  }
  return at_most(*std::max_element(sums.begin(), sums.end()), fraction(1, factor * steps * steps));
}

void check_many_peaks(Claim& claim) {
  const auto sizes = listed("K", {1, 2, 10, 22});
  claim.step("12-one-high-peak", R"(\tfrac1{16K}\le r^*-r(p)\text{ outside }(y_k,y_{k+1}),\qquad M\le5)")
      .for_all(sizes, one_peak_is_high);
  claim.step("12-divergences", R"(\sum_k\frac{(H-H_k)^2}{H_k(1-H_k)}\le\frac1{12K^2})")
      .note("At all multiples of $1/(32K)$, which include the ends of every piece.")
      .for_all(sizes, std::bind_front(a_price_tells_little, 12));
  claim.control("12-smaller-divergences", R"(\sum_k\frac{(H-H_k)^2}{H_k(1-H_k)}\le\frac1{13K^2})")
      .for_all(sizes, std::bind_front(a_price_tells_little, 13));
  claim.step("12-sum", R"(\tfrac1{26}T^{2/3}\le\tfrac T{16K}(1-\tfrac1K-\sqrt{T/(24K^3)}))")
      .note(R"(At the first and the last $T$ of each $K$. The 26 must be $17.6/(0.9-1/\sqrt{24})$, rounded up.)")
      .for_all(integers("∛T", 10, 200), integers("more rounds", 0, 1), [](Count root, Count more) {
        const Count horizon = root * root * root + more;
        const double t = real(horizon);
        const double k = real(Staircase::with_many_peaks(horizon).steps);
        const double bound = many_peaks_regret_lower_bound(horizon);
        return at_most(bound, t / (16 * k) * (1 - 1 / k - std::sqrt(t / (24 * k * k * k))), {1e-9}) &
               equal(std::cbrt(t * t) / bound, std::ceil(17.6 / (0.9 - 1 / std::sqrt(24))), {1e-9}) &
               equal(k, real(root + more), {0});
      });
}

Comparison needles_hide(const Rational& divergence, Count steps, Count slots) {
  const Staircase stairs = {steps};
  std::vector<Count> chosen(steps / 2);
  for (Count k = 0; k < steps / 2; ++k) chosen[k] = (7 * k + 1) % slots;
  const Traders plain = exactly(stairs.squeezed(slots, chosen, 0));
  Comparison all = equal(plain.best(), fraction(1, 4));
  for (Count k = 1; k <= steps / 2; ++k) {
    const Traders needle = exactly(stairs.squeezed(slots, chosen, k));
    const Rational low = stairs.x(k - 1) + fraction(chosen[k - 1], 4 * steps * slots);
    const Rational high = low + fraction(1, 4 * steps * slots);
    all += at_most(fraction(1, 6 * steps), needle.best() - std::max(needle.best(0, low), needle.best(high, 1))) &
           equal(needle.lipschitz(), Rational(4 * slots));
    for (const Rational& p : {stairs.x(k - 1), low, high, stairs.x(k), Rational(1)})
      all &= equal(needle.f(p), plain.f(p)) & equal(needle.h(p), plain.h(p));
    // The bits differ most from the left end's beyond the slot, since F and H are monotone.
    all &= at_most(chi_square(plain.f(high), stairs.f(k - 1)) + chi_square(plain.h(high), stairs.h(k - 1)),
                   divergence / (steps * steps));
  }
  return all;
}

void check_needles(Claim& claim) {
  claim
      .step("13-needles",
            R"(\tfrac1{6K}\le r^*-r(p)\text{ outside the slot},\qquad\text{a post's divergence}\le\tfrac5{2K^2})")
      .note("The densities must reach just M, and the swap must change no chance outside the slot.")
      .for_all(listed("K", {6, 8, 24}), listed("M/4", {1, 5, Count{1} << 40}),
               std::bind_front(needles_hide, fraction(5, 2)));
  claim.control("13-smaller-divergence", R"(\text{a post's divergence}\le\tfrac{19}{10K^2})")
      .for_all(listed("K", {24}), listed("M/4", {5}), std::bind_front(needles_hide, fraction(19, 10)));
  claim
      .step(
          "13-sum",
          R"(\tfrac{8T}K\cdot\tfrac5{2K^2}\le\tfrac\ell4,\qquad0.4\le\tfrac12-\tfrac{\ln2}\ell,\qquad K\le6(T/\ell)^{1/3})")
      .note(R"(At that largest $K$, the loss $0.4T/(6K)$ must be the stated bound.)")
      .for_all(listed("ℓ", {7, 8, 100}), fractions("T/ℓ", 1, 30, 290) + fractions("T/ℓ", 1000, 1'000'000, 10),
               [](Count l, const Rational& ratio) {
                 const auto horizon = floor_of(l * ratio).convert_to<Count>();
                 const double t = real(horizon);
                 const double k = 2 * std::ceil(std::cbrt(10 * t / real(l)));
                 const double bound = needles_regret_lower_bound(real(l), horizon) / t;
                 return at_most(Rational(20 * horizon) / power(Rational(k), 3), fraction(l, 4)) &
                        at_most(0.4, 0.5 - std::numbers::ln2 / real(l), {1e-12}) &
                        at_most(l * power(Rational(k), 3), Rational(216 * horizon)) &
                        equal(bound, 0.4 / (36 * std::cbrt(t / real(l))), {1e-12});
               });
}

void check(Claim& claim, const CheckContext& context) {
  if (const auto* product = claim.product_for("real-brokers-left-out", context)) check_bounds(claim, *product);
  check_losses(claim, *context.stream(1));
  check_cross(claim, context);
  check_zoom(claim);
  check_zoom_runs(claim, context);
  check_staircase(claim);
  check_two_peaks(claim);
  check_many_peaks(claim);
  check_needles(claim);
}

}  // namespace
}  // namespace fixed_roles

ClaimSpec fixed_roles_claim() {
  return {
      {.id = "fixed-roles",
       .title = "Sellers and buyers",
       .summary =
           "Ours: with fixed roles, the best regret grows as √T with full feedback, and about as T^(2/3) with 2 bits",
       .statement =
           R"(Let one trader of each round be a seller and the other a buyer, each with a law of its own. With full feedback, the broker cross has a regret of at most $1+2.55\sqrt T$ on all laws. )"
           R"(With 2 bits and densities of at most $M$, the broker zoom has a regret of order at most $(\ln 4M\ln T)^{1/3}T^{2/3}$. )"
           R"(Every broker has on some market a regret of at least $\sqrt T/16$ with full feedback, and of at least $T^{2/3}/26$ with 2 bits if $T\ge1000$. The proofs are ours, and have not been peer reviewed.)",
       .origin = Origin::ours},
      fixed_roles::check};
}

}  // namespace brokerage
