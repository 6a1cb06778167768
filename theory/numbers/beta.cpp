#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/beta.hpp>

#include <brokerage/theory/numbers/beta.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {
namespace {

namespace policies = boost::math::policies;

// long double differs between platforms and is several times slower.
using InDoubles = policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>>;

double quantile_by_bracketing(const Beta& law, double u) {
  return std::exp(root_of_increasing([&](double log_x) { return law.cdf(std::exp(log_x)) - u; }, -745, 0));
}

}  // namespace

double Beta::cdf(double x) const { return boost::math::ibeta(a, b, x, InDoubles()); }

double Beta::density(double x) const { return boost::math::ibeta_derivative(a, b, x, InDoubles()); }

// Boost's iteration stops at half the digits next to an inflection point, which one Newton step mends. Its terms
// underflow at a tiny u, and at some shapes it gives up.
double Beta::quantile(double u) const {
  if (u > 0 && u < 1e-200) return quantile_by_bracketing(*this, u);
  try {
    const double x = boost::math::ibeta_inv(a, b, u, InDoubles());
    const double step = (cdf(x) - u) / density(x);
    return std::abs(step) < 1e-6 * std::min(x, 1 - x) ? x - step : x;
  } catch (const std::exception&) {
    if (!(u >= 0 && u <= 1)) throw;
    return u <= 0.5 ? quantile_by_bracketing(*this, u) : 1 - quantile_by_bracketing(mirrored(), 1 - u);
  }
}

double central_binomial_probability(double k) {
  return boost::math::tgamma_delta_ratio(k + 0.5, 0.5, InDoubles()) / boost::math::constants::root_pi<double>();
}

}  // namespace brokerage
