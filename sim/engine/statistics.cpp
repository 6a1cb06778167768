#include <Eigen/Core>
#include <boost/math/distributions/students_t.hpp>

#include <brokerage/sim/engine/statistics.hpp>

namespace brokerage {

double critical_value(Count runs, double tail) {
  return quantile(complement(boost::math::students_t(static_cast<double>(runs - 1)), tail));
}

LineFit fit_line(const std::vector<double>& x, const std::vector<double>& y) {
  using Column = Eigen::Map<const Eigen::VectorXd>;
  const Column xs(x.data(), std::ssize(x));
  const Column ys(y.data(), std::ssize(y));
  // Centring makes the two columns of the design orthogonal, so each coefficient is a projection.
  const Eigen::VectorXd centred = xs.array() - xs.mean();
  const double slope = centred.dot(ys) / centred.squaredNorm();
  const double intercept = ys.mean() - slope * xs.mean();
  return {intercept, slope, std::sqrt((intercept + slope * xs.array() - ys.array()).square().mean())};
}

}  // namespace brokerage
