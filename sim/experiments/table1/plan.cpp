#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/lowerbounds/beta_posterior.hpp>
#include <brokerage/lowerbounds/four_atoms.hpp>
#include <brokerage/lowerbounds/reduction.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/sim/experiments/table1/plan.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {
namespace {

using Markets = std::vector<std::string>;

/// 1 and 3 times each power of ten, from 300 on.
std::vector<Count> horizons_up_to(Count last) {
  std::vector<Count> horizons;
  for (Count decade = 1000; decade <= last; decade *= 10) horizons.insert(horizons.end(), {decade / 10 * 3, decade});
  return horizons;
}

std::vector<Count> powers_of_ten(Count first, Count last) {
  std::vector<Count> horizons;
  for (Count horizon = first; horizon <= last; horizon *= 10) horizons.push_back(horizon);
  return horizons;
}

/// As many runs as `rounds` pay for, within limits.
auto runs_worth(Count rounds, CountRange limits) {
  return [=](Count horizon) { return std::clamp(rounds / horizon, limits.min, limits.max); };
}

auto always(Markets markets) {
  return [markets = std::move(markets)](Count /*horizon*/) { return markets; };
}

Series computed(const char* label, const char* broker, decltype(Series::markets) markets) {
  return {.label = label, .broker = broker, .markets = std::move(markets), .computed_up_to = max_horizon};
}

Markets operator+(Markets left, const Markets& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Markets tilts() { return {"tilt:0", "tilt:0.3", "tilt:0.5", "tilt:0.9"}; }

/// The first cell, whose search always turns left, and the cell at 1/3, whose search turns both ways.
Markets needles(Count depth) {
  const BigInt third = floor_of(power_of_two(depth) / 3) + 1;
  return {fmt::format("needle:{},1", depth), fmt::format("needle:{},{}", depth, third.str())};
}

Markets hardest_four_atoms(Count horizon) {
  const double epsilon = hard_epsilon(horizon);
  return {fmt::format("four-atoms:{}", epsilon), fmt::format("four-atoms:{}", -epsilon)};
}

CellPlan full_lipschitz() {
  return {.id = "full-lipschitz",
          .feedback = "Full",
          .regularity = "M-Lipschitz",
          .theorems = "Theorem 2",
          .instances = "FEM on the tilts",
          .rate = {"Ω(ln T)", R"(\Omega(\ln T))"},
          .growth = {"ln T", R"(\ln T)"},
          .growth_law = [](Count horizon, double) { return std::log(horizon); },
          .upper_bound = [](Count horizon, double) { return fem_regret_upper_bound(horizon); },
          .lower_bound = [](Count horizon, double) -> std::optional<double> {
            if (horizon < tilt_min_horizon) return std::nullopt;
            return lipschitz_regret_lower_bound(horizon);
          },
          .exact_lower_bound = [](Count horizon, double) { return tilt_bayes_regret(horizon).value; },
          .series = {computed("FEM", "fem", always(tilts()))},
          .horizons = horizons_up_to(10'000'000),
          .runs = runs_worth(20'000'000, {24, 1000}),
          .computed_horizons = powers_of_ten(100'000'000, max_horizon)};
}

// The tilts are continuous too, so this class has the same bounds.
CellPlan full_continuous() {
  CellPlan cell = full_lipschitz();
  cell.id = "full-continuous";
  cell.regularity = "Continuous";
  cell.theorems = "Theorem 1";
  cell.instances = "FEM on Beta laws of unbounded density";
  cell.rate = {"O(ln T)", R"(O(\ln T))"};
  cell.series = {computed("FEM", "fem", always({"beta:1/2,1/2", "beta:1/4,1", "beta:1,1/2"}))};
  return cell;
}

CellPlan full_general() {
  return {.id = "full-general",
          .feedback = "Full",
          .regularity = "General",
          .theorems = "Theorems 5, 6",
          .instances = "FEΨ on four atoms, ε = ±min(1/4, 1/√T)",
          .rate = {"Θ(√T)", R"(\Theta(\sqrt{T}))"},
          .growth = {"√T", R"(\sqrt{T})"},
          .growth_law = [](Count horizon, double) { return std::sqrt(horizon); },
          .upper_bound = [](Count horizon, double) { return fepsi_regret_upper_bound(horizon); },
          .lower_bound = [](Count horizon, double) -> std::optional<double> {
            if (horizon < four_atoms_min_horizon) return std::nullopt;
            return general_regret_lower_bound(horizon);
          },
          .exact_lower_bound = [](Count horizon,
                                  double) { return four_atoms_bayes_regret(hard_epsilon(horizon), horizon); },
          .series = {{"FEΨ", "fepsi", hardest_four_atoms}},
          .horizons = horizons_up_to(10'000'000),
          .runs = [](Count /*horizon*/) { return 8000; },
          .departure = "with the corrected Ψ"};
}

/// `model`, once for each of three values of M.
std::vector<Series> on_tilts_and_needles(const Series& model) {
  std::vector<Series> all;
  for (const int depth : {4, 16, 64}) {
    Series& series = all.emplace_back(model);
    series.label += fmt::format(", M = 2^{}", depth);
    series.markets = always(tilts() + needles(depth));
    series.log2_lipschitz = depth;
  }
  return all;
}

double log_of_mt(Count horizon, double log2_m) { return log2_m * std::log(2) + std::log(horizon); }

CellPlan::Addition optimal_rate_line() {
  return {.claim = "optimal-rate",
          .instances = "bracket on the tilts and on needles of depth log₂ M",
          .rate = {"Θ(ln MT)", R"(\Theta(\ln MT))"},
          .growth = {"ln(MT)", R"(\ln(MT))"},
          .growth_law = log_of_mt,
          .upper_bound = [](Count horizon, double log2_m) { return bracket_regret_upper_bound(horizon, log2_m); },
          .series = on_tilts_and_needles(
              {.label = "bracket", .broker = "bracket", .markets = {}, .computed_up_to = 1000, .anytime = true}),
          .horizons = powers_of_ten(100, 10'000'000'000),
          .runs = 600};
}

CellPlan two_bit_lipschitz() {
  return {
      .id = "two-bit-lipschitz",
      .feedback = "2-bit",
      .regularity = "M-Lipschitz",
      .theorems = "Theorems 3, 4",
      .instances = "MBS on the tilts and on needles of depth log₂ M",
      .rate = {"O(ln(MT) ln T), Ω(ln(MT))", R"(O(\ln(MT)\ln T),\ \Omega(\ln(MT)))"},
      .growth = {"ln(MT) ln T", R"(\ln(MT)\ln T)"},
      .growth_law = [](Count horizon, double log2_m) { return log_of_mt(horizon, log2_m) * std::log(horizon); },
      .upper_bound = [](Count horizon, double log2_m) { return mbs_regret_upper_bound(horizon, log2_m); },
      .lower_bound = [](Count horizon, double log2_m) -> std::optional<double> {
        if (!theorem_4_applies(horizon, log2_m)) return std::nullopt;
        return two_bit_regret_lower_bound(horizon, log2_m);
      },
      .exact_lower_bound =
          [](Count horizon, double log2_m) { return two_bit_bayes_regret(static_cast<Count>(log2_m), horizon).value; },
      .series = on_tilts_and_needles({.label = "MBS", .broker = "mbs", .markets = {}, .computed_up_to = 30'000}),
      .horizons = horizons_up_to(10'000'000'000),
      .runs = runs_worth(1'000'000'000, {64, 200}),
      .ours = optimal_rate_line()};
}

// No round loses more than the best reward: 1/2 on a continuous cdf, and 1 in general.
CellPlan two_bit_continuous() {
  return {.id = "two-bit-continuous",
          .feedback = "2-bit",
          .regularity = "Continuous",
          .theorems = "Theorem 7",
          .instances = "2-bit brokers on needles of depth T",
          .rate = {"Ω(T)", R"(\Omega(T))"},
          .growth = {"T", "T"},
          .growth_law = [](Count horizon, double) { return static_cast<double>(horizon); },
          .upper_bound = [](Count horizon, double) { return static_cast<double>(horizon) / 2; },
          .lower_bound = [](Count horizon, double) -> std::optional<double> {
            if (horizon < 4) return std::nullopt;
            return continuous_two_bit_regret_lower_bound(horizon);
          },
          .exact_lower_bound = [](Count horizon, double) { return to_double(needle_bayes_regret(horizon, horizon)); },
          .series = {computed("Fixed 1/2", "fixed:1/2", needles), computed("MBS", "mbs", needles)},
          .horizons = {16, 32, 64, 128, 256, 512, 1024, 2048, 4096},
          .runs = [](Count /*horizon*/) { return 200; }};
}

CellPlan two_bit_general() {
  CellPlan cell = two_bit_continuous();
  cell.id = "two-bit-general";
  cell.regularity = "General";
  cell.instances = "2-bit brokers on needles of depth T and on markets with atoms";
  cell.upper_bound = [](Count horizon, double) { return static_cast<double>(horizon); };
  for (auto& series : cell.series) {
    series.markets = [](Count horizon) {
      return needles(horizon) + Markets{"four-atoms:1/8", "atoms:1/3=1", "0.5*uniform+0.5*atoms:0.7=1"};
    };
  }
  return cell;
}

}  // namespace

std::optional<CellPlan> CellPlan::our_plan() const {
  if (!ours) return std::nullopt;
  return CellPlan{id + "-ours",      feedback,
                  regularity,        ours->claim,
                  ours->instances,   ours->rate,
                  ours->growth,      ours->growth_law,
                  ours->upper_bound, lower_bound,
                  exact_lower_bound, ours->series,
                  ours->horizons,    [count = ours->runs](Count /*horizon*/) { return count; }};
}

std::vector<CellPlan> table1_plan() {
  return {full_lipschitz(),    full_continuous(),    full_general(),
          two_bit_lipschitz(), two_bit_continuous(), two_bit_general()};
}

}  // namespace brokerage
