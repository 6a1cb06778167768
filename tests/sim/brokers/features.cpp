// The brokers `filter` and `regress`.
#include <numbers>
#include <numeric>

#include <brokerage/sim/engine.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>
#include <brokerage/theory/ticks.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

using Features = std::vector<double>;

/// An estimate with its matrix S written out, which moves for one bit at a time.
struct PlainEstimate {
  Features theta;
  std::vector<Features> s;
  double score = 0;

  PlainEstimate(std::size_t d, double variance) : theta(d), s(d, Features(d)) {
    theta[0] = 0.5;
    for (std::size_t i = 0; i < d; ++i) s[i][i] = variance;
  }

  static double dot(const Features& x, const Features& y) {
    return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
  }

  [[nodiscard]] Features k(const Features& z) const {
    Features product;
    for (const Features& row : s) product.push_back(dot(row, z));
    return product;
  }

  void move(const Features& z, double a, double b) {
    const Features by = k(z);
    for (std::size_t i = 0; i < z.size(); ++i) {
      theta[i] += a * by[i];
      for (std::size_t j = 0; j < z.size(); ++j) s[i][j] -= b * by[i] * by[j];
    }
  }
};

template <class Feedback>
std::unique_ptr<Broker<Feedback>> with_features(const char* name, Count features, const Ticks* ticks = nullptr) {
  static RandomStream unused({0, 0}, Channel::broker);
  return std::get<BrokerFactory<Feedback>>(parse_broker(name).factory)(
      {1, unused, ticks, TradeRule::either_way, features});
}

Estimate on_linear(const char* broker, const std::string& noise, const std::string& slopes, Count horizon, Count runs,
                   const std::optional<Features>& rows = {}) {
  SettingParts parts = {"linear", {parse_market(noise)}, {{"base", "0.2"}, {"slopes", slopes}}};
  if (rows) parts.feature_rows = std::make_shared<const Features>(*rows);
  const auto setting = make_setting("linear", parts);
  return simulate({.broker = parse_broker(broker),
                   .market = setting->laws().front(),
                   .horizon = horizon,
                   .runs = runs,
                   .setting = setting});
}

/// Against the best cent, in 3000 rounds whose valuations are uniform around 0.2 + 0.3z and then rounded to a cent.
template <class Feedback>
double regret_on_cents(const char* name, double width) {
  const Ticks cents(0, 1, fraction(1, 100));
  const auto broker = with_features<Feedback>(name, 1, &cents);
  RandomStream random({25, 2}, Channel::shuffle);
  double regret = 0;
  for (int round = 0; round < 3000; ++round) {
    const Features z = {random.uniform()};
    const double median = 20 + 30 * z[0];
    const auto cdf = [&](double value) { return std::clamp((value - median) / width + 0.5, 0.0, 1.0); };
    const auto reward = [&](double cent) {
      return 1 - std::pow(cdf(cent - 0.5), 2) - std::pow(1 - cdf(cent + 0.5), 2);
    };
    const auto draw = [&] { return std::round(median + width * (random.uniform() - 0.5)) / 100; };
    broker->see(z);
    const Count cent = cents.at_or_below(broker->post());
    regret += reward(std::round(median)) - reward(static_cast<double>(cent));
    const Valuations seen = {draw(), draw()};
    if constexpr (std::is_same_v<Feedback, Valuations>) {
      broker->observe(seen);
    } else {
      broker->observe(two_bits(cents.value(cent), seen.first, seen.second));
    }
  }
  return regret;
}

}  // namespace

TEST_CASE("filter posts the prices of its plain statement") {
  const std::size_t d = GENERATE(1, 4);
  const auto broker = with_features<TwoBits>("filter", static_cast<Count>(d) - 1);
  std::vector plain(20, PlainEstimate(d, 1 / static_cast<double>(d)));
  RandomStream random({25, 0}, Channel::shuffle);
  for (int round = 0; round < 150; ++round) {
    Features z = {1};
    while (z.size() < d) z.push_back(random.uniform());
    const auto by_score = [](const PlainEstimate& x, const PlainEstimate& y) { return x.score < y.score; };
    const auto leader = std::max_element(plain.begin(), plain.end(), by_score);
    const double price = std::clamp(PlainEstimate::dot(leader->theta, z), 0.0, 1.0);
    broker->see(std::span(z).subspan(1));
    REQUIRE_THAT(broker->post().value(), WithinAbs(price, 1e-7));
    const auto draw = [&] { return 0.3 * z.back() + 0.1 * random.uniform(); };
    const TwoBits bits = {draw() <= price, draw() <= price};
    broker->observe(bits);
    for (const double y : {bits.first ? 1 : -1, bits.second ? 1 : -1}) {
      for (int j = 1; j <= 20; ++j) {
        PlainEstimate& estimate = plain[j - 1];
        const double tau = std::sqrt(PlainEstimate::dot(z, estimate.k(z)) + std::pow(4, -j));
        const double u = std::clamp(y * (price - PlainEstimate::dot(estimate.theta, z)) / tau, -30.0, 30.0);
        const double cdf = std::erfc(-u / std::sqrt(2)) / 2;
        const double h = std::exp(-u * u / 2) / std::sqrt(2 * std::numbers::pi) / cdf;
        estimate.score += std::log(cdf);
        estimate.move(z, -y * h / tau, 2 * h * (h + u) / (3 * tau * tau));
      }
    }
  }
}

