#include <cmath>

#include <brokerage/theory/exact/mbs.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

#include "support/catch.hpp"

namespace brokerage {

// At T = 10 an epoch takes seven rounds of agreeing bits, or nine of which one of the first seven is split.
TEST_CASE("exact mbs cuts off a node just when it could lose less than the limit, and counts it") {
  const Market market = parse_market("atoms:0=1/4,1=3/4");
  const auto ending = [](double agree) { return std::pow(agree, 7) + 7 * 0.375 * std::pow(agree, 8); };
  const auto rounds_after = [&](double agree) { return ending(agree) + 2 * std::pow(agree, 7); };
  const double rises = ending(0.5625);
  const double falls = ending(0.0625);
  const double loss = market.quote(0.5).loss;
  const Approximation root_only = mbs_regret_cut_at(market, 10, 10.01 * rises);
  CHECK_THAT(root_only.value, WithinRel(loss * (10 - rounds_after(0.5625) - rounds_after(0.0625)), 1e-14));
  CHECK_THAT(root_only.error, WithinAbs(10 * (rises + falls), 1e-9));
  const Approximation with_the_rise = mbs_regret_cut_at(market, 10, 10.01 * falls);
  CHECK_THAT(with_the_rise.value, WithinRel(loss * (10 - rounds_after(0.0625)), 1e-14));
  // The second price has the first one's law, so its fall is cut off too.
  CHECK_THAT(with_the_rise.error - 1e-10 * with_the_rise.value, WithinRel(10 * (falls + rises * falls), 1e-9));
}

}  // namespace brokerage
