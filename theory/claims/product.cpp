#include <cmath>
#include <stdexcept>

#include <brokerage/theory/claims/product.hpp>

namespace brokerage {

const LentBroker& Product::broker(std::string_view name) const {
  for (const auto& candidate : brokers) {
    if (candidate.name == name) return candidate;
  }
  throw std::logic_error("the checks were lent no broker called " + std::string(name));
}

Comparison same_bound(std::optional<double> printed, const std::optional<Interval>& derived) {
  if (!printed || !derived) {
    return is_true(!printed && !derived, printed ? "a bound is printed where none holds" : "no bound is printed");
  }
  const auto value = derived->convert_to<double>();
  return equal(*printed, value, {1e-13 * std::abs(value)});
}

Comparison simulates_exact_regret(const LentBroker& broker, const Market& market, Count horizon, Count runs) {
  const Approximation exact = broker.exact(market, horizon);
  return equal(broker.simulate(market, horizon, runs, Pace::fast_path), exact) &
         equal(broker.simulate(market, horizon, runs, Pace::stepwise), exact);
}

}  // namespace brokerage
