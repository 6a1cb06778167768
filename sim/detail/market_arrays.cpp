#include <fmt/format.h>

#include <brokerage/sim/detail/market_arrays.hpp>
#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/stop.hpp>

namespace brokerage {
namespace {

template <class Function>
std::vector<double> at_each_price(std::vector<double> prices, const Function& function) {
  for (double& price : prices) {
    stop_if_asked();
    if (!Price(price).in_unit_interval())
      throw InputError(fmt::format("a price is {}; it must be a number in [0, 1]", price));
    price = function(price);
  }
  return prices;
}

}  // namespace

std::vector<double> cdf_at_each(const Market& market, std::vector<double> prices) {
  return at_each_price(std::move(prices), [&](double price) { return market.quote(price).cdf; });
}

std::vector<double> reward_at_each(const Setting& setting, std::vector<double> prices) {
  return at_each_price(std::move(prices), setting.rewards().value().at);
}

std::vector<double> atoms_of(const Market& market) {
  std::vector<double> atoms;
  for (const Market::Segment& segment : market.segments()) {
    if (segment.has_atom) atoms.push_back(segment.start);
  }
  return atoms;
}

std::vector<double> first_valuations(const Setting& setting, Count count, std::uint64_t seed) {
  const Count horizon = (count + 1) / 2;
  RandomStream own({seed, 0}, Channel::setting);
  Draws draws({seed, 0});
  const auto rounds = setting.start({horizon, nullptr, own});
  std::vector<double> values;
  values.reserve(2 * horizon);
  for (Count t = 0; t < horizon; ++t) {
    stop_if_asked();
    rounds->begin(t);
    const double u = draws[2 * t];
    const auto [first, second] = rounds->valuations(u, draws[2 * t + 1]);
    values.insert(values.end(), {first, second});
  }
  values.resize(count);
  return values;
}

}  // namespace brokerage
