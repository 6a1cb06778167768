#pragma once

#include <array>
#include <optional>

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

/// The quotes of the prices 1/2, 1/2 +- 1/4, 1/2 +- 1/4 +- 1/8, and so on.
///
/// Next to an atom such a search never settles, and its price gains a digit with every move. Once nothing but that atom
/// is left within its reach, only the atom's relative position is kept, so that a move takes constant time.
class HalvingSearch {
 public:
  explicit HalvingSearch(Market market) : market_(std::move(market)) {}

  [[nodiscard]] Quote quote() const;

  /// Up for +1, down for -1.
  void move(int direction);

 private:
  struct LoneAtom {
    Rational offset;              ///< (atom - price)/reach, in [-1, 1].
    std::array<Quote, 3> quotes;  ///< Of a price above, on and below the atom.
  };

  void look_for_lone_atom();

  Market market_;
  Rational price_ = fraction(1, 2);
  Rational reach_ = fraction(1, 2);  ///< All later prices lie closer than this.
  Count moves_ = 0;
  std::optional<LoneAtom> lone_;
};

}  // namespace brokerage
