// Markets that take turns: by a schedule, or in a circle.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/kinds.hpp>
#include <brokerage/theory/settings/law_rounds.hpp>

namespace brokerage {
namespace {

constexpr CountRange phase_length = {1, 1'000'000'000'000};

struct Schedule {
  std::vector<Market> markets;
  std::vector<Count> rounds;
  bool repeats;  ///< Otherwise the last phase goes on.
};

/// Each market has its own cache, so a price that is posted again is quoted anew after a switch.
class PhaseRounds final : public Rounds {
 public:
  PhaseRounds(const Schedule& schedule, const Ticks* ticks) : schedule_(&schedule), end_(schedule.rounds.front()) {
    laws_.reserve(schedule.markets.size());
    for (const Market& market : schedule.markets) laws_.emplace_back(market, ticks);
  }

  std::span<const double> begin(Count round) override {
    while (round >= end_ && (schedule_->repeats || phase_ + 1 < laws_.size())) {
      phase_ = phase_ + 1 < laws_.size() ? phase_ + 1 : 0;
      end_ += schedule_->rounds[phase_];
    }
    return {};
  }

  RoundQuote quote(const Price& price) override { return laws_[phase_].quote(price); }
  Valuations valuations(double u, double v) override { return laws_[phase_].valuations(u, v); }
  [[nodiscard]] Price best_price() const override { return laws_[phase_].best_price(); }

 private:
  const Schedule* schedule_;
  std::vector<LawRounds> laws_;
  std::size_t phase_ = 0;
  Count end_;
};

class Phases final : public Setting {
 public:
  Phases(std::string name, Schedule schedule) : name_(std::move(name)), schedule_(std::move(schedule)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::vector<Market> laws() const override { return schedule_.markets; }

  [[nodiscard]] std::string parameters() const override {
    return fmt::format("phases of {}, repeats: {}", fmt::join(schedule_.rounds, ","), schedule_.repeats);
  }

  [[nodiscard]] std::unique_ptr<Rounds> start(const RunTerms& terms) const override {
    return std::make_unique<PhaseRounds>(schedule_, terms.ticks);
  }

  /// The phases that begin within the horizon. Those of a circle are equally long.
  [[nodiscard]] std::optional<Count> stretches(Count horizon) const override {
    if (schedule_.repeats) return (horizon - 1) / schedule_.rounds.front() + 1;
    Count begun = 0;
    for (Count start = 0; start < horizon && begun < std::ssize(schedule_.rounds); ++begun)
      start += schedule_.rounds[begun];
    return begun;
  }

 private:
  std::string name_;
  Schedule schedule_;
};

}  // namespace

std::shared_ptr<const Setting> make_switch(const SettingParts& parts) {
  const Count every = parse_count(parts.options.at("every"), "P", phase_length);
  return std::make_shared<Phases>(parts.name, Schedule{parts.markets, std::vector(parts.markets.size(), every), true});
}

std::shared_ptr<const Setting> make_phases(const SettingParts& parts) {
  std::vector<Count> rounds;
  for (const auto length : split(parts.options.at("rounds"), ','))
    rounds.push_back(parse_count(length, "the length of a phase", phase_length));
  if (rounds.size() != parts.markets.size()) {
    throw InputError(fmt::format("each market needs its number of rounds, but there are {} and {}",
                                 counted(std::ssize(parts.markets), "market"), counted(std::ssize(rounds), "number")));
  }
  return std::make_shared<Phases>(parts.name, Schedule{parts.markets, rounds, false});
}

}  // namespace brokerage
