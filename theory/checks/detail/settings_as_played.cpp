#include <array>

#include <brokerage/theory/checks/detail/settings_as_played.hpp>

namespace brokerage::as_played {
namespace {

/// What a broker saw of some rounds: the shares of the first and of the second valuations that were at most its price.
struct Sight {
  Count rounds;
  double first;
  double second;
  std::vector<double> features;
};

struct Notes {
  double posted;  ///< As the engine should post it: on a tick, if there are any.
  std::vector<double> features = {};
  std::vector<Sight> sights = {};

  void add(Count rounds, Count first, Count second) {
    sights.push_back({rounds, real(first) / real(rounds), real(second) / real(rounds), features});
  }
};

/// A broker that keeps one price, and notes what it sees.
template <class Base>
struct Watcher : Base {
  Watcher(double its_price, Notes* its_notes) : price(its_price), notes(its_notes) {}
  Price post() override { return price; }
  void see(std::span<const double> features) override { notes->features.assign(features.begin(), features.end()); }

  double price;
  Notes* notes;
};

struct ValuationWatcher final : Watcher<FullFeedbackBroker> {
  using Watcher::Watcher;
  void observe(Valuations seen) override {
    notes->add(1, static_cast<Count>(seen.first <= notes->posted), static_cast<Count>(seen.second <= notes->posted));
  }
};

struct BitWatcher final : Watcher<HoldingBroker> {
  using Watcher::Watcher;
  [[nodiscard]] Count rounds_held() const override { return 10; }
  void observe_rounds(Count rounds, Count first, Count second) override { notes->add(rounds, first, second); }
};

double cdf(double lowest, double width, double price) { return std::clamp((price - lowest) / width, 0.0, 1.0); }

double loss_of(double price, const Round& round, bool has_roles, Count ticks) {
  const auto reward = [&](double p) {
    const double first = cdf(round.first_lowest, round.width, p);
    const double second = cdf(round.second_lowest, round.width, p);
    return first * (1 - second) + (has_roles ? 0 : second * (1 - first));
  };
  const double best = (round.first_lowest + round.second_lowest + round.width) / 2;  // The reward falls on both sides.
  if (ticks == 0) return reward(best) - reward(price);
  const double below = std::floor(best * real(ticks));
  return std::max(reward(below / real(ticks)), reward((below + 1) / real(ticks))) - reward(price);
}

struct Agreement {
  Comparison losses;
  Comparison feedback;
};

template <class Spy>
Agreement play(const Product& product, const Definition& definition, Pace pace, double price, Count ticks) {
  Notes notes = {ticks > 0 ? std::floor(price * real(ticks)) / real(ticks) : price};
  const BrokerFactory<typename Spy::Feedback> spy = [&](const BrokerContext& /*context*/) {
    return std::make_unique<Spy>(price, &notes);
  };
  const double regret = product.play_once(spy, parse_setting(definition.spec), with_ticks(ticks), horizon, pace);

  Count played = 0;
  double loss = 0;
  std::array<std::vector<double>, 3> surprises;  // Of each bit, and their product. Each has the mean 0.
  for (const Sight& sight : notes.sights) {
    const Round round = definition.at(played, sight.features);
    played += sight.rounds;
    loss += real(sight.rounds) * loss_of(notes.posted, round, definition.spec.starts_with("roles"), ticks);
    surprises[0].push_back(sight.first - cdf(round.first_lowest, round.width, notes.posted));
    surprises[1].push_back(sight.second - cdf(round.second_lowest, round.width, notes.posted));
    surprises[2].push_back(surprises[0].back() * surprises[1].back());
  }
  Agreement result = {equal(Rational(played), Rational(horizon)) & equal(regret, loss, {1e-8}), not_applicable()};
  for (const auto& sample : surprises) result.feedback &= equal(sample_mean(sample), Approximation{0, 0});
  return result;
}

Grid<Agreement> plays_of(const Product& product, const std::vector<Definition>& definitions) {
  Grid<Definition> defined;
  for (const Definition& definition : definitions) {
    defined.labels.range += (defined.values.empty() ? "" : ", ") + definition.spec;
    defined.add(definition.spec, definition);
  }
  Grid<std::pair<double, Count>> prices = {{"the prices 0.37 and 0.56, the second also on ticks of 0.1"}};
  prices.add("p = 0.37", {0.37, 0});
  prices.add("p = 0.56", {0.56, 0});
  prices.add("p = 0.56 on ticks", {0.56, 10});
  return pairs_of(defined, prices, [&](const Definition& definition, const std::pair<double, Count>& at) {
    const Agreement full = play<ValuationWatcher>(product, definition, Pace::stepwise, at.first, at.second);
    const Agreement bits = play<BitWatcher>(product, definition, Pace::stepwise, at.first, at.second);
    const Agreement held = play<BitWatcher>(product, definition, Pace::fast_path, at.first, at.second);
    return Agreement{full.losses & bits.losses & held.losses, full.feedback & bits.feedback & held.feedback};
  });
}

}  // namespace

void check(Claim& claim, const Product& product, const std::vector<Definition>& definitions) {
  const auto plays = computed_grid(plays_of, product, definitions);
  claim.statement("losses-as-defined", R"(\text{the regret that simulate counts}=\sum_t(r_t^*-r_t(p)))")
      .note(
          "The engine plays a fixed price $p$ for 10,000 rounds: with full feedback, with 2 bits, and holding the "
          "price for many rounds at once. The chance $r_t$ of a trade comes from the setting's definition.")
      .for_all(plays, std::mem_fn(&Agreement::losses));
  claim.statement("feedback-as-defined", R"(\mathbb E\,X_t=\mathbb E\,Y_t=\mathbb E\,X_tY_t=0)")
      .note(
          "In those runs, $X_t$ is the first trader's bit less its chance by the definition, and $Y_t$ the second's. "
          "So each trader has the right law, and the two are uncorrelated.")
      .for_all(plays, std::mem_fn(&Agreement::feedback));
}

}  // namespace brokerage::as_played
