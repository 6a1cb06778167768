#include <fmt/format.h>

#include <brokerage/sim/input/written_number.hpp>
#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {

double parse_feedback(const BrokerSpec& broker, std::string_view text, bool is_named) {
  if (broker.has_full_feedback()) {
    if (const auto number = typed_number(text)) return *number;
    throw InputError(fmt::format("broker {} takes the two valuations, and {} is none; give a number such as 174.5",
                                 quote(broker.name), quote(text)));
  }
  if (const auto answer = read_answer(trim(text))) return *answer ? 1 : 0;
  throw InputError(fmt::format(
      "broker {} takes two answers, whether {}, and {} is none; give yes/no, y/n, true/false or 1/0",
      quote(broker.name),
      is_named ? "the seller and the buyer accept the price" : "each valuation is at most the price", quote(text)));
}

Valuations by_role(const LiveLedger& ledger, Valuations numbers) {
  if (ledger.terms().rule != TradeRule::fixed_roles) {
    throw InputError(
        fmt::format("broker {} was started without --roles, so either trader may sell; give the feedback "
                    "without --seller and --buyer",
                    quote(ledger.broker().name)));
  }
  if (ledger.broker().has_full_feedback()) return numbers;
  return numbers_of(with_buyer_reversed({numbers.first != 0, numbers.second != 0}));
}

std::string feedback_text(const LiveLedger& ledger, Valuations feedback) {
  if (ledger.broker().has_full_feedback()) return fmt::format("{} {}", feedback.first + 0.0, feedback.second + 0.0);
  const auto word = [](double answer) { return answer != 0 ? "yes" : "no"; };
  if (ledger.terms().rule == TradeRule::either_way)
    return fmt::format("{} {}", word(feedback.first), word(feedback.second));
  const auto [seller, buyer] = by_role(ledger, feedback);
  return fmt::format("--seller {} --buyer {}", word(seller), word(buyer));
}

}  // namespace brokerage
