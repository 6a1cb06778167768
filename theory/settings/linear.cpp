// Side information: each round shows features z, and a valuation is B + sum of S_j z_j, plus noise of median 0.
#include <algorithm>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/kinds.hpp>
#include <brokerage/theory/settings/shifted_law.hpp>

namespace brokerage {
namespace {

/// How far the features move the valuations of the noise's market.
class LinearShift {
 public:
  LinearShift(Rational constant, std::vector<Rational> slopes)
      : exact_constant_(std::move(constant)), exact_slopes_(std::move(slopes)), constant_(to_double(exact_constant_)) {
    for (const Rational& slope : exact_slopes_) slopes_.push_back(to_double(slope));
  }

  [[nodiscard]] const std::vector<double>& slopes() const { return slopes_; }

  /// The wide sum keeps the roundings of many features from adding up.
  [[nodiscard]] double at(std::span<const double> features) const {
    return static_cast<double>(std::inner_product(slopes_.begin(), slopes_.end(), features.begin(), 0.0L + constant_));
  }

  /// A feature stands for its shortest decimal.
  [[nodiscard]] Rational exactly_at(std::span<const double> features) const {
    Rational shift = exact_constant_;
    for (std::size_t j = 0; j < features.size(); ++j) shift += exact_slopes_[j] * shortest_decimal(features[j]);
    return shift;
  }

  [[nodiscard]] std::string text() const {
    std::string text = exact_constant_.str();
    for (const Rational& slope : exact_slopes_) text += " " + slope.str();
    return text;
  }

 private:
  Rational exact_constant_;
  std::vector<Rational> exact_slopes_;
  double constant_;
  std::vector<double> slopes_;
};

/// All that a run reads. Copies share the rows.
struct LinearModel {
  Market noise;
  LinearShift shift;
  std::shared_ptr<const std::vector<double>> rows;  ///< Null if the features are drawn.

  [[nodiscard]] std::size_t width() const { return shift.slopes().size(); }
  [[nodiscard]] Count given_rows() const { return static_cast<Count>(rows->size() / width()); }
  [[nodiscard]] std::span<const double> row(Count i) const { return std::span(*rows).subspan(i * width(), width()); }
};

class LinearRounds final : public Rounds {
 public:
  LinearRounds(LinearModel model, const RunTerms& terms)
      : model_(std::move(model)),
        random_(&terms.random),
        drawn_(model_.width()),
        law_(model_.noise, terms.ticks, [this] { return model_.shift.exactly_at(features_); }) {}

  std::span<const double> begin(Count round) override {
    if (model_.rows) {
      features_ = model_.row(round);
    } else {
      for (double& feature : drawn_) feature = random_->uniform();
      features_ = drawn_;
    }
    law_.move_to(model_.shift.at(features_));
    return features_;
  }

  RoundQuote quote(const Price& price) override { return law_.quote(price); }
  Valuations valuations(double u, double v) override { return law_.valuations(u, v); }
  [[nodiscard]] Price best_price() const override { return law_.best_price(); }

