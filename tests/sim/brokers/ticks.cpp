// The steps of its proof are in the claim ticks.
#include <map>
#include <numeric>

#include <brokerage/sim/brokers/ticks.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/live.hpp>
#include <brokerage/sim/registry.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

/// The rules of docs/results/ticks.md, word for word and one round at a time.
class TicksTwin {
 public:
  TicksTwin(Count n, Count offset) : n_(n), offset_(offset), rounds_{{-1, 0}, {n, 0}} {}

  /// The tick, and whether it is a probe.
  std::pair<Count, bool> post() {
    if (left_ == 0) {
      tick_ = choose();
      while ((left_ + 1) * (left_ + 1) <= rounds_[tick_]) ++left_;
      left_ = std::max<Count>(left_, 1);
    }
    return {tick_, !earns_};
  }

  void observe(TwoBits bits) {
    ones_[tick_] += static_cast<Count>(bits.first) + static_cast<Count>(bits.second);
    ++rounds_[tick_];
    ++t_;
    x_ += static_cast<Count>(explores_);
    --left_;
  }

 private:
  static double psi(double a, double b) {
    return 1 - std::pow(std::max(a, 0.0), 2) - std::pow(std::max(1 - b, 0.0), 2);
  }

  double f(Count k) {
    if (k == -1 || k == n_) return k == n_ ? 1 : 0;
    return static_cast<double>(ones_[k]) / static_cast<double>(2 * rounds_[k]);
  }
  double r(Count k) { return k == -1 || k == n_ ? 0 : 1 / (2 * std::sqrt(rounds_[k])); }
  double w(Count k) { return split_.contains(k) ? std::max(f(split_[k].second) - f(split_[k].first), 0.0) : 0; }

  [[nodiscard]] Count roundest(Count i, Count j) const {
    if (i < -offset_ && -offset_ < j) return -offset_;
    for (const Count unit : {10'000, 5000, 2500, 1000, 500, 250, 100, 50, 25, 10, 5, 1}) {
      std::vector<Count> multiples;
      for (Count k = i + 1; k < j; ++k) {
        if ((k + offset_) % unit == 0) multiples.push_back(k);
      }
      if (!multiples.empty()) return multiples[(multiples.size() - 1) / 2];
    }
    throw std::logic_error("the block is not wide");
  }

  Count refine(std::pair<Count, Count> block) {
    const auto [i, j] = block;
    if (j - i > 1 && f(j) - f(i) > 1.5 * (r(i) + r(j))) return split_.emplace(roundest(i, j), block).first->first;
    return r(i) > r(j) ? i : j;
  }

  double score(Count j) {
    double m = r(j) * w(j);
    if (rounds_.contains(j - 1)) m = std::max(m, f(j) - f(j - 1) - r(j) - r(j - 1));
    return psi(f(j) - m, f(j));
  }

  Count choose() {
    std::vector<std::pair<Count, Count>> blocks;
    for (auto j = std::next(rounds_.begin()); j != rounds_.end(); ++j)
      blocks.emplace_back(std::prev(j)->first, j->first);
    const auto greatest = [&](const auto& value) {
      return *std::ranges::max_element(blocks, {}, [&](const auto& block) { return value(block.first, block.second); });
    };
    earns_ = false;
    explores_ = 64 * x_ * x_ * x_ < t_ * t_;
    if (explores_) {
      const double z = std::log(t_) / 16;
      return refine(greatest([&](Count i, Count j) { return psi(f(i) - z * r(i), f(j) + z * r(j)); }));
    }
    const Count best = greatest([&](Count, Count j) { return score(j); }).second;
    for (const auto& [i, j] : blocks) {
      if (j - i > 1 && f(i) < 0.5 && 0.5 <= f(j) && score(best) <= 0.5) return refine({i, j});
    }
    const Count below = rounds_.contains(best - 1) ? rounds_[best - 1] : 0;
    earns_ = best == 0 || (below + 8) * (below + 8) * (below + 8) >= rounds_[best] * rounds_[best];
    return earns_ ? best : best - 1;
  }

  Count n_;
  Count offset_;
  std::map<Count, Count> rounds_;  ///< Of each probe.
  std::map<Count, Count> ones_;
  std::map<Count, std::pair<Count, Count>> split_;
  Count t_ = 0;
  Count x_ = 0;
  Count tick_ = 0;
  Count left_ = 0;
  bool explores_ = false;
  bool earns_ = false;
};

/// Valuations on the ticks 0, 1, 2, ... with these weights, from a table. Only for brokers with 2 bits.
class WeightedTicks final : public Setting {
 public:
  explicit WeightedTicks(std::vector<double> weights) : cdf_(std::move(weights)) {
    std::partial_sum(cdf_.begin(), cdf_.end(), cdf_.begin());
    const double total = cdf_.back();
    for (double& sum : cdf_) sum /= total;
    for (Count k = 0; k <= last(); ++k) best_ = std::max(best_, reward(k));
  }

