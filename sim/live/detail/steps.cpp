#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/sim/live/detail/steps.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

bool lies_within(const Units& units, double value) {
  return units.low() <= units.snapped(value) && units.snapped(value) <= units.high();
}

/// An error names the line of the round, if it has one.
template <class Check>
void at_line_in(const LiveStep& step, const ToldRound& told, const Check& check) {
  try {
    check();
  } catch (const InputError& error) {
    if (told.line == 0) throw;
    throw InputError(fmt::format("{}: line {}: {}", printable(step.source), told.line, error.what()));
  }
}

void require_valuations(const LiveLedger& ledger, Valuations seen, bool clip) {
  const Units& units = ledger.terms().units;
  for (const double value : {seen.first, seen.second}) {
    if (lies_within(units, value) || (std::isfinite(value) && (clip || ledger.settings().clip))) continue;
    throw InputError(fmt::format("the valuation {} lies outside the range {} to {}{}", value, units.low(), units.high(),
                                 std::isfinite(value) ? "; if it is right, --clip accepts it" : ""));
  }
}

double valid_price(const Units& units, double price) {
  if (!lies_within(units, price))
    throw InputError(fmt::format("the price {} lies outside the range {} to {}", price, units.low(), units.high()));
  if (units.ticks() != nullptr && !units.ticks()->tick_of(price))
    throw InputError(fmt::format("the price {} is not on a tick of {}", price, to_double(units.ticks()->step())));
  return units.snapped(price);
}

void require_room(const LiveLedger& ledger, Count rounds) {
  const Count left = ledger.horizon() - ledger.round() + 1;
  if (rounds <= left) return;
  throw InputError(
      fmt::format("the horizon of {} {}", counted(ledger.horizon(), "round"),
                  left == 0 ? "is reached" : fmt::format("leaves room for {}, and not for {}", left, rounds)));
}

LiveRound valid_round(LiveLedger& ledger, const ToldRound& told, bool clip) {
  if (ledger.broker().has_full_feedback()) require_valuations(ledger, told.feedback, clip);
  if (!told.features.empty() && !told.price)
    throw InputError("features go with the price that the traders saw; give it with --price");
  if (ledger.terms().features > 0 && told.features.empty()) {
    const double standing = ledger.price();  // Which needs the features.
    const auto seen = ledger.features_of(ledger.round());
    return {told.price ? valid_price(ledger.terms().units, *told.price) : standing,
            told.feedback,
            {seen.begin(), seen.end()}};
  }
  if (!told.features.empty()) static_cast<void>(ledger.shares_of(told.features));
  return {told.price ? valid_price(ledger.terms().units, *told.price) : ledger.price(), told.feedback, told.features};
}

void require_as_recorded(const LiveLedger& ledger, const ToldRound& told, Count round) {
  const LiveRound recorded = ledger.at(round);
  const auto require_same = [&](const char* what, const std::string& old, const std::string& given) {
    if (old == given) return;
    throw InputError(fmt::format("round {} has the {} {} already, and not {}; the round to come is {}", round, what,
                                 old, given, ledger.round()));
  };
  require_same("feedback", feedback_text(ledger, recorded.feedback), feedback_text(ledger, told.feedback));
  if (told.price)
    require_same("price", fmt::format("{}", recorded.price + 0.0),
                 fmt::format("{}", ledger.terms().units.snapped(*told.price) + 0.0));
  if (!told.features.empty()) {
    const auto& features = ledger.settings().features;
    require_same("features", features_text(features, recorded.features), features_text(features, told.features));
  }
}

void require_a_retry(const LiveLedger& ledger, const LiveStep& step, Count first) {
  if (first > ledger.round())
    throw InputError(fmt::format("--round is {}, but the round to come is {}", first, ledger.round()));
  if (first + std::ssize(step.rounds) > ledger.round()) {
    throw InputError(
        fmt::format("--round is {}, but only {} of these {} can have been recorded; the round to come is {}", first,
                    ledger.round() - first, counted(std::ssize(step.rounds), "round"), ledger.round()));
  }
  for (const ToldRound& told : step.rounds) at_line_in(step, told, [&] { require_as_recorded(ledger, told, first++); });
}

}  // namespace

