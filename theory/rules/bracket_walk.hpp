// Which price the broker `bracket` tests next. Ours, not the paper's; see docs/results/optimal-rate.md.
#pragma once

#include <algorithm>
#include <compare>

#include <brokerage/theory/numbers/rational.hpp>
#include <brokerage/theory/price.hpp>

namespace brokerage {

/// A walk on the tree of dyadic intervals. A step tests the midpoint, and then the end that the answer points to. If
/// the answers differ it goes to the half between the two prices, and otherwise to the parent. The ends 0 and 1 need no
/// test.
class BracketWalk {
 public:
  /// No interval is narrower than 2^-deepest, which bounds a step's time beside an atom. Below such an interval hangs a
  /// chain of copies of it, so that the walk can still drift away from the root.
  static constexpr Count deepest = 4096 + 63;

  [[nodiscard]] Price price() const;

  /// +1 if the price was too high, and -1 if too low.
  void answer(int sign);

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 with which an ordering is compared.
  friend std::strong_ordering operator<=>(const BracketWalk&, const BracketWalk&) = default;

 private:
  [[nodiscard]] Count scale() const { return std::min(depth_, deepest); }

  BigInt index_ = 0;  ///< The interval is [index, index + 1]/2^scale().
  Count depth_ = 0;
  int first_answer_ = 0;  ///< That of the midpoint, or 0 while it is being tested.
};

}  // namespace brokerage
