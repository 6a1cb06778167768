#pragma once

#include <random>
#include <vector>

#include <Eigen/Core>

#include <brokerage/sim/brokers/auto/conventions.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Ours, not the paper's: the default broker for 2-bit feedback. It weighs small Kalman filters, which differ in the
/// spread, the heaps and the drift that they expect. It posts where they give even odds, or on a round price that
/// trades more. Nothing is proved of it. docs/results/auto.md has the steps and the symbols.
class AutoBits final : public TwoBitBroker {
 public:
  static BrokerTraits traits() { return {.needs_horizon = false, .round_cost = 20}; }

  explicit AutoBits(const BrokerContext& context);

  Price post() override { return line_.share_of(price_); }
  [[nodiscard]] bool is_probing() const override { return is_probe_; }
  void observe(TwoBits bits) override { learn(price_, {&bits, 1}); }
  bool observe_batch(const Price& price, std::span<const TwoBits> rounds) override;

 private:
  using Each = Eigen::ArrayXd;  ///< A number for each forecaster.
  using Two = Eigen::Array2d;   ///< A number for the tick below a price, and one for the price.

  /// A forecaster with at least a thousandth of the leader's weight.
  struct Live {
    int unit;
    double weight;  ///< Among the live ones.
    double guess;
    double all_variance;  ///< s^2 + 2v.

    /// The chances that a valuation is at most each of two prices, from their edges for each unit.
    [[nodiscard]] Two forecast(const std::vector<Two>& edges) const {
      const Two d = edges[unit] - guess;
      return 0.5 + 0.5 * d / (all_variance + d.square()).sqrt();
    }
  };

  void learn(double price, std::span<const TwoBits> rounds);
  [[nodiscard]] std::vector<Two> edges_at(double price) const;
  void update(const Each& edges, Count yeses);
  [[nodiscard]] double find_even_odds();
  void choose(double centre, bool is_limited);
  [[nodiscard]] Two pooled_forecast(double price) const;
  [[nodiscard]] std::pair<double, double> heap_near(double aim, double low, double high) const;
  [[nodiscard]] double doubt_of(double heap, double height) const;
  void share(double centre);

  PriceLine line_;
  std::vector<double> round_units_;  ///< In ticks, from 1 up.
  std::vector<int> unit_;            ///< Where each forecaster's g is among those.
  Each spread_;                      ///< s^2.
  Each drift_;                       ///< q^2.
  Each prior_;
  Each weight_;
  Each guess_;
  Each variance_;
  std::vector<Live> live_;
  std::minstd_rand dealer_;  ///< x starts at 1, and becomes 48271x mod 2147483647.
  double groups_ = 0;
  double owed_ = 0;
  double price_ = line_.mid(line_.low(), line_.high());
  bool is_probe_ = false;
};

}  // namespace brokerage