TEST_CASE("regress posts the prices of its plain statement") {
  const std::size_t d = GENERATE(1, 4);
  const auto broker = with_features<Valuations>("regress", static_cast<Count>(d) - 1);
  PlainEstimate plain(d, 1e8);
  Features errors;
  RandomStream random({25, 1}, Channel::shuffle);
  for (std::size_t round = 0; round < 150; ++round) {
    Features z = {1};
    while (z.size() < d) z.push_back(random.uniform());
    const double c = PlainEstimate::dot(plain.theta, z);
    std::sort(errors.begin(), errors.end());
    const double median = round == 0 ? 0 : (errors[round - 1] + errors[round]) / 2;
    broker->see(std::span(z).subspan(1));
    // The plain S loses eight digits in the first rounds.
    REQUIRE_THAT(broker->post().value(), WithinAbs(std::clamp(c + median, 0.0, 1.0), 1e-6));
    const auto draw = [&] { return 0.3 * z.back() + 0.4 * std::pow(random.uniform(), 3); };
    const Valuations seen = {draw(), draw()};
    broker->observe(seen);
    errors.insert(errors.end(), {seen.first - c, seen.second - c});
    const double v = PlainEstimate::dot(z, plain.k(z));
    plain.move(z, ((seen.first + seen.second) / 2 - c) / (1 + v), 1 / (1 + v));
  }
}

// The values are from an independent implementation. Five standard errors: a false alarm in one of about 1000 seeds.
TEST_CASE("filter and regress have their known regrets at T = 10,000") {
  struct Known {
    const char* broker;
    const char* noise;
    const char* slopes;
    double regret;
    double error;
  };
  const char* skewed = "0.5*uniform:0,0.03+0.5*uniform:0.03,0.3";
  const char* spike = "0.2*uniform:0.14995,0.15005+0.8*uniform:0,0.3";
  const char* five = "0.06,0.06,0.06,0.06,0.06";
  for (const Known& known : {Known{"filter", "uniform:0,0.0001", "", 14.64, 0.21},
                             {"filter", "uniform:0,0.0001", five, 73.64, 0.33},
                             {"regress", "uniform:0,0.0001", five, 11.84, 0.15},
                             {"regress", skewed, "0.15,0.15", 8.40, 0.18},
                             {"regress", spike, "0.15,0.15", 212.6, 0.4}}) {
    CAPTURE(known.broker, known.noise, known.slopes);
    const Estimate estimate = on_linear(known.broker, known.noise, known.slopes, 10'000, 16);
    CHECK_THAT(estimate.regret(),
               WithinAbs(known.regret, 5 * std::hypot(known.error, estimate.standard_error().value())));
  }
}

TEST_CASE("collinear, constant, sorted and long-zero features cost at most twice as much as random ones") {
  constexpr Count horizon = 2000;
  RandomStream random({25, 3}, Channel::shuffle);
  std::map<std::string, Features> kinds;
  for (Count t = 0; t < horizon; ++t) {
    const Features z = {random.uniform(), random.uniform(), random.uniform()};
    const double hot = std::floor(3 * z[0]);
    const double time = static_cast<double>(t) / horizon;
    for (const auto& [kind, row] : std::map<std::string, Features>{
             {"random", z},
             {"one-hot", {hot == 0 ? 1.0 : 0.0, hot == 1 ? 1.0 : 0.0, hot == 2 ? 1.0 : 0.0}},
             {"copied", {z[0], z[0], 1 - z[0]}},
             {"constant", {z[0], 0, 0.7}},
             {"sorted", {time, z[1], z[2]}},
             {"long zero", {z[0], z[1], time < 0.5 ? 0 : z[2]}}}) {
      kinds[kind].insert(kinds[kind].end(), row.begin(), row.end());
    }
  }
  for (const char* broker : {"filter", "regress"}) {
    for (const char* noise : {"uniform:0,0.3", "uniform:0,0.0001"}) {
      std::map<std::string, double> regrets;
      for (const auto& [kind, rows] : kinds)
        regrets[kind] = on_linear(broker, noise, "0.05,0.1,0.15", horizon, 8, rows).regret();
      CAPTURE(broker, noise, regrets);
      for (const auto& [kind, regret] : regrets) CHECK(regret <= 2 * regrets.at("random"));
    }
  }
}

// Without the nearest tick, or filter's half a tick, either loses half the trades under the narrow noise.
TEST_CASE("filter and regress find the best tick for valuations that are rounded to one") {
  const double width = GENERATE(30, 0.01);
  CAPTURE(width);
  CHECK(regret_on_cents<TwoBits>("filter", width) < 50);
  CHECK(regret_on_cents<Valuations>("regress", width) < 50);
}

TEST_CASE("filter and regress take up to 200 features, the same number in each round, and promise nothing") {
  CHECK_REFUSED(with_features<TwoBits>("filter", 201), "from 0 to 200");
  CHECK_REFUSED(with_features<Valuations>("regress", 201), "from 0 to 200");
  CHECK_REFUSED(with_features<TwoBits>("filter", 2)->see(Features(3)), "has 3 features");
  CHECK_REFUSED(with_features<Valuations>("regress", 200)->see(Features(1)), "made for 200");
  for (const char* name : {"filter", "regress"}) {
    CHECK_FALSE(parse_broker(name).traits.needs_horizon);
    CHECK_FALSE(regret_upper_bound({parse_broker(name), parse_market("uniform"), 100}));
  }
}

}  // namespace brokerage