  [[nodiscard]] Count last() const { return std::ssize(cdf_) - 1; }
  [[nodiscard]] std::string name() const override { return "weighted ticks"; }
  [[nodiscard]] std::string parameters() const override { return name(); }
  [[nodiscard]] std::vector<Market> laws() const override { return {parse_market("uniform")}; }
  [[nodiscard]] bool is_steady() const override { return true; }
  [[nodiscard]] std::unique_ptr<Rounds> start(const RunTerms&) const override { return std::make_unique<Run>(*this); }

 private:
  struct Run final : Rounds {
    explicit Run(const WeightedTicks& played) : law(&played) {}
    std::span<const double> begin(Count) override { return {}; }
    Valuations valuations(double, double) override { throw std::logic_error("only bits are drawn"); }
    [[nodiscard]] Price best_price() const override { throw std::logic_error("no run is traced"); }
    RoundQuote quote(const Price& price) override {
      const Count k = std::llround(price.value() * static_cast<double>(law->last()));
      return {law->cdf_[k], law->cdf_[k], law->best_ - law->reward(k)};
    }
    const WeightedTicks* law;
  };

  [[nodiscard]] double reward(Count k) const {
    return 1 - std::pow(k > 0 ? cdf_[k - 1] : 0, 2) - std::pow(1 - cdf_[k], 2);
  }

  std::vector<double> cdf_;
  double best_ = 0;
};

/// A log-normal weight for each tick from 1 to n. A heap {A, S} multiplies it by A where S divides the tick + shift.
std::vector<double> heaped_weights(Count n, double mu, double sigma, const std::vector<std::pair<double, Count>>& heaps,
                                   Count shift = 0) {
  std::vector<double> weights = {0};
  for (Count k = 1; k <= n; ++k) {
    const auto x = static_cast<double>(k);
    weights.push_back(std::exp(-std::pow(std::log(x / mu) / sigma, 2) / 2) / x);
    for (const auto& [factor, spacing] : heaps) weights.back() *= (k + shift) % spacing == 0 ? factor : 1;
  }
  return weights;
}

Experiment ticks_against(std::vector<double> weights, Count horizon, Count runs) {
  const auto law = std::make_shared<WeightedTicks>(std::move(weights));
  return {.broker = parse_broker("ticks"),
          .market = law->laws().front(),
          .horizon = horizon,
          .runs = runs,
          .units = std::make_shared<const Units>(0, law->last(), Rational(1)),
          .setting = law};
}

/// To four standard errors of the difference, which a normal mean exceeds once in 16,000 times.
void check_regret_is(const Experiment& experiment, double expected, double its_error) {
  const Estimate estimate = simulate(experiment);
  CHECK_THAT(estimate.regret(), WithinAbs(expected, 4 * std::hypot(estimate.standard_error().value(), its_error)));
}

}  // namespace

