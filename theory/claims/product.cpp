#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <brokerage/theory/claims/grid.hpp>
#include <brokerage/theory/claims/product.hpp>

namespace brokerage {

Comparison LentBroker::exact_gives(const Market& market, Count horizon, double regret, double most_error) const {
  const Approximation computed = exact(market, horizon);
  return equal(computed, regret) &
         is_true(computed.error >= 0 && computed.error <= most_error, "the stated error is out of range");
}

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

Comparison series_have_their_m(const Product& product, std::string_view cell) {
  Comparison worst = not_applicable();
  for (const auto& series : product.table1_series(cell, 1000)) {
    Rational largest = 0;
    const auto family = markets(series.markets);
    for (const Market& market : family.values) largest = std::max(largest, lipschitz_of(market));
    worst &= equal(log2_of(largest), series.log2_lipschitz, {0});
  }
  return worst;
}

Comparison simulates_exact_regret(const LentBroker& broker, const Market& market, Count horizon, Count runs) {
  const Approximation exact = broker.exact(market, horizon);
  return equal(broker.simulate(market, horizon, runs, Pace::fast_path), exact) &
         equal(broker.simulate(market, horizon, runs, Pace::stepwise), exact) &
         is_true(exact.error < 1e-4, "the stated error is too large");
}

}  // namespace brokerage
