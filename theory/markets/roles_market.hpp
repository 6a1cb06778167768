#pragma once

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/approximation.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage {

/// How a price p divides a seller S and an independent buyer B.
struct RolesSplit {
  double seller_accepts;  ///< F(p) = P(S <= p).
  double buyer_refuses;   ///< 1 - H(p) = P(B < p).

  [[nodiscard]] double reward() const { return seller_accepts * (1 - buyer_refuses); }
};

/// A seller and a buyer, each with a law. The price p trades if S <= p <= B, so its reward is F(p) H(p), which can have
/// many peaks.
class RolesMarket {
 public:
  RolesMarket(Market seller, Market buyer);

  [[nodiscard]] const Market& seller() const { return seller_; }
  [[nodiscard]] const Market& buyer() const { return buyer_; }

  /// Exact, except that a Beta part is evaluated in doubles.
  [[nodiscard]] Rational reward(const Rational& price) const;

  /// The lowest maximiser of the reward, and the maximum. Both are exact unless a law has a Beta part.
  [[nodiscard]] const Rational& best_price() const { return best_price_; }
  [[nodiscard]] const Rational& best_reward() const { return best_reward_; }

  /// No price earns more than best_reward() plus this. It is 0 without a Beta part, and as a rule below 1e-9 with one.
  [[nodiscard]] double best_reward_error() const { return best_reward_error_; }

  /// A double stands for a valuation as in Market::quote(), and for the same one on both sides.
  [[nodiscard]] RolesSplit split(const Price& price) const;

  [[nodiscard]] RolesSplit split_at_tick(const Ticks& ticks, Count tick) const;

  /// A tick with the greatest reward.
  [[nodiscard]] Count best_tick(const Ticks& ticks) const;

 private:
  [[nodiscard]] Rational meaning_of(double price) const;
  [[nodiscard]] double reward_ceiling_near(double price) const;
  void consider(const Rational& price);
  void consider_knots_of(const Market& side);
  void consider_vertices();
  void search_doubles();

  Market seller_;
  Market buyer_;
  double slack_;  ///< How far a change of units can move a double off a value of a sample.
  Rational best_price_ = 0;
  Rational best_reward_ = 0;
  double best_reward_error_ = 0;
};

}  // namespace brokerage
