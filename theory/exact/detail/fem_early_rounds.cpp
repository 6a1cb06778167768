#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <brokerage/theory/exact/detail/fem_early_rounds.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/progress.hpp>
#include <brokerage/theory/numbers/function_table.hpp>
#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage::detail {
namespace {

/// A price x, by its distance from the nearer end. The logarithm still holds where the distance underflows.
struct PriceFromEnd {
  bool upper;
  double distance;
  double log_distance;

  static PriceFromEnd of_logit(double t) {
    const double odds = std::exp(-std::abs(t));
    return {t > 0, odds / (1 + odds), -std::abs(t) - std::log1p(odds)};
  }

  [[nodiscard]] double from(bool upper_end) const { return upper_end == upper ? distance : 1 - distance; }
};

/// Closer to an end than this, a Beta cdf is a power of the distance.
constexpr double power_law_reach = 0x1p-80;

PriceFromEnd midway(const PriceFromEnd& x, const PriceFromEnd& y) {
  const bool upper = x.from(false) + y.from(false) > 1;
  const double distance = (x.from(upper) + y.from(upper)) / 2;
  if (distance > power_law_reach) return {upper, distance, std::log(distance)};
  const auto [less, more] = std::minmax(x.log_distance, y.log_distance);
  return {upper, distance, more + std::log1p(std::exp(less - more)) - std::numbers::ln2};
}

/// The Beta parts of a law, as one end of [0, 1] sees them.
class BetasFromEnd {
 public:
  BetasFromEnd(const std::vector<BetaPart>& parts, bool upper)
      : table_(
            [this](double distance) {
              double sum = 0;
              for (const Part& part : parts_) sum += part.mass * part.law.cdf(distance);
              return sum;
            },
            {}) {
    for (const auto& part : parts) {
      const Beta law = upper ? part.law.mirrored() : part.law;
      const double mean = law.a / (law.a + law.b);
      const double mass = to_double(part.mass);
      const double log_kernel = (law.a - 1) * std::log(mean) + (law.b - 1) * std::log1p(-mean);
      parts_.push_back({law, mass, std::log(mass * law.density(mean)) - log_kernel});
    }
  }

  [[nodiscard]] double mass_up_to(const PriceFromEnd& x) const {
    if (x.distance > power_law_reach && !parts_.empty()) return table_(x.distance);
    double sum = 0;
    for (const Part& part : parts_) sum += std::exp(part.log_factor + part.law.a * x.log_distance) / part.law.a;
    return sum;
  }

  [[nodiscard]] double density_of_logit(const PriceFromEnd& x) const {
    const double log_rest = parts_.empty() ? 0 : std::log1p(-x.distance);
    double sum = 0;
    for (const Part& part : parts_)
      sum += std::exp(part.log_factor + part.law.a * x.log_distance + part.law.b * log_rest);
    return sum;
  }

 private:
  struct Part {
    Beta law;
    double mass;
    double log_factor;  ///< ln(mass/B(a, b)).
  };

  std::vector<Part> parts_;
  FunctionTable table_;
};

/// The law of t = ln(x/(1 - x)). Its density is bounded, and smooth between the knots.
class LogitLaw {
 public:
  explicit LogitLaw(const Market& market)
      : segments_(&market.segments()),
        lower_(market.distribution().mixture().betas, false),
        upper_(market.distribution().mixture().betas, true) {
    for (const auto& segment : market.segments()) {
      if (segment.start > 0 && segment.start < 1) marks_.push_back(std::log(segment.start / (1 - segment.start)));
    }
    for (const auto& [law, mass] : market.distribution().mixture().betas) {
      beta_mass_ += to_double(mass);
      reach_ = std::max(reach_, 32 / std::min(law.a, law.b));
      if (std::max(law.a, law.b) < 10) continue;
      const double spread = std::min(1.0, std::sqrt(1 / law.a + 1 / law.b));
      for (const double step : {-8.0, 0.0, 8.0})
        marks_.push_back(std::log(std::max(1.0, law.a) / std::max(1.0, law.b)) + step * spread);
    }
  }

  [[nodiscard]] double cdf(const PriceFromEnd& x) const {
    const auto& segment = segment_at(x);
    const double linear = segment.linear_base + segment.density * (x.from(false) - segment.start);
    return linear + (x.upper ? beta_mass_ - upper_.mass_up_to(x) : lower_.mass_up_to(x));
  }

