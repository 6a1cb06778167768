#include <algorithm>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {

Shape Setting::shape() const {
  const std::vector<Market> markets = laws();
  if (markets.empty()) return {};
  Shape worst = markets.front().shape();
  const auto larger = [](std::optional<double> a, std::optional<double> b) {
    return a && b ? std::max(a, b) : std::nullopt;
  };
  for (const Market& market : markets) {
    const Shape& own = market.shape();
    worst.regularity = std::max(worst.regularity, own.regularity);
    worst.lipschitz = larger(worst.lipschitz, own.lipschitz);
    worst.log2_lipschitz = larger(worst.log2_lipschitz, own.log2_lipschitz);
    worst.rounding_mass = std::max(worst.rounding_mass, own.rounding_mass);
    worst.resolved_by_doubles = worst.resolved_by_doubles && own.resolved_by_doubles;
  }
  return worst;
}

const Market& single_law_of(const Setting& setting) {
  if (const Market* market = setting.iid()) return *market;
  throw InputError("the market " + quote(setting.name()) +
                   " is no single law, which this needs; use `brokerage simulate`");
}

}  // namespace brokerage