std::vector<LiveRound> new_rounds_of(LiveLedger& ledger, const LiveStep& step) {
  if (step.first && *step.first != ledger.round()) {
    require_a_retry(ledger, step, *step.first);
    return {};
  }
  require_room(ledger, std::ssize(step.rounds));
  std::vector<LiveRound> rounds;
  for (const ToldRound& told : step.rounds)
    at_line_in(step, told, [&] { rounds.push_back(valid_round(ledger, told, step.clip)); });
  if (!ledger.awaits_features()) ledger.see(rounds.front().features);  // Refuses other ones than it was priced for.
  if (ledger.awaits_features() || rounds.front().price != ledger.price()) rounds.front().marks = LiveRound::given_price;
  for (std::size_t i = 1; i < rounds.size(); ++i) {
    const bool is_same_batch = rounds[i].features.empty() && rounds[i].price == rounds[i - 1].price &&
                               step.rounds[i].batch == step.rounds[i - 1].batch;
    rounds[i].marks =
        LiveRound::same_step | (is_same_batch ? rounds[i - 1].marks | LiveRound::same_batch : +LiveRound::given_price);
  }
  return rounds;
}

std::vector<std::string> notices_of(const LiveLedger& ledger, const LiveStep& step) {
  if (!ledger.broker().has_full_feedback()) return {};
  const Units& units = ledger.terms().units;
  std::optional<double> outside;
  std::optional<double> between;
  for (const ToldRound& told : step.rounds) {
    for (const double value : {told.feedback.first, told.feedback.second}) {
      if (!lies_within(units, value)) {
        outside = outside.value_or(value);
      } else if (units.ticks() != nullptr && !units.ticks()->tick_of(value)) {
        between = between.value_or(value);
      }
    }
  }
  std::vector<std::string> notices;
  if (outside)
    notices.push_back(
        fmt::format("the valuation {} lies outside the range, so the broker saw the nearer end", *outside));
  if (between) {
    notices.push_back(fmt::format("the valuation {} is not on a tick of {}, so rounding a price down can lose a trade",
                                  *between, to_double(units.ticks()->step())));
  }
  return notices;
}

std::optional<std::string> notice_of_ignored(const LiveLedger& ledger, Count before) {
  if (ledger.ignored() <= before) return std::nullopt;
  return fmt::format(
      "broker {} had to ignore {}, for it learns only at the price that it would post; {} learns from all",
      quote(ledger.broker().name), counted(ledger.ignored() - before, "round"), default_broker(false));
}

void take_history(LiveLedger& ledger, const LiveStep& history, const LiveLedger::Pause& pause) {
  if (history.rounds.front().price) {
    std::vector<LiveRound> rounds = new_rounds_of(ledger, history);
    for (LiveRound& round : rounds) round.marks |= LiveRound::history | LiveRound::given_price;
    return ledger.take(rounds, pause);
  }
  require_room(ledger, std::ssize(history.rounds));
  const TradingTerms& terms = ledger.terms();
  for (const ToldRound& told : history.rounds) {
    if (pause) pause();
    at_line_in(history, told, [&] {
      require_valuations(ledger, told.feedback, history.clip);
      ledger.see(told.features);
    });
    LiveRound round = {ledger.price(), told.feedback, told.features, LiveRound::history};
    if (!ledger.broker().has_full_feedback()) {
      const auto [first, second] = told.feedback;
      round.feedback =
          numbers_of(bits_under(terms.rule, round.price, terms.units.snapped(first), terms.units.snapped(second)));
    }
    ledger.take({&round, 1});
  }
}

std::optional<Count> first_undone(const LiveLedger& ledger, std::optional<Count> named) {
  Count first = ledger.round();
  if (named == first) return std::nullopt;
  if (ledger.features_of(first).empty()) {
    if (first == 1 || ledger.at(first - 1).has(LiveRound::history))
      throw InputError(first == 1 ? "there is no step to undo" : "there is no step to undo, and the history stays");
    for (--first; first > 1 && ledger.at(first).has(LiveRound::same_step);) --first;
  }
  if (named && *named != first) {
    throw InputError(fmt::format(
        "--round is {}, but {} round {}", *named,
        first == ledger.round() ? "the last thing recorded is the price of" : "the last step begins at", first));
  }
  return first;
}

Undone undone_from(const LiveLedger& ledger, Count first) {
  const auto open = ledger.features_of(ledger.round());
  Undone undone = {{}, {open.begin(), open.end()}};
  for (Count round = first; round < ledger.round(); ++round) undone.rounds.push_back(ledger.at(round));
  return undone;
}

}  // namespace brokerage
