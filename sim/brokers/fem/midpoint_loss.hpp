#pragma once

#include <array>
#include <optional>

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {

/// The loss of the price halfway between the valuations Q(u) and Q(v), for draws u <= v.
///
/// A Beta quantile takes microseconds. So for draws near 1/2, where nearly all calls fall, Q and F are evaluated by
/// Chebyshev series, provided that these reproduce the market's own values to within rounding.
class MidpointLoss {
 public:
  explicit MidpointLoss(Market market);

  double operator()(double u, double v) const;

  [[nodiscard]] bool uses_series() const { return series_.has_value(); }

 private:
  class Chebyshev {
   public:
    Chebyshev(const RealFunction& f, double low, double high);
    double operator()(double x) const;

   private:
    double middle_;
    double radius_;
    std::array<double, 18> coefficients_{};
  };

  struct Series {
    Chebyshev quantile;
    Chebyshev cdf;
  };

  [[nodiscard]] double by_definition(double u, double v) const;

  Market market_;
  double linear_low_ = 1;  ///< Between these two draws Q is linear, so F at the midpoint is (u + v)/2.
  double linear_high_ = 0;
  std::optional<Series> series_;
};

}  // namespace brokerage
