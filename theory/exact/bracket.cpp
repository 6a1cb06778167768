#include <deque>
#include <map>
#include <optional>

#include <Eigen/Core>

#include <brokerage/theory/exact/bracket.hpp>
#include <brokerage/theory/exact/effort.hpp>
#include <brokerage/theory/messages/progress.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage {
namespace {

constexpr double negligible_start = 1e-12;

/// The states in which a test can start, found as the rounds go by.
class TestStarts {
 public:
  TestStarts(Market market, Count horizon) : market_(std::move(market)), horizon_(horizon) {
    state_of({}, {}).arrivals[0] = 1;
  }

  /// The regret of the tests that start after `played` rounds. Call it for 0, 1, 2, ... in turn.
  Approximation play(Count played) {
    stop_if_asked();
    const Count left = horizon_ - played;
    Approximation regret;
    const std::size_t known = states_.size();  // The loop adds states, which would invalidate an iterator.
    for (std::size_t i = 0; i < known; ++i) {
      State& state = states_[i];
      const double mass = state.arrivals[played];
      if (mass < negligible_start) {
        regret.error += mass * static_cast<double>(left);
        continue;
      }
      if (!state.test) state.test = test_of(state);
      Test& test = *state.test;
      double cut_off = mass * test.law->dropped;
      for (std::size_t j = 0; j < test.next.size(); ++j) cut_off += hand_on(state, test, j, played);
      regret += {mass * test.loss * test.law->mean_length_within(left), cut_off * static_cast<double>(left)};
    }
    return regret;
  }

 private:
  struct State;

  struct Test {
    double loss;
    const TestLaw* law;
    std::vector<std::pair<double, State*>> next = {};  ///< For each ending, its chance and where it leads.
  };

  struct State {
    BracketWalk walk;
    BracketRule rule;
    Eigen::ArrayXd arrivals;        ///< By the number of rounds played.
    std::optional<Test> test = {};  ///< Worked out when one first starts here.
  };

  State& state_of(const BracketWalk& walk, const BracketRule& rule) {
    State*& state = index_[{walk, rule.hint_above, rule.hint_below}];
    if (state == nullptr) state = &states_.emplace_back(State{walk, rule, Eigen::ArrayXd::Zero(horizon_)});
    return *state;
  }

  Test test_of(const State& state) {
    const Quote quote = market_.quote(state.walk.price());
    const auto [entry, is_new] = laws_.try_emplace({quote.cdf, state.rule.hint_above, state.rule.hint_below});
    if (is_new) entry->second = bracket_test_law(state.rule, quote.cdf, horizon_);
    Test test = {quote.loss, &entry->second};
    for (const auto& ending : test.law->endings) test.next.emplace_back(ending.lengths.total(), nullptr);
    return test;
  }

  /// Lets the test end in one way. Returns the chance that is cut off instead.
  double hand_on(const State& state, Test& test, std::size_t way, Count played) {
    const auto& [answer, winner, after, lengths] = test.law->endings[way];
    auto& [chance, next] = test.next[way];
    const double mass = state.arrivals[played];
    const Count first = played + lengths.first;
    if (first >= horizon_) return 0;
    if (const double handed_on = mass * chance; handed_on < negligible_start) return handed_on;
    if (next == nullptr) {
      BracketWalk walk = state.walk;
      walk.answer(answer);
      next = &state_of(walk, after);
    }
    const Count size = std::min<Count>(horizon_ - first, std::ssize(lengths.values));
    next->arrivals.segment(first, size) += mass * Eigen::Map<const Eigen::ArrayXd>(lengths.values.data(), size);
    return 0;
  }

  Market market_;
  Count horizon_;
  std::deque<State> states_;
  std::map<std::tuple<BracketWalk, Count, Count>, State*> index_;
  std::map<std::tuple<double, Count, Count>, TestLaw> laws_;
};

}  // namespace

// The lead moves by at most 1, so a test that ends in round r does so just past the border.
TestLaw bracket_test_law(const BracketRule& rule, double cdf, Count rounds) {
  const EpochLaw epoch = epoch_law([&](Count sign, Count r) { return rule.border(sign, r); }, cdf, rounds);
  TestLaw law = {{}, epoch.mean_length, epoch.dropped};
  for (const int answer : {1, -1}) {
    const Masses& exits = answer > 0 ? epoch.down : epoch.up;
    std::map<Count, TestLaw::Ending> by_winner;
    for (Count r = exits.first; r < exits.end(); ++r) {
      const double chance = exits.values[r - exits.first];
      if (chance == 0) continue;
      const Count lead = answer * (rule.border(answer, r) + 1);
      const Count winner = rule.least_winner(lead, r).value();
      BracketRule after = rule;
      after.concludes(lead, r);
      Masses& lengths =
          by_winner.try_emplace(winner, TestLaw::Ending{answer, winner, after, {r}}).first->second.lengths;
      lengths.values.resize(r - lengths.first);
      lengths.values.push_back(chance);
    }
    for (auto& [winner, ending] : by_winner) law.endings.push_back(std::move(ending));
  }
  return law;
}

Approximation bracket_exact_regret(const Market& market, Count horizon) {
  require_affordable(effort::bracket_seconds(horizon), "bracket", market.name(), horizon);
  ProgressScope::expect(static_cast<double>(horizon));
  TestStarts starts(market, horizon);
  Approximation regret;
  for (Count played = 0; played < horizon; ++played) {
    regret += starts.play(played);
    ProgressScope::did(1);
  }
  return regret += {0, 1e-12 * regret.value};
}

}  // namespace brokerage