  [[nodiscard]] double density(const PriceFromEnd& x) const {
    return segment_at(x).density * x.distance * (1 - x.distance) + (x.upper ? upper_ : lower_).density_of_logit(x);
  }

  /// Cut at the knots, around each narrow Beta part, and ever more sparsely along the tails.
  [[nodiscard]] Quadrature range(double tolerance) const {
    Quadrature range = {-reach_, reach_, tolerance, marks_};
    for (int power = 2; std::ldexp(1, power) < reach_; power += 2)
      range.kinks.insert(range.kinks.end(), {-std::ldexp(1, power), std::ldexp(1, power)});
    return range;
  }

  /// Of y > x. It is also cut where their midpoint passes a mark, and where one comes to dwarf the other.
  [[nodiscard]] Quadrature range_above(double t, double tolerance) const {
    Quadrature above = range(tolerance);
    above.low = t;
    above.kinks.insert(above.kinks.end(), {t + 4, t + 24});
    const auto x = PriceFromEnd::of_logit(t);
    for (const double mark : marks_) {
      const auto middle = PriceFromEnd::of_logit(mark);
      const double rest = 2 * middle.from(true) - x.from(true);
      if (mark > t && rest > 0) above.kinks.push_back(std::log((2 * middle.from(false) - x.from(false)) / rest));
    }
    return above;
  }

 private:
  [[nodiscard]] const Market::Segment& segment_at(const PriceFromEnd& x) const {
    const auto reached = [price = x.from(false)](const Market::Segment& s) { return s.start <= price; };
    return *std::prev(std::partition_point(segments_->begin(), std::prev(segments_->end()), reached));
  }

  const std::vector<Market::Segment>* segments_;
  BetasFromEnd lower_;
  BetasFromEnd upper_;
  double beta_mass_ = 0;
  double reach_ = 70;  ///< No mass to speak of lies beyond it, even of the narrowest piece at an end.
  std::vector<double> marks_;
};

/// The two central ones of 2k uniforms have the density k² C(2k, k) (u (1 - v))^(k - 1) on u < v. This is its sum over
/// k, as a function of q = 1 - 4u(1 - v).
double summed_central_density(Count rounds, double q) {
  const double log_ratio = std::log1p(-q);
  double sum = 2;
  double coefficient = 2;
  double term = 2;
  for (Count i = 1; i < rounds && term > 1e-19 * sum; ++i) {
    const auto k = static_cast<double>(i);
    coefficient *= (k + 1) * (k + 0.5) / (k * k);
    term = coefficient * std::exp(k * log_ratio);
    sum += term;
  }
  return sum;
}

}  // namespace

Approximation fem_early_loss(const Market& market, Count rounds) {
  if (rounds == 0) return {0, 0};
  const LogitLaw law(market);
  const FunctionTable weight([&](double q) { return summed_central_density(rounds, q); }, {});
  // An error in F moves the weight by about `rounds` times as much.
  const auto n = static_cast<double>(rounds);
  const double tolerance = 1e-10 * (1 + std::log(n)) + 100 * n * (0x1p-53 + market.shape().rounding_mass);

  double reached = 0;
  const auto given_lower = [&](double t) {
    const auto x = PriceFromEnd::of_logit(t);
    const double density = law.density(x);
    if (density < 1e-18) return 0.0;
    const double u = law.cdf(x);
    if (u > reached) ProgressScope::did(u - std::exchange(reached, u));
    const auto loss_at = [&](double above) {
      const auto y = PriceFromEnd::of_logit(above);
      const double q = std::clamp(1 - 4 * u * (1 - law.cdf(y)), 0.0, 1 - 0x1p-53);
      return law.density(y) * weight(q) * market.loss_off_atoms(law.cdf(midway(x, y)));
    };
    return density * integrate(loss_at, law.range_above(t, tolerance)).value;
  };
  Approximation loss = integrate(given_lower, law.range(tolerance));
  return loss += {0, 8 * tolerance};
}

double fem_early_seconds(const Market& market) {
  const auto betas = static_cast<double>(market.distribution().mixture().betas.size());
  const double cuts = 10 + static_cast<double>(market.segments().size()) + 3 * betas;
  return cuts * cuts * (3e-5 + 1e-5 * betas);
}

}  // namespace brokerage::detail
