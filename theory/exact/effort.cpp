#include <algorithm>
#include <cmath>

#include <brokerage/theory/exact/effort.hpp>
#include <brokerage/theory/exact/epoch_law.hpp>
#include <brokerage/theory/markets/distribution.hpp>

namespace brokerage::effort {

double fem_terms(Count horizon) { return std::min(static_cast<double>(horizon), 100 + 10 * std::log(horizon)); }

double fem_seconds(const Market& market, Count horizon) {
  const Mixture& mixture = market.distribution().mixture();
  const auto betas = static_cast<double>(mixture.betas.size());
  const bool needs_roots = betas > 1 || (betas == 1 && !mixture.pieces.empty());
  const double evaluation = 1e-7 + betas * (needs_roots ? 1e-5 : 2e-6);
  const auto knots = static_cast<double>(market.segments().size());
  return fem_terms(horizon) * (150 + 40 * knots) * (60 + 4 * knots) * evaluation;
}

double mbs_walk_seconds(double rounds) { return 3e-9 * std::pow(rounds, 1.5); }

double mbs_node_seconds(double starts, Count depth) { return 4e-7 * starts + 1e-5 + 3e-8 * static_cast<double>(depth); }

// Follows the likeliest path, with each epoch as long as its drift suggests.
double mbs_seconds(const Market& market, Count horizon) {
  const MbsRule rule(horizon);
  const double root_confidence = std::sqrt(rule.log_two_over_delta());
  double walked = 0;
  Rational price = fraction(1, 2);
  Count depth = 1;
  double seconds = 0;
  double variance = 0;
  double reach = 0;
  for (auto left = static_cast<double>(horizon); left > 0 && seconds <= 60; ++depth) {
    const Quote quote = market.quote(Price(ExactPrice{price}));
    if (negligible_escape(rule, quote.cdf, horizon)) break;
    const double drift = std::max(std::abs(2 * quote.cdf - 1), 1e-9);
    const double noise = std::sqrt(2 * quote.cdf * (1 - quote.cdf));
    const double longest = std::min(left, 1 + std::pow((root_confidence + 11 * noise) / drift, 2));
    seconds += std::max(0.0, mbs_walk_seconds(longest) - mbs_walk_seconds(walked));
    walked = std::max(walked, longest);
    variance += std::pow(std::min(left, 2 * root_confidence * noise / drift / drift), 2);
    reach = std::max(reach, longest * std::min(1.0, 4 * noise));
    seconds += mbs_node_seconds(std::min(static_cast<double>(horizon), reach + 16 * std::sqrt(variance)), depth);
    if (depth > 10'000 && left * drift * drift > 1e5 * (1 + rule.log_two_over_delta())) return 1e9;
    left -= std::max(1.0, 0.7 * std::pow(root_confidence / drift, 2));
    price += (quote.cdf < 0.5 ? 1 : -1) * power_of_two(-depth - 1);
  }
  return seconds;
}

// A round sums over the counts within nine standard deviations, or all there are if that is fewer. Simpson's rule adds
// up the rounds.
double fepsi_seconds(const Market& market, Count horizon) {
  if (horizon == 1) return 0;
  std::vector<double> variances;  // Of one sample's count at each atom, given those to its left.
  for (const auto& knot : market.distribution().knots()) {
    if (knot.atom > 0) variances.push_back(to_double(knot.atom * (1 - knot.atom / (1 - knot.below))));
  }
  const auto terms = [&](double samples) {
    double likely = 1;
    double all = 1;
    for (std::size_t i = 0; i + 1 < variances.size(); ++i) {
      likely *= 8 + (i == 0 ? 17 : 12) * std::sqrt(samples * variances[i]);
      all *= 1 + samples / static_cast<double>(i + 1);
    }
    return std::min(likely, all) * (1 + static_cast<double>(variances.size()) / samples) + 10;
  };
  const auto rounds = static_cast<double>(horizon - 1);
  return 1.5e-8 * rounds * (4 * terms(rounds) + terms(2 * rounds)) / 6 + 5e-6 * rounds;
}

// Beside an atom the states grow as the horizon does, and each is carried through every round.
double bracket_seconds(Count horizon) { return 60 * std::pow(static_cast<double>(horizon) / 10'000, 3); }

bool is_strong_drift(double drift) { return std::abs(drift) > 0.125; }

// By Hoeffding's inequality, the lead is still within the border with a chance of at most exp(-(|drift| √r - √L)²).
Count longest_epoch(const MbsRule& rule, double drift, Count rounds_left) {
  const double root = (std::sqrt(rule.log_two_over_delta()) + std::sqrt(-std::log(longer_epoch))) / drift;
  return static_cast<Count>(std::min(static_cast<double>(rounds_left), std::ceil(root * root)));
}

// Rounding u to a double moves a loss of order 1/k by about 1e-16/sqrt(k).
CentralDrawRanges::CentralDrawRanges(const Market& market, double k)
    : market_(&market),
      k_(k),
      tolerance_((1e-10 + 100 * (0x1p-53 + market.shape().rounding_mass) * std::sqrt(k)) / k) {}

double CentralDrawRanges::cdf_anywhere(double x) const { return market_->quote(std::clamp(x, 0.0, 1.0)).cdf; }

// Nine standard deviations of U on each side, cut at the kinks of the quantile function. U' reaches over a kink only
// from a few times 1/k below it, so that layer gets a cut of its own.
Quadrature CentralDrawRanges::of_lower() const {
  const double reach = std::min(0.5, 9 / std::sqrt(8 * k_));
  Quadrature range = {0.5 - reach, 0.5 + reach, tolerance_, {0.5 - reach / 3, 0.5 + reach / 3}};
  for (const auto& segment : market_->segments())
    range.kinks.insert(range.kinks.end(), {segment.cdf, segment.cdf - 6 / k_});
  return range;
}

Quadrature CentralDrawRanges::of_lower_for_tail(double x) const {
  Quadrature range = of_lower();
  range.tolerance = 1e-13;
  range.kinks.push_back(cdf_anywhere(x));
  for (const auto& segment : market_->segments()) range.kinks.push_back(cdf_anywhere(2 * x - segment.start));
  return range;
}

Quadrature CentralDrawRanges::of_gap(double u, double valuation, double density) const {
  Quadrature range = {0, 32, tolerance_ * std::max(1.0, std::sqrt(k_) / density), {6}};
  for (const auto& segment : market_->segments()) {
    for (const double v : {segment.cdf, cdf_anywhere(2 * segment.start - valuation)}) {
      if (u < v && v < 1) range.kinks.push_back(-k_ * std::log1p((u - v) / (1 - u)));
    }
  }
  return range;
}

double binomial_reach(double trials, double p) { return 9 * std::sqrt(trials * p * (1 - p)) + 20; }

Count binomial_stride(double trials, double p) {
  return std::max<Count>(1, static_cast<Count>(std::sqrt(trials * p * (1 - p)) / 2));
}

}  // namespace brokerage::effort