 private:
  LinearModel model_;
  RandomSource* random_;
  std::vector<double> drawn_;
  std::span<const double> features_;
  ShiftedLaw law_;
};

/// The least and the greatest shift: over the given rows, or else over all features in [0, 1].
std::pair<Rational, Rational> extreme_shifts(const LinearModel& model) {
  const LinearShift& shift = model.shift;
  if (model.rows) {
    std::vector<double> shifts(model.given_rows());
    for (Count i = 0; i < model.given_rows(); ++i) shifts[i] = shift.at(model.row(i));
    const auto [least, greatest] = std::minmax_element(shifts.begin(), shifts.end());
    return {shift.exactly_at(model.row(least - shifts.begin())),
            shift.exactly_at(model.row(greatest - shifts.begin()))};
  }
  std::vector<double> lowest;
  std::vector<double> highest;
  for (const double slope : shift.slopes()) {
    lowest.push_back(slope < 0 ? 1 : 0);
    highest.push_back(slope < 0 ? 0 : 1);
  }
  return {shift.exactly_at(lowest), shift.exactly_at(highest)};
}

/// The laws of the rounds with the lowest and the highest valuations.
std::vector<Market> extreme_laws(const LinearModel& model, const Rational& median) {
  const auto [least, greatest] = extreme_shifts(model);
  if (const auto [low, high] = support_of(model.noise); low + least < 0 || high + greatest > 1) {
    throw InputError(fmt::format(
        "valuations would reach from {} to {}, which leaves [0, 1]: the features put their median between {} and {}, "
        "and the noise {} reaches {} below it and {} above",
        to_double(low + least), to_double(high + greatest), to_double(median + least), to_double(median + greatest),
        quote(model.noise.name()), to_double(median - low), to_double(high - median)));
  }
  const auto law_at = [&](const Rational& shift) {
    const std::string name =
        fmt::format("{} with its median moved to {}", model.noise.name(), to_double(median + shift));
    return shifted(model.noise, shift, name);
  };
  return {law_at(least), law_at(greatest)};
}

class Linear final : public Setting {
 public:
  Linear(std::string name, LinearModel model, const Rational& median)
      : name_(std::move(name)), model_(std::move(model)), laws_(extreme_laws(model_, median)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::vector<Market> laws() const override { return laws_; }
  [[nodiscard]] Count features() const override { return static_cast<Count>(model_.width()); }

  [[nodiscard]] std::string parameters() const override {
    const std::string rows = model_.rows ? fmt::format(" on the rows {}", fmt::join(*model_.rows, " ")) : "";
    return "linear " + model_.shift.text() + rows;
  }

  void require_horizon(Count horizon) const override {
    if (!model_.rows || horizon <= model_.given_rows()) return;
    throw InputError(fmt::format("the horizon is {}, but the features have only {}; each round takes one", horizon,
                                 counted(model_.given_rows(), "row")));
  }

  [[nodiscard]] std::unique_ptr<Rounds> start(const RunTerms& terms) const override {
    require_horizon(terms.horizon);
    return std::make_unique<LinearRounds>(model_, terms);
  }

 private:
  std::string name_;
  LinearModel model_;
  std::vector<Market> laws_;
};

std::vector<Rational> parse_slopes(std::string_view text) {
  std::vector<Rational> slopes;
  if (text.empty()) return slopes;
  for (const auto slope : split(text, ',')) slopes.push_back(parse_rational(slope, "a slope", -1, 1));
  require_in_range(std::ssize(slopes), "the number of slopes", {0, max_features});
  return slopes;
}

void require_feature_rows(const std::vector<double>& rows, std::size_t width) {
  if (rows.empty() || width == 0 || rows.size() % width != 0)
    throw InputError("the features must be one or more rows, each with one number for each slope");
  const auto bad = std::find_if_not(rows.begin(), rows.end(), [](double z) { return z >= 0 && z <= 1; });
  if (bad == rows.end()) return;
  const auto place = static_cast<std::size_t>(bad - rows.begin());
  throw InputError(fmt::format("feature {} of round {} is {}; rescale the features to [0, 1]", place % width + 1,
                               place / width + 1, *bad));
}

}  // namespace

std::shared_ptr<const Setting> make_linear(const SettingParts& parts) {
  const Market& noise = parts.markets.front();
  const Rational base = parse_rational(parts.options.at("base"), "B");
  const std::vector<Rational> slopes = parse_slopes(parts.options.at("slopes"));
  if (parts.feature_rows) require_feature_rows(*parts.feature_rows, slopes.size());
  const Rational median = noise.distribution().quantile(fraction(1, 2));
  return std::make_shared<Linear>(parts.name, LinearModel{noise, {base - median, slopes}, parts.feature_rows}, median);
}

}  // namespace brokerage
