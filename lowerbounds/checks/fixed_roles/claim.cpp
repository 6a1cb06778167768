// Our answer to the paper's open problem on fixed roles: the statement, and what the program prints.
#include <fmt/format.h>

#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/lowerbounds/checks/fixed_roles/lower_bounds.hpp>
#include <brokerage/lowerbounds/staircase.hpp>
#include <brokerage/theory/checks/fixed_roles/parts.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>
#include <brokerage/theory/units.hpp>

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

std::optional<Interval> derived_for_zoom(const Setting& setting, Count ticks, Count horizon) {
  if (horizon < 2 || ticks == 1) return std::nullopt;
  if (ticks > 1) return zoom_last_line(horizon, Interval(std::ceil(std::log2(ticks))));
  if (setting.shape().regularity != Regularity::lipschitz) return std::nullopt;
  const Rational m = traders_of(setting).lipschitz();
  if (2 * m * power_of_two(-BracketWalk::deepest) > power_of_two(-20)) return std::nullopt;
  return zoom_last_line(horizon, log(enclose(4 * m)) / log(Interval(2)));
}

void check_bounds(Claim& claim, const Product& product) {
  const auto meets = [&](const char* broker, Count horizon, Pace pace, auto derived) {
    return [=, &product](const SettingPointer& setting) {
      const auto bound = derived(*setting, horizon).template convert_to<double>();
      return trivial_if(bound >= to_double(horizon * traders_of(*setting).best()),
                        at_most(product.any_broker(broker).simulate_in(setting, Units(), horizon, 4, pace), bound));
    };
  };
  const auto of_cross = [](const Setting&, Count t) { return cross_last_line(t); };
  const auto of_zoom = [](const Setting& setting, Count t) { return derived_for_zoom(setting, 0, t).value(); };
  const auto smooth = with_roles({"uniform:0.1,0.6; uniform:0.3,1", "uniform:0.3701,0.3706; uniform:0.3703,0.371"});
  const auto any = smooth + with_roles({"atoms:0.2=0.5,0.6=0.5; atoms:0.2=0.49,0.6=0.51"}) +
                   raised_staircase(1, 1, fraction(1, 800));
  claim.statement("cross-bound", R"(R_T\le1+2.55\sqrt T)")
      .note("The mean of 4 runs of the real broker, over 40,000 rounds.")
      .for_all(any, meets("cross", 40'000, Pace::stepwise, of_cross));
  claim.control("the-median-will-do", R"(\text{the regret of FEM}\le1+2.55\sqrt T)")
      .for_all(any, meets("fem", 40'000, Pace::stepwise, of_cross));
  claim.statement("zoom-bound", R"(R_T\le34(D\ln T)^{1/3}T^{2/3}+55\sqrt T\ln T)")
      .note("The mean of 4 runs of the real broker, over $10^{10}$ rounds.")
      .for_all(smooth + raised_staircase(100, 50, fraction(1, 800)),
               meets("zoom", 10'000'000'000, Pace::fast_path, of_zoom));

  claim.step("as-printed-by-the-product", R"(\text{simulate gives these bounds where they hold, and none elsewhere})")
      .note("Each is built again from the constants of the steps. The narrowest market is past the cap on the depth.")
      .for_all(any + with_roles({"beta:1/2,2; uniform", "uniform; needle:4096,1", "uniform:0,4e-1246; uniform",
                                 "uniform:0,2e-1246; uniform"}),
               listed("ticks N, if any", {0, 1, 2, 64, 65}), listed("T", {1, 2, 100'000'000}),
               [&](const SettingPointer& setting, Count ticks, Count t) {
                 const Units units = ticks > 0 ? Units(0, 1, fraction(1, ticks)) : Units();
                 const auto printed = [&](const char* name) {
                   return product.any_broker(name).bound_in_units(setting, units, t);
                 };
                 return same_bound(printed("cross"), cross_last_line(t)) &
                        same_bound(printed("zoom"), derived_for_zoom(*setting, ticks, t)) &
                        same_bound(printed("fem"), std::nullopt);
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
  check_zoom(claim, context);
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
