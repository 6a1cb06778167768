#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include <Eigen/Core>
#include <unsupported/Eigen/FFT>

#include <brokerage/theory/exact/epoch_law.hpp>
#include <brokerage/theory/messages/stop.hpp>

namespace brokerage {
namespace {

constexpr double negligible_state = 1e-28;

/// Cuts off both ends while they are at most `floor`, and returns the mass lost.
double trim_tails(Masses& masses, double floor) {
  auto& values = masses.values;
  double lost = 0;
  for (; !values.empty() && values.back() <= floor; values.pop_back()) lost += values.back();
  const auto kept = std::find_if(values.begin(), values.end(), [&](double x) { return x > floor; });
  lost = std::accumulate(values.begin(), kept, lost);
  masses.first += kept - values.begin();
  values.erase(values.begin(), kept);
  return lost;
}

std::vector<double> convolve_by_fft(std::vector<double> a, std::vector<double> b) {
  const std::size_t size = a.size() + b.size() - 1;
  a.resize(std::bit_ceil(size));
  b.resize(a.size());
  Eigen::FFT<double> fft;
  fft.SetFlag(Eigen::FFT<double>::HalfSpectrum);
  std::vector<std::complex<double>> spectrum;
  std::vector<std::complex<double>> other;
  fft.fwd(spectrum, a);
  fft.fwd(other, b);
  for (std::size_t i = 0; i < spectrum.size(); ++i) spectrum[i] *= other[i];
  fft.inv(a, spectrum);
  a.resize(size);
  for (double& x : a) x = std::max(x, 0.0);
  return a;
}

std::vector<double> convolve_directly(const std::vector<double>& a, const std::vector<double>& b) {
  std::vector<double> sum(a.size() + b.size() - 1);
  const Eigen::Map<const Eigen::ArrayXd> other(b.data(), std::ssize(b));
  for (std::size_t i = 0; i < a.size(); ++i) Eigen::Map<Eigen::ArrayXd>(&sum[i], other.size()) += a[i] * other;
  return sum;
}

}  // namespace

double Masses::total() const { return std::accumulate(values.begin(), values.end(), 0.0); }

Masses convolve(const Masses& a, const Masses& b, Count end, double& dropped) {
  Masses sum = {a.first + b.first};
  if (a.values.empty() || b.values.empty() || sum.first >= end) return sum;
  const bool is_short = std::min(a.values.size(), b.values.size()) < 100;
  sum.values = is_short ? convolve_directly(a.values, b.values) : convolve_by_fft(a.values, b.values);
  const double noise = 1e-15 * *std::max_element(sum.values.begin(), sum.values.end());
  sum.values.resize(std::min(sum.end(), end) - sum.first);
  dropped += trim_tails(sum, noise);
  return sum;
}

void EpochLaw::drop_negligible_tails() {
  dropped += trim_tails(up, negligible_state) + trim_tails(down, negligible_state);
}

EpochLaw epoch_law(const MbsRule& rule, double cdf, Count rounds) {
  return epoch_law([&](Count /*sign*/, Count r) { return rule.border(r); }, cdf, rounds);
}

EpochLaw epoch_law(const std::function<Count(Count sign, Count rounds)>& border, double cdf, Count rounds) {
  const std::vector<double> step = {(1 - cdf) * (1 - cdf), 2 * cdf * (1 - cdf), cdf * cdf};
  EpochLaw law = {.up = {1}, .down = {1}, .mean_length = {0}};
  Masses leads = {0, {1}};
  double alive = 1;
  for (Count r = 1; r <= rounds && !leads.values.empty(); ++r) {
    stop_if_asked();
    law.mean_length.push_back(law.mean_length.back() + alive);
    leads = {leads.first - 1, convolve_directly(step, leads.values)};
    law.up.values.push_back(leads.first < -border(-1, r) ? std::exchange(leads.values.front(), 0) : 0);
    law.down.values.push_back(leads.end() - 1 > border(1, r) ? std::exchange(leads.values.back(), 0) : 0);
    alive = std::max(0.0, alive - law.up.values.back() - law.down.values.back());
    law.dropped += trim_tails(leads, negligible_state);
  }
  law.drop_negligible_tails();
  return law;
}

std::optional<double> negligible_escape(const MbsRule& rule, double cdf, Count horizon) {
  const double confidence = rule.log_two_over_delta();
  const double chance = 2 * (2 + (confidence + 1) * std::log(horizon)) * std::exp(1 - confidence);
  return cdf == 0.5 && chance * static_cast<double>(horizon) < 1e-8 ? std::optional(chance) : std::nullopt;
}

}  // namespace brokerage
