#pragma once

#include <string_view>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// A number computed without sampling, and an estimate of how far quadrature, truncation and rounding may have moved
/// it.
struct Approximation {
  double value = 0;
  double error = 0;

  Approximation& operator+=(const Approximation& other) {
    value += other.value;
    error += other.error;
    return *this;
  }
};

/// Refuses, before it starts, an exact computation that is estimated to take much more than a minute.
void require_affordable(double estimated_seconds, std::string_view broker, std::string_view market, Count horizon);

}  // namespace brokerage
