#include <algorithm>

#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/gain_from_trade.hpp>

namespace brokerage {
namespace {

/// P(V >= p). The price stands for an atom if it is quoted as that atom is.
double chance_of_at_least(const Market& market, double price) {
  const Quote quoted = market.quote(price);
  for (const Market::Segment& segment : market.segments()) {
    const bool is_meant = segment.start == price || (segment.cdf == quoted.cdf && segment.atom_loss == quoted.loss);
    if (segment.has_atom && is_meant) return 1 - segment.below;
  }
  return 1 - quoted.cdf;
}

}  // namespace

double cdf_integral(const Market& market, double x) {
  const auto& segments = market.segments();
  double sum = 0;
  for (std::size_t i = 0; i + 1 < segments.size() && segments[i].start < x; ++i) {
    if (const double width = std::min(x, segments[i + 1].start) - segments[i].start; width > 0)
      sum += width * (segments[i].linear_base + segments[i].density * width / 2);
  }
  if (market.sample() != nullptr) return sum;
  for (const auto& [law, mass] : market.distribution().mixture().betas)
    sum += to_double(mass) * (x * law.cdf(x) - law.a / (law.a + law.b) * Beta{law.a + 1, law.b}.cdf(x));
  return sum;
}

// B - S is (B - p) + (p - S), and each part needs the other trader to accept.
double expected_gain_with_roles(const Market& seller, const Market& buyer, double price) {
  const double buyers_part = mean_valuation(buyer) - price + cdf_integral(buyer, price);
  return seller.quote(price).cdf * std::max(buyers_part, 0.0) +
         chance_of_at_least(buyer, price) * cdf_integral(seller, price);
}

}  // namespace brokerage
