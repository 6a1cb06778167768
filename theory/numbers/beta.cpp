#include <boost/math/special_functions/beta.hpp>

#include <brokerage/theory/numbers/beta.hpp>

namespace brokerage {
namespace {

namespace policies = boost::math::policies;

// long double differs between platforms and is several times slower.
using InDoubles = policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>>;

}  // namespace

double Beta::cdf(double x) const { return boost::math::ibeta(a, b, x, InDoubles()); }

double Beta::density(double x) const { return boost::math::ibeta_derivative(a, b, x, InDoubles()); }

double Beta::quantile(double u) const { return boost::math::ibeta_inv(a, b, u, InDoubles()); }

double central_binomial_probability(double k) {
  return boost::math::tgamma_delta_ratio(k + 0.5, 0.5, InDoubles()) / boost::math::constants::root_pi<double>();
}

}  // namespace brokerage
