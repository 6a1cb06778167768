// `zoom` written down a second time, as plainly as its page states it, with sight of the true market.
#pragma once

#include <brokerage/theory/checks/fixed_roles/parts.hpp>

namespace brokerage::fixed_roles {

/// U(x) after n >= 1 posts, by bisection.
double upper_bound(double frequency, Count n, Count horizon);

/// What the lemmas say of one run. Those that need a good run cover it for as long as it is good.
struct ZoomRun {
  Comparison same_prices = not_applicable();
  Comparison late_splits = not_applicable();
  Comparison top_index = not_applicable();
  Comparison nearly_best = not_applicable();
  Count prices = 0;
  Count horizon = 0;
  double depth = 0;  ///< D.
};

/// The ticks are i/N, or absent if N is 0. All atoms must lie on them.
ZoomRun play_zoom_beside_its_twin(const LentBroker& zoom, const Traders& market, Count ticks, Count horizon,
                                  RandomSource& random);

}  // namespace brokerage::fixed_roles
