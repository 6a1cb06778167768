// The parts of the checks of our bounds for markets that drift. docs/results/drift.md has the proofs and their names.
#pragma once

#include <brokerage/theory/checks/detail/shorthand.hpp>

namespace brokerage::drift {

inline Count floor_log2(Count n) { return std::ilogb(real(n)); }

/// Uniform valuations whose interval jumps between stretches, and within each creeps as far as a stretch allows.
struct Creeping {
  static constexpr Count horizon = 3000;

  Count length;  ///< Of a stretch.
  double width;

  [[nodiscard]] double epsilon() const { return 1 / std::sqrt(real(length)); }
  [[nodiscard]] Count first_of(Count round) const { return round - round % length; }

  [[nodiscard]] double low(Count round) const {
    return 0.11 + 0.3 * real(round / length % 2) + real(round % length) / real(length) * width * epsilon() / 2;
  }

  [[nodiscard]] double mu(Count round, double price) const {
    return 2 * std::clamp((price - low(round)) / width, 0.0, 1.0) - 1;
  }

  /// How far the value is from the interval that the price's mu spans in the round's stretch.
  [[nodiscard]] double distance(double value, Count round, double price) const {
    return std::max({0.0, value - mu(first_of(round), price), mu(first_of(round) + length - 1, price) - value});
  }
};

inline Grid<Creeping> creeping_markets() {
  return pairs_of(listed("n", {100, 1000}), listed("M", {2, 100}), [](Count n, Count m) {
    return Creeping{n, 1 / real(m)};
  });
}

/// D, the least whole number with 2^D >= M sqrt T.
Count target_depth(const Rational& lipschitz, Count horizon);

/// The bounds for one stretch, each built from the constants of its steps and rounded up.
Interval track_last_line(Count horizon, Count depth);
Interval recent_last_line(Count horizon);
Interval recent_still_last_line(Count horizon);

void check_statement(Claim& claim, const Product& product);
void check_stretches(Claim& claim, RandomSource& random);      ///< Step 1.
void check_track(Claim& claim, const CheckContext& context);   ///< Steps 2 to 7.
void check_recent(Claim& claim, const CheckContext& context);  ///< Steps 8 to 11.

}  // namespace brokerage::drift
