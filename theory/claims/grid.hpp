// The inputs over which a check runs.
#pragma once

#include <functional>
#include <string>
#include <type_traits>
#include <vector>

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/rational.hpp>

namespace brokerage {

struct GridLabels {
  std::string range;                     ///< Describes all the inputs.
  std::vector<std::string> inputs = {};  ///< Names each.
  std::string failure = {};              ///< Why the inputs could not be computed, if so. Their checks are undecided.
};

template <class T>
struct Grid {
  GridLabels labels;
  std::vector<T> values = {};

  void add(std::string label, T value) {
    labels.inputs.push_back(std::move(label));
    values.push_back(std::move(value));
  }
};

/// The message of the exception that the work throws, or nothing. A request to stop and a lack of memory pass through.
std::string failure_of(const std::function<void()>& work);

/// make(arguments...), for a grid that takes work. If that throws, only the checks of this grid are affected.
template <class Make, class... Arguments>
auto computed_grid(const Make& make, const Arguments&... arguments) {
  std::invoke_result_t<Make, Arguments...> grid;
  const std::string failure = failure_of([&] { grid = make(arguments...); });
  if (!failure.empty()) grid.labels.failure = failure;
  return grid;
}

/// The inputs of both.
template <class T>
Grid<T> operator+(Grid<T> first, const Grid<T>& second) {
  first.labels.range += "; and " + second.labels.range;
  if (first.labels.failure.empty()) first.labels.failure = second.labels.failure;
  for (std::size_t i = 0; i < second.values.size(); ++i) first.add(second.labels.inputs[i], second.values[i]);
  return first;
}

/// make(a, b) for each pair: an input that is computed once and serves several checks.
template <class A, class B, class Make>
auto pairs_of(const Grid<A>& first, const Grid<B>& second, const Make& make) {
  Grid<std::invoke_result_t<Make, A, B>> grid = {{first.labels.range + ", with " + second.labels.range}};
  grid.labels.failure = first.labels.failure + second.labels.failure;
  grid.labels.failure += failure_of([&] {
    for (std::size_t i = 0; i < first.values.size(); ++i) {
      for (std::size_t j = 0; j < second.values.size(); ++j)
        grid.add(first.labels.inputs[i] + ", " + second.labels.inputs[j], make(first.values[i], second.values[j]));
    }
  });
  return grid;
}

Grid<Count> integers(const std::string& name, Count first, Count last);
Grid<Count> listed(const std::string& name, const std::vector<Count>& values);

/// From low to high in equal steps.
Grid<Rational> fractions(const std::string& name, const Rational& low, const Rational& high, Count steps);

Grid<Market> markets(const std::vector<std::string>& specs);

/// M, exactly, for a market of uniform pieces.
Rational lipschitz_of(const Market& market);

}  // namespace brokerage
