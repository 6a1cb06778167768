// From what a user reports to the rounds of a ledger, and back. docs/live.md has the rules.
#pragma once

#include <brokerage/sim/live/detail/live_ledger.hpp>

namespace brokerage {

/// A round as it is reported.
struct ToldRound {
  Valuations feedback;
  std::optional<double> price = {};   ///< By default, the one that stands.
  std::vector<double> features = {};  ///< By default, those that the round to come has been priced for.
  double batch = 0;                   ///< Neighbours at one price are a batch, unless this differs.
  Count line = 0;                     ///< Of a file, for a message.
};

/// Rounds that are recorded together, or not at all.
struct LiveStep {
  std::vector<ToldRound> rounds;
  std::optional<Count> first = {};  ///< The number of the first.
  bool clip = false;                ///< As in the settings, for this step alone.
  std::string source = {};          ///< The file that they were read from, and what that gave rise to.
  Count skipped = 0;
  std::vector<std::string> notices = {};
};

/// The rounds for the ledger to take. There are none if the step names an earlier round, and is what was recorded from
/// there on. Throws an InputError for whatever cannot be recorded.
std::vector<LiveRound> new_rounds_of(LiveLedger& ledger, const LiveStep& step);

/// Of valuations that lie outside the range or between the ticks, among these rounds.
std::vector<std::string> notices_of(const LiveLedger& ledger, const LiveStep& step);

/// If the broker has ignored more than so many rounds.
std::optional<std::string> notice_of_ignored(const LiveLedger& ledger, Count before = 0);

/// Gives a new ledger its history. Rounds without a price are valuations, which meet the broker's own prices.
void take_history(LiveLedger& ledger, const LiveStep& history, const LiveLedger::Pause& pause = {});

/// The first round that an undo removes: that of the last step, or the round to come if it has been priced for its
/// features. It is absent if `named` is the round to come. Throws an InputError if it is another than `named`.
std::optional<Count> first_undone(const LiveLedger& ledger, std::optional<Count> named);

/// What an undo has removed.
struct Undone {
  std::vector<LiveRound> rounds;
  std::vector<double> features;  ///< Of a round that had no answers yet.
};

Undone undone_from(const LiveLedger& ledger, Count first);

}  // namespace brokerage
