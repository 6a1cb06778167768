// Our answer to the paper's open problem on fixed roles: the statement, and what the program prints.
#include <fmt/format.h>

#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/checks/fixed_roles/lower_bounds.hpp>
#include <brokerage/lowerbounds/staircase.hpp>
#include <brokerage/theory/checks/detail/settings_as_played.hpp>
#include <brokerage/theory/checks/fixed_roles/parts.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {
namespace fixed_roles {
namespace {

using SettingPointer = std::shared_ptr<const Setting>;

Grid<SettingPointer> with_roles(const std::vector<std::string>& pairs) {
  return computed_grid([&] {
    Grid<SettingPointer> grid;
    for (const auto& pair : pairs) {
      const std::string spec = fmt::format("roles({})", pair);
      grid.labels.range += (grid.values.empty() ? "" : ", ") + spec;
      grid.add(spec, parse_setting(spec));
    }
    return grid;
  });
}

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
  const auto smooth = with_roles({"uniform:0.1,0.6; uniform:0.3,1", "uniform:0.3701,0.3706; uniform:0.3703,0.371"});
  const auto any = smooth + with_roles({"atoms:0.2=0.5,0.6=0.5; atoms:0.2=0.49,0.6=0.51"}) +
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

  const auto extreme = with_roles(
      {"beta:1/2,2; uniform", "uniform; needle:4096,1", "uniform:0,4e-1246; uniform", "uniform:0,2e-1246; uniform"});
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
      .for_all(with_roles({"uniform:0.1,0.6; uniform:0.3,1", "uniform:0.5,1; uniform:0,0.6",
                           "0.5*atoms:0.25=1+0.5*uniform; 0.3*atoms:0.25=1+0.7*uniform"}) +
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

void check(Claim& claim, const CheckContext& context) {
  if (const auto* product = claim.product_for("real-brokers-left-out", context)) check_bounds(claim, *product);
  check_losses(claim, *context.stream(1));
  check_cross(claim, context);
  check_zoom(claim);
  check_zoom_runs(claim, context);
  check_lower_bounds(claim);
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
