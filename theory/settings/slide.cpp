// A market whose valuations move evenly: by D (t - 1)/(T - 1) in round t.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/kinds.hpp>
#include <brokerage/theory/settings/shifted_law.hpp>

namespace brokerage {
namespace {

class SlideRounds final : public Rounds {
 public:
  SlideRounds(const Market& market, const Rational& by, const RunTerms& terms)
      : exact_pace_(by / std::max<Count>(terms.horizon - 1, 1)),
        pace_(to_double(exact_pace_)),
        law_(market, terms.ticks, [this] { return exact_pace_ * round_; }) {}

  std::span<const double> begin(Count round) override {
    round_ = round;
    law_.move_to(pace_ * static_cast<double>(round));
    return {};
  }

  RoundQuote quote(const Price& price) override { return law_.quote(price); }
  Valuations valuations(double u, double v) override { return law_.valuations(u, v); }
  [[nodiscard]] Price best_price() const override { return law_.best_price(); }

 private:
  Rational exact_pace_;
  double pace_;
  ShiftedLaw law_;
  Count round_ = 0;
};

class Slide final : public Setting {
 public:
  Slide(std::string name, Market first, Rational by)
      : name_(std::move(name)),
        by_(std::move(by)),
        first_(std::move(first)),
        last_(shifted(first_, by_, fmt::format("{} moved by {}", first_.name(), to_double(by_)))) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::vector<Market> laws() const override { return {first_, last_}; }
  [[nodiscard]] std::string parameters() const override { return "slide by " + by_.str(); }

  [[nodiscard]] std::unique_ptr<Rounds> start(const RunTerms& terms) const override {
    return std::make_unique<SlideRounds>(first_, by_, terms);
  }

  /// Within n rounds 2F changes by at most c (n - 1), with c = 2M|D|/(T - 1). That is at most 1/sqrt(n) as long as
  /// n <= c^(-2/3).
  [[nodiscard]] std::optional<Count> stretches(Count horizon) const override {
    const auto lipschitz = first_.shape().lipschitz;
    if (!lipschitz) return std::nullopt;
    if (by_ == 0 || horizon == 1) return 1;
    const auto rounds = static_cast<double>(horizon);
    const double longest = std::pow(2 * *lipschitz * std::abs(to_double(by_)) / (rounds - 1), -2.0 / 3);
    return (horizon - 1) / static_cast<Count>(std::clamp(longest, 1.0, rounds)) + 1;
  }

 private:
  std::string name_;
  Rational by_;
  Market first_;
  Market last_;
};

}  // namespace

std::shared_ptr<const Setting> make_slide(const SettingParts& parts) {
  const Market& market = parts.markets.front();
  const Rational by = parse_rational(parts.options.at("by"), "D");
  if (const auto [least, greatest] = support_of(market); least + by < 0 || greatest + by > 1) {
    throw InputError(fmt::format("D is {}, which would move valuations of {} out of [0, 1]; it must be from {} to {}",
                                 to_double(by), quote(market.name()), to_double(-least), to_double(1 - greatest)));
  }
  return std::make_shared<Slide>(parts.name, market, by);
}

}  // namespace brokerage