TEST_CASE("ticks prefers round numbers of either sign and any size") {
  const std::vector<std::array<Count, 3>> cases = {{-7, 900, 0},
                                                   {0, 0, 0},
                                                   {1, 4, 2},
                                                   {6, 9, 7},
                                                   {1, 9, 5},
                                                   {1, 24, 10},
                                                   {1, 49, 25},
                                                   {101, 199, 150},
                                                   {151, 199, 175},
                                                   {1, 29'999, 25'000},
                                                   {-4, -1, -3},
                                                   {-24, -1, -20},
                                                   {-199, -151, -175},
                                                   {1, 999'999'999'999, 500'000'000'000},
                                                   {-1'000'000'000'000, -1, -1'000'000'000'000}};
  for (const auto& [low, high, roundest] : cases) CHECK(roundest_number(low, high) == roundest);
}

TEST_CASE("ticks posts what its twin posts") {
  const Count n = GENERATE(0, 1, 2, 30, 3000);
  const Count offset = GENERATE(0, 7, -20, -9000);
  const Ticks ticks(static_cast<double>(offset), static_cast<double>(offset + n), 1);
  RandomStream random({static_cast<std::uint64_t>(n), static_cast<std::uint64_t>(offset)}, Channel::shuffle);
  const auto valuation = [&] {
    const auto k = static_cast<Count>(random.uniform() * static_cast<double>(n + 1));
    return random.uniform() < 0.2 ? 2 * n / 5 : k;
  };
  TicksBroker broker({0, random, &ticks});
  TicksTwin twin(n, offset);
  Count same = 0;
  for (; same < 10'000 && twin.post() == std::pair(ticks.at_or_below(broker.post()), broker.is_probing()); ++same) {
    const TwoBits bits = {valuation() <= twin.post().first, valuation() <= twin.post().first};
    twin.observe(bits);
    broker.observe(bits);
  }
  CAPTURE(n, offset);
  CHECK(same == 10'000);
}

TEST_CASE("ticks finds the one valuation among 2 10^12 ticks") {
  const double valuation = GENERATE(-1e12, -123'456'789'012.0, 0.0, 999'999'999'999.0, 1e12);
  LiveBroker live(parse_broker("ticks"), {.range = {-1e12, 1e12}, .tick = 1});
  while (live.round() < 5000 || (live.round() < 6000 && live.is_probe()))
    live.observe(two_bits(live.post(), valuation, valuation));
  CHECK((live.post() == valuation && !live.is_probe()));
}

TEST_CASE("ticks says that it needs ticks") {
  CHECK_REFUSED(LiveBroker(parse_broker("ticks")), "--tick");
  CHECK_REFUSED(simulate({parse_broker("ticks"), parse_market("uniform"), 10}), "--tick");
  RandomStream coins({1, 0}, Channel::broker);
  CHECK_REFUSED(TicksBroker({10, coins}), "without ticks");
}

TEST_CASE("ticks has the same regret by binomials and round by round") {
  Experiment experiment = ticks_against({1, 4, 2, 6, 1, 3, 5}, 2000, 400);
  const Estimate by_binomials = simulate(experiment);
  experiment.stepwise = true;
  check_regret_is(experiment, by_binomials.regret(), by_binomials.standard_error().value());
}

// The expected values are means of 2000 runs of a separate implementation.
TEST_CASE("ticks has the expected regret on heaped, hostile and smooth laws") {
  check_regret_is(ticks_against(heaped_weights(50'000, 12'300, 0.5, {{200, 100}, {5, 500}, {2, 1000}}), 10'000, 200),
                  137.8, 0.5);
  check_regret_is(ticks_against(heaped_weights(20'000, 4700, 0.6, {{1000, 100}, {5, 500}}, 1), 10'000, 200), 401.0,
                  0.4);
  check_regret_is(ticks_against({9, 8, 15}, 1000, 500), 7.4, 0.1);
  check_regret_is(ticks_against({7, 10, 15}, 10'000, 200), 164.5, 0.3);
  std::vector<double> weights(10'001, 1);
  weights[3637] = 2000;
  check_regret_is(ticks_against(weights, 1000, 200), 144.2, 0.1);
  weights.resize(100'001);
  std::iota(weights.begin(), weights.end(), 0.5);
  check_regret_is(ticks_against(weights, 10'000, 200), 36.2, 0.3);
}

}  // namespace brokerage
