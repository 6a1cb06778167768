#pragma once

#include <deque>
#include <set>

#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/numbers/rational.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage {

/// Ours, not the paper's: a 2-bit broker for fixed roles, after the zooming of Kleinberg, Slivkins and Upfal (2008). It
/// keeps k prices, first 0 and 1, and the intervals between them. With F the chance that the seller accepts and H that
/// the buyer does, no price in [a, b] earns more than F(b) H(a). The broker takes the interval for which the upper
/// confidence bounds make that the highest, and its less posted end, posted n times so far. If the observed rise of
/// F - H over the interval exceeds sqrt(min(k, 9 ln T)/n), it splits the interval. If not, it posts that end n more
/// times.
///
/// With ticks a midpoint is rounded down to one, and neighbouring ticks a and b split into [a, a] and [b, b].
class Zoom final : public HoldingBroker {
 public:
  /// No interval is halved more often, or the prices around an atom would grow without end.
  static constexpr Count deepest = BracketWalk::deepest;

  static BrokerTraits traits();

  explicit Zoom(const BrokerContext& context);
  Zoom(const Zoom&) = delete;
  Zoom& operator=(const Zoom&) = delete;

  Price post() override { return posted_->price; }
  [[nodiscard]] Count rounds_held() const override { return batch_.rounds_left; }
  void observe_rounds(Count rounds, Count first_ones, Count second_ones) override;

  /// Its best guess is the price that it has posted the most.
  [[nodiscard]] bool is_probing() const override { return posted_->posts == 0 || posted_->posts < most_posts_; }

 private:
  struct Point {
    Rational place;  ///< With ticks, the number of one.
    Price price;
    Count depth;
    Point* left;  ///< Its neighbours among the prices, or itself at an end.
    Point* right;
    Count posts = 0;
    Count sellers = 0;  ///< How many of each accepted.
    Count buyers = 0;
    double seller_bound = 1;
    double buyer_bound = 1;
  };

  /// The highest index comes first, and in a tie the lowest interval.
  struct Interval {
    Point* low;
    Point* high;
    double index = high->seller_bound * low->buyer_bound;

    bool operator<(const Interval& other) const;
  };

  struct Batch {
    Count rounds = 0;
    Count rounds_left = 0;
    Count sellers = 0;
    Count buyers = 0;
  };

  Point* add_point(const Rational& place, Count depth);
  [[nodiscard]] bool is_wide(const Interval& interval, Count posts) const;
  void split(Interval interval);
  void start_batch();
  void end_batch();

  double horizon_;
  const Ticks* ticks_;
  std::deque<Point> points_;
  std::set<Interval> intervals_;
  Point* posted_ = nullptr;
  Batch batch_;
  Count most_posts_ = 0;
};

}  // namespace brokerage
