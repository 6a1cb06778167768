#include <stdexcept>

#include <brokerage/theory/checks/good_event.hpp>
#include <brokerage/theory/claims/comparison.hpp>
#include <brokerage/theory/numbers/combinatorics.hpp>
#include <brokerage/theory/rules/mbs_rule.hpp>

namespace brokerage {

bool Bands::within(Count ones, Count bits, const Rational& centre) const {
  const Verdict verdict = less(enclose(2 * square(ones - bits * centre) / bits), confidence_).verdict;
  if (verdict == Verdict::undecided) throw std::logic_error("a mean is too close to the edge of its band to call");
  return verdict == Verdict::holds;
}

// The counts of ones that a running epoch can have form a range, which gains 0, 1 or 2 a round.
GoodEpochs good_epochs(Count horizon, const Rational& cdf, Count guarded_bits) {
  const Bands bands(horizon);
  const MbsRule rule(horizon);
  const Rational half = fraction(1, 2);
  GoodEpochs epochs;
  Count low = 0;
  Count high = 0;
  for (Count bits = 2; bits <= 2 * horizon && low <= high; bits += 2) {
    epochs.most_bits = bits;
    high += 2;
    while (bits <= guarded_bits && low <= high && !bands.within(low, bits, cdf)) ++low;
    while (bits <= guarded_bits && low <= high && !bands.within(high, bits, cdf)) --high;
    const auto ends = [&](Count ones) {
      if (!rule.ends_epoch(ones - bits / 2, bits / 2)) return false;
      epochs.can_turn_wrong |= 2 * ones < bits ? cdf >= half : cdf <= half;
      return true;
    };
    while (low <= high && ends(low)) ++low;
    while (low <= high && ends(high)) --high;
  }
  return epochs;
}

}  // namespace brokerage
