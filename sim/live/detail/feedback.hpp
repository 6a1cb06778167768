// A live broker's feedback, from what a user has typed. In its numbers, a bit is 0 or 1.
#pragma once

#include <brokerage/sim/live/detail/live_ledger.hpp>

namespace brokerage {

inline Valuations numbers_of(TwoBits bits) { return {bits.first ? 1.0 : 0.0, bits.second ? 1.0 : 0.0}; }

/// A valuation or an answer, whichever the broker takes. If `is_named`, the answer is whether that trader accepts.
double parse_feedback(const BrokerSpec& broker, std::string_view text, bool is_named);

/// The feedback, from the seller's and the buyer's valuation or from whether each accepts the price; and back. Throws
/// an InputError if the broker has no roles.
Valuations by_role(const LiveLedger& ledger, Valuations numbers);

/// As it is typed.
std::string feedback_text(const LiveLedger& ledger, Valuations feedback);

}  // namespace brokerage
