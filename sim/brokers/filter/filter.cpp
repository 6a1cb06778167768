#include <cmath>
#include <numbers>

#include <brokerage/sim/brokers/filter.hpp>

namespace brokerage {
namespace {

/// The usual probit filter has 1 here. It grows sure too soon, and then sticks at a bad price.
constexpr double probit_damping = 2.0 / 3;

constexpr double widest_probit = 30;

/// ln Phi(u) and its derivative, where Phi is the normal cdf.
std::pair<double, double> log_probit(double u) {
  const double cdf = std::erfc(-u / std::numbers::sqrt2) / 2;
  return {std::log(cdf), std::exp(-u * u / 2) * (std::numbers::inv_sqrtpi / std::numbers::sqrt2) / cdf};
}

}  // namespace

Filter::Filter(const BrokerContext& context)
    : estimates_(context.features, 1 / static_cast<double>(with_the_constant(context.features))),
      nearest_(context.ticks) {
  for (int j = 0; j < scales; ++j) noise_variances_[j] = std::ldexp(1.0, -2 * (j + 1));
}

Price Filter::post() {
  guesses_ = estimates_.guesses();
  guess_ = guesses_[std::max_element(scores_.data(), scores_.data() + scales) - scores_.data()];
  return price_ = nearest_(guess_);
}

bool Filter::observe_batch(const Price& price, std::span<const TwoBits> rounds) {
  price_ = price.value();
  for (const TwoBits bits : rounds) {
    guesses_ = estimates_.guesses();
    observe(bits);
  }
  return true;
}

// A bit y = +-1 has the chance Phi(u), with u = y (p - c)/tau and tau^2 = v + 4^-j. With h = Phi'(u)/Phi(u), it moves
// an estimate by a = -yh/tau and b = (2/3) h (h + u)/tau^2. Both bits have the same z, and the first only scales k = Sz
// by 1 - bv. So their moves add up to one, and S is gone through once.
void Filter::observe(TwoBits bits) {
  // A valuation that is rounded to a tick is at most p if it was below p + half a tick.
  const double threshold = price_ + nearest_.half_tick();
  const Each variances = estimates_.variances();
  Each a = Each::Zero();
  Each b = Each::Zero();
  Each kept = Each::Ones();
  for (const bool bit : {bits.first, bits.second}) {
    const double y = bit ? 1 : -1;
    for (int j = 0; j < scales; ++j) {
      const double v = kept[j] * variances[j];
      const double inverse_tau = 1 / std::sqrt(v + noise_variances_[j]);
      const double c = guesses_[j] + a[j] * variances[j];
      const double u = std::clamp(y * (threshold - c) * inverse_tau, -widest_probit, widest_probit);
      const auto [log_chance, h] = log_probit(u);
      const double own_b = probit_damping * h * (h + u) * inverse_tau * inverse_tau;
      scores_[j] += log_chance;
      a[j] -= y * h * inverse_tau * kept[j];
      b[j] += own_b * kept[j] * kept[j];
      kept[j] *= 1 - own_b * v;
    }
  }
  estimates_.move(a, b, kept);
}

}  // namespace brokerage
