#pragma once

#include <cmath>
#include <span>

#include <Eigen/Core>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// The length d of z: the features and the constant. Throws an InputError if there are too many features.
Count with_the_constant(Count features);

[[noreturn]] void reject_feature_count(Count given, Count expected);

/// N estimates, side by side, of a valuation that is linear in z = (1, features). Each is a vector theta, at first
/// (1/2, 0, ..., 0), and a matrix S that says how unsure it is. Its guess is c = <theta, z>, with the variance
/// v = <z, Sz>.
///
/// S is kept as R R^T (Potter's square root). So rounding cannot make it indefinite, not even where collinear features
/// leave it large in one direction while it shrinks in the others.
template <int N>
class LinearEstimates {
 public:
  using Each = Eigen::Array<double, N, 1>;

  /// S starts as variance * I.
  LinearEstimates(Count features, double variance)
      : d_(with_the_constant(features)),
        z_(Eigen::VectorXd::Unit(d_, 0)),
        theta_(Columns::Zero(N, d_)),
        root_(Columns::Zero(N, d_ * d_)),
        root_z_(N, d_) {
    theta_.col(0) = 0.5;
    for (Count i = 0; i < d_; ++i) root(i, i) = std::sqrt(variance);
  }

  void see(std::span<const double> features) {
    if (std::ssize(features) != d_ - 1) reject_feature_count(std::ssize(features), d_ - 1);
    std::copy(features.begin(), features.end(), z_.data() + 1);
  }

  [[nodiscard]] Each guesses() const {
    Each c = theta_.col(0);
    for (Count i = 1; i < d_; ++i) c += theta_.col(i) * z_[i];
    return c;
  }

  /// Call it before move().
  Each variances() {
    Each v = Each::Zero();
    for (Count j = 0; j < d_; ++j) {
      Each sum = root(0, j);
      for (Count i = 1; i < d_; ++i) sum += root(i, j) * z_[i];
      root_z_.col(j) = sum;
      v += sum.square();
    }
    return v;
  }

  /// With k = Sz, adds ak to theta and takes bkk^T from S. That leaves the share `kept` = 1 - bv of v.
  void move(const Each& a, const Each& b, const Each& kept) {
    const Each shrink = b / (1 + kept.sqrt());
    for (Count i = 0; i < d_; ++i) {
      Each k = root(i, 0) * root_z_.col(0);
      for (Count j = 1; j < d_; ++j) k += root(i, j) * root_z_.col(j);
      theta_.col(i) += a * k;
      k *= shrink;
      for (Count j = 0; j < d_; ++j) root(i, j) -= k * root_z_.col(j);
    }
  }

 private:
  using Columns = Eigen::Array<double, N, Eigen::Dynamic>;

  auto root(Count i, Count j) { return root_.col(i * d_ + j); }

  Count d_;
  Eigen::VectorXd z_;
  Columns theta_;
  Columns root_;
  Columns root_z_;  ///< R^T z.
};

}  // namespace brokerage
