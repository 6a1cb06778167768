#pragma once

#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// How many standard errors the mean of `runs` runs exceeds its expectation by with chance `tail` (Student's t).
double critical_value(Count runs, double tail);

struct LineFit {
  double intercept;
  double slope;
  double residual;  ///< The root mean square of the residuals.
};

/// The least-squares line y = intercept + slope x.
LineFit fit_line(const std::vector<double>& x, const std::vector<double>& y);

}  // namespace brokerage
