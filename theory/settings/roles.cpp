// Fixed roles: the first trader of a round can only sell, and the second only buy. Each has a law of its own.
#include <algorithm>
#include <cmath>

#include <brokerage/theory/markets/roles_market.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/kinds.hpp>
#include <brokerage/theory/settings/roles.hpp>

namespace brokerage {
namespace {

class RolesRounds final : public Rounds {
 public:
  RolesRounds(const RolesMarket& market, const Ticks* ticks)
      : market_(&market),
        ticks_(ticks),
        best_price_(ticks != nullptr ? ticks->price(market.best_tick(*ticks)) : Price(ExactPrice{market.best_price()})),
        best_reward_(split_at(best_price_).reward()) {}

  std::span<const double> begin(Count /*round*/) override { return {}; }

  RoundQuote quote(const Price& price) override {
    if (price.same_as(quoted_)) return quote_;
    quoted_ = price;
    const RolesSplit split = split_at(price);
    return quote_ = {split.seller_accepts, split.buyer_refuses, std::max(0.0, best_reward_ - split.reward())};
  }

  Valuations valuations(double u, double v) override {
    return {market_->seller().quantile(u), market_->buyer().quantile(v)};
  }

  [[nodiscard]] Price best_price() const override { return best_price_; }

 private:
  [[nodiscard]] RolesSplit split_at(const Price& price) const {
    return ticks_ != nullptr ? market_->split_at_tick(*ticks_, ticks_->at_or_below(price)) : market_->split(price);
  }

  const RolesMarket* market_;
  const Ticks* ticks_;
  Price best_price_;
  double best_reward_;  ///< Rounded as that of any price, so that the best one loses exactly 0.
  Price quoted_ = std::nan("");
  RoundQuote quote_ = {};
};

class Roles final : public Setting {
 public:
  Roles(std::string name, RolesMarket market) : name_(std::move(name)), market_(std::move(market)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::vector<Market> laws() const override { return {market_.seller(), market_.buyer()}; }
  [[nodiscard]] std::string parameters() const override { return "roles"; }
  [[nodiscard]] TradeRule rule() const override { return TradeRule::fixed_roles; }
  [[nodiscard]] bool is_steady() const override { return true; }

  [[nodiscard]] std::optional<RewardCurve> rewards() const override {
    const auto at = [this](const Price& price) {
      const ExactPrice* exact = price.exact();
      return exact != nullptr ? to_double(market_.reward(exact->value)) : market_.split(price).reward();
    };
    return RewardCurve{Price(ExactPrice{market_.best_price()}), to_double(market_.best_reward()),
                       market_.best_reward_error(), at};
  }

  [[nodiscard]] std::unique_ptr<Rounds> start(const RunTerms& terms) const override {
    return std::make_unique<RolesRounds>(market_, terms.ticks);
  }

 private:
  std::string name_;
  RolesMarket market_;
};

}  // namespace

std::shared_ptr<const Setting> make_roles(const SettingParts& parts) {
  return std::make_shared<Roles>(parts.name, RolesMarket(parts.markets.front(), parts.markets.back()));
}

std::optional<std::string> no_trade_notice(const Setting& setting) {
  if (setting.rule() != TradeRule::fixed_roles) return std::nullopt;
  const auto rewards = setting.rewards();
  if (!rewards || rewards->best_reward > 0 || rewards->best_reward_error > 0) return std::nullopt;
  return "no price ever trades in " + quote(setting.name()) + "; are the two swapped? The seller comes first";
}

}  // namespace brokerage
