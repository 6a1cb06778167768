// A live broker's feedback, from what a user has typed or a file has kept.
#pragma once

#include <string>
#include <variant>

#include <brokerage/sim/live.hpp>

namespace brokerage {

using LiveFeedback = std::variant<Valuations, TwoBits>;

/// yes/no, y/n, true/false or 1/0, in any case.
bool parse_answer(std::string_view broker, std::string_view text);

/// Two valuations or two answers, whichever the broker takes.
LiveFeedback parse_feedback(const BrokerSpec& broker, std::string_view first, std::string_view second);

/// The feedback, from each one's valuation or from whether each accepts the price. Throws if the broker has no roles.
LiveFeedback by_role(const LiveBroker& broker, const LiveFeedback& of_seller_and_buyer);
LiveFeedback parse_named_feedback(const LiveBroker& broker, std::string_view seller, std::string_view buyer);

/// Whether the seller or the buyer accepts, in the words of parse_answer().
bool parse_acceptance(std::string_view broker, std::string_view text);

/// With a bit as 0 or 1, and back.
Valuations numbers_of(const LiveFeedback& feedback);
LiveFeedback feedback_for(const BrokerSpec& broker, Valuations numbers);

/// False if `round` names an earlier one that had this feedback. Throws unless it is absent or the round to come.
bool is_new_round(const LiveBroker& broker, const LiveFeedback& feedback, std::optional<Count> round);

void tell(LiveBroker& broker, const LiveFeedback& feedback);

/// A notice if a valuation lies between the ticks.
std::optional<std::string> off_tick_notice(const Units& units, const LiveFeedback& feedback);

}  // namespace brokerage
