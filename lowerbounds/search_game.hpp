// The surrogate game of Theorem 4 (Appendix C). One of the cells 1, ..., N is hidden. The player guesses until a guess
// hits, and after each miss learns on which side the hidden cell lies.
#pragma once

#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

enum class Answer {
  hit,
  too_low,   ///< The paper's feedback 1{I <= k*} is 1.
  too_high,  ///< It is 0.
};

/// The side of the game that hides a cell.
class Hider {
 public:
  virtual ~Hider() = default;
  virtual Answer answer(const BigInt& guess) = 0;
};

class HiddenCell final : public Hider {
 public:
  explicit HiddenCell(BigInt cell) : cell_(std::move(cell)) {}

  Answer answer(const BigInt& guess) override;

 private:
  BigInt cell_;
};

/// Commits to no cell. It keeps the segment S_t of those that fit its answers, and always retains the larger side.
class HalvingAdversary final : public Hider {
 public:
  explicit HalvingAdversary(BigInt cells) : high_(std::move(cells)) {}

  Answer answer(const BigInt& guess) override;

  [[nodiscard]] const BigInt& low() const { return low_; }
  [[nodiscard]] const BigInt& high() const { return high_; }
  [[nodiscard]] BigInt size() const { return high_ - low_ + 1; }

 private:
  BigInt low_ = 1;
  BigInt high_;
};

/// The misses that the best deterministic player can be forced into, by minimax over the sizes of segments.
Count deterministic_misses(Count cells);

/// The least expected number of misses within `horizon` guesses, when the hidden cell is uniform on 2^depth cells.
/// It holds for randomised players too. For horizon >= depth = n it is n - 2 + (n + 2)/2^n.
Rational uniform_prior_misses(Count depth, Count horizon);

}  // namespace brokerage
