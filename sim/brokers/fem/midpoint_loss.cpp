#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/chebyshev.hpp>

#include <brokerage/sim/brokers/fem/midpoint_loss.hpp>
#include <brokerage/theory/markets/distribution.hpp>

namespace brokerage {
namespace {

constexpr double series_low = 7.0 / 16;
constexpr double series_high = 9.0 / 16;
constexpr double series_rounding = 2e-14;

}  // namespace

MidpointLoss::Chebyshev::Chebyshev(const RealFunction& f, double low, double high)
    : middle_((low + high) / 2), radius_((high - low) / 2) {
  const auto nodes = static_cast<double>(coefficients_.size());
  const double centre = f(middle_);  // Taken out, so that the sums below cancel less.
  for (std::size_t node = 0; node < coefficients_.size(); ++node) {
    const double angle = std::numbers::pi * (static_cast<double>(node) + 0.5) / nodes;
    const double value = f(middle_ + radius_ * std::cos(angle)) - centre;
    for (std::size_t j = 0; j < coefficients_.size(); ++j) {
      coefficients_[j] += 2 / nodes * value * std::cos(static_cast<double>(j) * angle);
    }
  }
  coefficients_[0] += 2 * centre;
}

double MidpointLoss::Chebyshev::operator()(double x) const {
  return boost::math::chebyshev_clenshaw_recurrence(coefficients_.data(), coefficients_.size(),
                                                    (x - middle_) / radius_);
}

MidpointLoss::MidpointLoss(Market market) : market_(std::move(market)) {
  const auto& segments = market_.segments();
  const auto next = std::partition_point(segments.begin(), segments.end(), [](const auto& s) { return s.cdf < 0.5; });
  if (next->below <= 0.5) return;  // An atom or a kink at the median.
  const double low = std::prev(next)->cdf;
  if (market_.distribution().mixture().betas.empty()) {
    linear_low_ = low;
    linear_high_ = next->below;
    return;
  }
  if (low >= series_low || next->below <= series_high) return;
  const Series series = {
      {[&](double u) { return market_.quantile(u); }, series_low, series_high},
      {[&](double x) { return market_.quote(x).cdf; }, market_.quantile(series_low), market_.quantile(series_high)}};
  for (int step = 0; step <= 512 * (series_high - series_low); ++step) {
    const double u = series_low + step / 512.0;
    const double x = market_.quantile(u);
    const double error = std::abs(series.cdf(x) - u) + std::abs(series.cdf(series.quantile(u)) - u);
    if (std::isnan(error) || error > series_rounding) return;
  }
  series_ = series;
}

double MidpointLoss::by_definition(double u, double v) const {
  const double low = market_.quantile(u);
  return market_.quote(Price::midpoint(low, std::max(low, market_.quantile(v)))).loss;
}

double MidpointLoss::operator()(double u, double v) const {
  if (linear_low_ < u && v < linear_high_) return market_.loss_off_atoms((u + v) / 2);
  if (series_ && series_low <= u && v <= series_high) {
    return market_.loss_off_atoms(series_->cdf((series_->quantile(u) + series_->quantile(v)) / 2));
  }
  return by_definition(u, v);
}

}  // namespace brokerage
