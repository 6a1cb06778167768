#include <algorithm>

#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/setting.hpp>
#include <brokerage/theory/settings/law_rounds.hpp>

namespace brokerage {
namespace {

class Iid final : public Setting {
 public:
  explicit Iid(Market market) : market_(std::move(market)) {}

  [[nodiscard]] std::string name() const override { return market_.name(); }
  [[nodiscard]] std::vector<Market> laws() const override { return {market_}; }
  [[nodiscard]] std::string parameters() const override { return "iid"; }
  [[nodiscard]] bool is_steady() const override { return true; }
  [[nodiscard]] std::optional<Count> stretches(Count /*horizon*/) const override { return 1; }
  [[nodiscard]] const Market* iid() const override { return &market_; }

  [[nodiscard]] std::unique_ptr<Rounds> start(const RunTerms& terms) const override {
    return std::make_unique<LawRounds>(market_, terms.ticks);
  }

  [[nodiscard]] std::optional<RewardCurve> rewards() const override {
    const double best = market_.best_reward();
    const auto at = [this, best](const Price& price) {
      if (const ExactPrice* exact = price.exact()) return to_double(market_.split(*exact).reward());
      const auto [cdf, loss] = market_.quote(price);
      // The product keeps the digits of a small reward, which the difference would lose.
      return loss == market_.loss_off_atoms(cdf) ? 2 * cdf * (1 - cdf) : std::max(0.0, best - loss);
    };
    return RewardCurve{LawRounds(market_, nullptr).best_price(), best, std::nullopt, at};
  }

 private:
  Market market_;
};

}  // namespace

std::shared_ptr<const Setting> iid_setting(Market market) { return std::make_shared<Iid>(std::move(market)); }

}  // namespace brokerage
