#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <brokerage/theory/claims/grid.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

std::string failure_of(const std::function<void()>& work) {
  try {
    work();
    return "";
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const Stopped&) {
    throw;
  } catch (const std::exception& error) {
    return *error.what() != '\0' ? error.what() : "an exception without a message";
  }
}

Grid<Count> integers(const std::string& name, Count first, Count last) {
  Grid<Count> grid = {{fmt::format("{} = {}, ..., {}", name, first, last)}};
  for (Count value = first; value <= last; ++value) grid.add(fmt::format("{} = {}", name, value), value);
  return grid;
}

Grid<Count> listed(const std::string& name, const std::vector<Count>& values) {
  Grid<Count> grid = {{fmt::format("{} = {}", name, fmt::join(values, ", "))}};
  for (const Count value : values) grid.add(fmt::format("{} = {}", name, value), value);
  return grid;
}

Grid<Rational> fractions(const std::string& name, const Rational& low, const Rational& high, Count steps) {
  const Rational step = (high - low) / steps;
  Grid<Rational> grid = {{fmt::format("{} from {} to {} in steps of {}", name, low.str(), high.str(), step.str())}};
  for (Rational value = low; value <= high; value += step) grid.add(name + " = " + value.str(), value);
  return grid;
}

Grid<Market> markets(const std::vector<std::string>& specs) {
  Grid<Market> grid = {{(specs.size() == 1 ? "the market " : "the markets ") + join(specs, " | ")}};
  for (const auto& spec : specs) grid.add(spec, parse_market(spec));
  return grid;
}

Rational lipschitz_of(const Market& market) {
  Rational largest = 0;
  for (const auto& knot : market.distribution().knots()) largest = std::max(largest, knot.density);
  return largest;
}

}  // namespace brokerage
