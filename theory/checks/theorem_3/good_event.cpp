// Theorem 3: the good event is likely, and in it each epoch turns the right way and ends soon.
#include <brokerage/theory/checks/theorem_3/parts.hpp>

namespace brokerage::theorem_3 {
namespace {

/// The chance that the mean of the bits ever leaves its band around `cdf`, over the even counts up to `most_bits`.
Rational leaving_chance(Count horizon, const Rational& cdf, Count most_bits) {
  const Bands bands(horizon);
  std::vector<Rational> inside = {1};
  Rational left = 0;
  for (Count bits = 1; bits <= most_bits; ++bits) {
    inside.emplace_back(0);
    for (Count ones = bits; ones >= 0; --ones) {
      inside[ones] = inside[ones] * (1 - cdf) + (ones > 0 ? inside[ones - 1] * cdf : Rational(0));
      if (bits % 2 == 0 && !bands.within(ones, bits, cdf)) left += std::exchange(inside[ones], 0);
    }
  }
  return left;
}

Comparison bad_event_is_rare(const Market& market, Count horizon, Count most_bits) {
  Rational union_bound = 0;
  for (const auto& price : ideal_prices(market, horizon)) {
    union_bound += leaving_chance(horizon, market.distribution().cdf(price), most_bits);
  }
  return chance_at_most(union_bound, mbs_delta(horizon) * horizon * horizon);
}

}  // namespace

void check_good_event(Claim& claim) {
  const auto cdfs = fractions("F(Q)", 0, 1, 40);
  const auto horizons = listed("T", {2, 5, 10, 30, 100, 300});

  claim.step("confidence-is-valid", R"(T\ge2\implies\delta = 2/T^3 < 1)")
      .note(R"(A remark, not a slip: $T=1$ gives $\delta=2$, and the proof begins by assuming $T\ge2$.)")
      .for_all(integers("T", 2, 4), [](Count t) { return trivial_if(true, less(mbs_delta(t), Rational(1))); });
  claim.step("one-round", R"(R_1\le\tfrac12\text{ whatever }\delta\text{ is})")
      .note("That is why the assumption costs nothing.")
      .for_all(piecewise_uniform(), [](const Market& market) {
        return trivial_if(true, at_most(half - reward_by_pairs(market, half), half));
      });

  claim.step("ideal-search-converges", R"(|m-Q^\star_\tau|\le2^{-\tau})")
      .for_all(piecewise_uniform(), integers("τ", 1, 40), [](const Market& market, Count tau) {
        return at_most(abs(median_of(market) - ideal_prices(market, tau).back()), power_of_two(-tau));
      });

  claim.step("hoeffding", R"(\mathbb P\left[\left|\tfrac1jY_j-F(Q)\right|\ge\sqrt{L/(2j)}\right]\le\delta)")
      .note(
          R"(Throughout, $L=\ln(2/\delta)$, $\Delta=|\tfrac12-F(Q)|$, and $Y_j$ counts the ones among $j$ bits at the price $Q$.)")
      .for_all(listed("T", {2, 3, 5, 10, 30}), listed("j", {2, 4, 10, 20, 60}), cdfs,
               [](Count t, Count j, const Rational& cdf) {
                 const Bands bands(t);
                 const Rational chance =
                     binomial_expectation(j, cdf, [&](Count ones) { return indicator(!bands.within(ones, j, cdf)); });
                 return trivial_if(lower(bands.radius(j)) >= 1, at_most(chance, mbs_delta(t)));
               });

  const auto short_horizons = listed("T", {2, 3, 5, 8, 12});
  claim.step("union-bound", R"(\sum_i\mathbb P[\text{the bits at }Q^\star_i\text{ leave their band}]\le\delta T^2)")
      .note(R"(By the union bound, the sum is at least $\mathbb P[\mathcal E^c]$.)")
      .for_all(piecewise_uniform(), short_horizons,
               [](const Market& market, Count t) { return bad_event_is_rare(market, t, t); });

  claim
      .step("enough-bits-decide",
            R"(j\ge\frac{2L}{\Delta^2}\implies\tfrac1jY_j+\sqrt{\frac L{2j}}<F(Q)+\sqrt{\frac{2L}j}\le\tfrac12)")
      .note(
          R"(In the good event, for $F(Q)<\tfrac12$. The mirrored display is checked too, with the largest and the smallest $Y_j$.)")
      .for_all(horizons, cdfs, listed("extra rounds", {0, 1, 50}), [](Count t, const Rational& cdf, Count extra) {
        if (cdf == half) return not_applicable();
        const Bands bands(t);
        const int side = sign(half - cdf);
        const Count j = 2 * (extra + 1 + whole_below(bands.confidence() / enclose(square(half - cdf))));
        auto ones = floor_of(cdf * j).convert_to<Count>();
        while (bands.within(ones + side, j, cdf)) ones += side;
        const Interval edge = enclose(cdf) + side * sqrt(2 * bands.confidence() / j);
        return less(side * enclose(fraction(ones, j)) + bands.radius(j), side * edge) &
               at_most(side * edge, side * enclose(half));
      });

  const auto never_turns_wrong = [](Count bits_per_round) {
    return [=](Count t, const Rational& cdf) {
      Comparison never = is_true(!good_epochs(t, cdf, bits_per_round * t).can_turn_wrong,
                                 "some good sequence of bits ends in a wrong turn");
      never.evidence = Evidence::interval;  // The bands are intervals, and the rule is held to them above.
      return never;
    };
  };
  claim.step("no-wrong-turn", R"(\mathcal E\implies Q_\tau=Q^\star_\tau\text{ for all }\tau\le\tau_T)")
      .wrong("The good event covers even $j$ up to $T$, but an epoch can collect $2T$ bits.")
      .for_all(horizons, cdfs, never_turns_wrong(1));
  claim
      .repair("no-wrong-turn-up-to-2t",
              R"(\mathcal E\text{ over even }j\le2T\implies Q_\tau=Q^\star_\tau,\text{ and a median is never left})")
      .note(
          R"(Over every sequence of bits in the good event. At $F(Q)=\tfrac12$ this is the proof's second pair of displays.)")
      .for_all(horizons, cdfs, never_turns_wrong(2));
  claim
      .repair(
          "union-bound-up-to-2t",
          R"(\sum_i\mathbb P[\text{the bits at }Q^\star_i\text{ leave their band}]\le\delta T^2\text{ over even }j\le2T)")
      .for_all(piecewise_uniform(), short_horizons,
               [](const Market& market, Count t) { return bad_event_is_rare(market, t, 2 * t); });

  const auto epoch_length = [](Count extra_bits) {
    return [=](Count t, const Rational& cdf) {
      const Interval stated = 2 * Bands(t).confidence() / enclose(square(half - cdf));
      const Interval bound = stated + extra_bits;
      return trivial_if(lower(bound) >= 2 * t, at_most(Interval(good_epochs(t, cdf, 2 * t).most_bits), bound));
    };
  };
  const auto low_cdfs = fractions("F(Q)", 0, fraction(9, 20), 45);
  claim.step("epoch-length", R"(\mathcal E\implies s_\tau\le\frac{2L}{\Delta^2})")
      .wrong("An epoch can end only after an even number of bits, so the stated quantity must be rounded up.")
      .for_all(horizons, low_cdfs, epoch_length(0));
  claim.repair("epoch-length-rounded-up", R"(\mathcal E\implies s_\tau\le\frac{2L}{\Delta^2}+2)")
      .note(R"(As $\Delta\le\tfrac12$, an epoch then costs at most $2L+\tfrac12$.)")
      .for_all(horizons + listed("T", {1000}), low_cdfs, epoch_length(2));
}

// Ours: a good event under which the printed constant stands.
void check_rescue(Claim& claim, const Grid<RunLaw>& laws) {
  claim
      .repair("epoch-ends-in-time",
              R"(\mathbb P\left[s_\tau>\frac{2L}{\Delta^2}\right]\le e^{-\left(\sqrt{4L-1}-\sqrt L\right)^2}\le\delta)")
      .note(
          R"(A second repair, which costs nothing: one-sided Hoeffding at the last even $j\le2L/\Delta^2$. Let the good event be )"
          R"(that no epoch turns wrong or ends late.)")
      .for_all(listed("T", {2, 3, 10, 100, 1000}), fractions("F(Q)", 0, fraction(2, 5), 16),
               [](Count t, const Rational& cdf) {
                 const Bands bands(t);
                 const Interval& confidence = bands.confidence();
                 const Count j = 2 * whole_below(confidence / enclose(square(half - cdf)));
                 const auto goes_on = [&](Count ones) {
                   return indicator(2 * ones >= j || bands.within(ones, j, half));
                 };
                 const Interval hoeffding = exp(-square<Interval>(sqrt(4 * confidence - 1) - sqrt(confidence)));
                 return at_most(enclose(binomial_expectation(j, cdf, goes_on)), hoeffding) &
                        at_most(hoeffding, enclose(mbs_delta(t)));
               });
  claim
      .repair("wrong-turn-is-one-sided",
              R"(F(Q)\le\tfrac12\implies\mathbb P\left[\tfrac1jY_j-\sqrt{L/(2j)}>\tfrac12\right]\le\frac\delta2)")
      .for_all(listed("T", {2, 3, 10, 30}), listed("j", {2, 4, 10, 20, 30, 60, 100, 200}),
               fractions("F(Q)", 0, half, 10), [](Count t, Count j, const Rational& cdf) {
                 const Bands bands(t);
                 const auto turns_down = [&](Count ones) {
                   return indicator(2 * ones > j && !bands.within(ones, j, half));
                 };
                 return trivial_if(bands.within(j, j, half),
                                   at_most(binomial_expectation(j, cdf, turns_down), mbs_delta(t) / 2));
               });
  claim
      .repair(
          "rescue-total",
          R"(\mathbb P[\text{some epoch turns wrong or ends late}]\le T\max\left(T\tfrac\delta2+\delta,\ 2\,T\tfrac\delta2\right)=\delta T^2)")
      .note(
          R"(There are at most $T$ prices, and $T$ even counts at each. Off a median one turn is wrong and the epoch can be late; )"
          R"(at a median both turns are wrong. The left side is summed over the runs of the real broker. These are too short to be late: )"
          R"(that half is the first of these three checks.)")
      .for_all(laws, [](const RunLaw& law) {
        const Count t = law.horizon;
        if (t < 2) return not_applicable();
        const Rational wrong_turn = t * mbs_delta(t) / 2;
        const Rational total = t * std::max(wrong_turn + mbs_delta(t), 2 * wrong_turn);
        return trivial_if(total >= 1 || Bands(t).within(2 * t, 2 * t, half),
                          at_most(law.wrong_or_late_chance, total) & equal(total, mbs_delta(t) * t * t));
      });
}

}  // namespace brokerage::theorem_3
