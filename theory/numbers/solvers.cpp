#include <algorithm>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {
namespace {

/// Boost's own bisection takes a relative tolerance only, which an integrand that vanishes can never meet.
Approximation bisect_to_tolerance(const RealFunction& f, double low, double high, double tolerance, int levels_left) {
  stop_if_asked();
  const double middle = (low + high) / 2;
  const double radius = (high - low) / 2;
  Approximation whole;
  whole.value = boost::math::quadrature::gauss_kronrod<double, 21>::integrate(
      [&](double x) { return radius * f(middle + radius * x); }, -1.0, 1.0, 0, 0, &whole.error);
  if (whole.error <= std::max(tolerance, 1e-14 * std::abs(whole.value)) || levels_left == 0) return whole;
  Approximation halves = bisect_to_tolerance(f, low, middle, tolerance * 0.7, levels_left - 1);
  return halves += bisect_to_tolerance(f, middle, high, tolerance * 0.7, levels_left - 1);
}

}  // namespace

double root_of_increasing(const RealFunction& f, double low, double high) {
  const double at_low = f(low);
  if (at_low >= 0) return low;
  const double at_high = f(high);
  if (at_high <= 0) return high;
  boost::uintmax_t iterations = 500;
  const auto [left, right] = boost::math::tools::toms748_solve(f, low, high, at_low, at_high,
                                                               boost::math::tools::eps_tolerance<double>(), iterations);
  return (left + right) / 2;
}

double local_maximum(const RealFunction& f, double low, double high) {
  const int half_the_digits = std::numeric_limits<double>::digits / 2;
  return -boost::math::tools::brent_find_minima([&](double x) { return -f(x); }, low, high, half_the_digits).second;
}

Approximation integrate(const RealFunction& f, Quadrature quadrature) {
  auto& cuts = quadrature.kinks;
  std::erase_if(cuts, [&](double x) { return x <= quadrature.low || x >= quadrature.high; });
  cuts.insert(cuts.end(), {quadrature.low, quadrature.high});
  std::sort(cuts.begin(), cuts.end());
  Approximation total;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] > cuts[i - 1]) total += bisect_to_tolerance(f, cuts[i - 1], cuts[i], quadrature.tolerance, 20);
  }
  return total;
}

// The sum from a to b is the integral from a - 1/2 to b + 1/2, less 1/24 of the change in the first central difference,
// plus 17/5760 of that in the third. The size of this last correction serves as the error of the formula.
Approximation smooth_sum(const std::function<Approximation(double)>& term, Count first, Count last) {
  const Count last_by_hand = last - first < 160 ? last : first + 99;
  Approximation sum;
  for (Count k = first; k <= last_by_hand; ++k) sum += term(static_cast<double>(k));
  if (last_by_hand == last) return sum;

  const double low = static_cast<double>(last_by_hand) + 0.5;
  const double high = static_cast<double>(last) + 0.5;
  for (const double end : {low, high}) {
    const double sign = end == low ? -1 : 1;
    const double first_difference = term(end + 0.5).value - term(end - 0.5).value;
    const double third_difference = term(end + 1.5).value - term(end - 1.5).value - 3 * first_difference;
    sum += {sign * (17 * third_difference / 5760 - first_difference / 24), 17 * std::abs(third_difference) / 5760};
  }
  double largest_error = 0;
  const auto on_log_scale = [&](double log_k) {
    const double k = std::exp(log_k);
    const Approximation here = term(k);
    largest_error = std::max(largest_error, k * here.error);
    return k * here.value;
  };
  sum += integrate(on_log_scale, {std::log(low), std::log(high), 1e-8});
  return sum += {0, largest_error * std::log(high / low)};
}

}  // namespace brokerage
