#include <fmt/format.h>

#include <brokerage/sim/live/detail/features.hpp>
#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

double parse_valuation(const BrokerSpec& broker, std::string_view text) {
  if (const auto number = typed_number(text)) return *number;
  throw InputError(fmt::format("broker {} takes the two valuations, and {} is none; give a number such as 174.5",
                               quote(broker.name), quote(text)));
}

bool parse_yes_or_no(std::string_view broker, std::string_view text, std::string_view question) {
  const std::string word = lower_case(trim(text));
  if (word == "yes" || word == "y" || word == "true" || word == "1") return true;
  if (word == "no" || word == "n" || word == "false" || word == "0") return false;
  throw InputError(
      fmt::format("broker {} takes two answers, whether {}, and {} is none; give yes/no, y/n, true/false or 1/0",
                  quote(broker), question, quote(text)));
}

std::string feedback_text(const LiveFeedback& feedback, TradeRule rule) {
  if (const auto* bits = std::get_if<TwoBits>(&feedback)) {
    const auto word = [](bool answer) { return answer ? "yes" : "no"; };
    if (rule == TradeRule::either_way) return fmt::format("{} {}", word(bits->first), word(bits->second));
    const auto [seller, buyer] = with_buyer_reversed(*bits);
    return fmt::format("--seller {} --buyer {}", word(seller), word(buyer));
  }
  return fmt::format("{} {}", numbers_of(feedback).first + 0.0, numbers_of(feedback).second + 0.0);
}

}  // namespace

bool parse_answer(std::string_view broker, std::string_view text) {
  return parse_yes_or_no(broker, text, "each valuation is at most the price");
}

bool parse_acceptance(std::string_view broker, std::string_view text) {
  return parse_yes_or_no(broker, text, "the seller and the buyer accept the price");
}

LiveFeedback parse_feedback(const BrokerSpec& broker, std::string_view first, std::string_view second) {
  if (broker.has_full_feedback()) return Valuations{parse_valuation(broker, first), parse_valuation(broker, second)};
  return TwoBits{parse_answer(broker.name, first), parse_answer(broker.name, second)};
}

LiveFeedback by_role(const LiveBroker& broker, const LiveFeedback& of_seller_and_buyer) {
  if (broker.settings().rule != TradeRule::fixed_roles) {
    throw InputError(
        fmt::format("broker {} was started without --roles, so either trader may sell; give the feedback "
                    "without --seller and --buyer",
                    quote(broker.broker().name)));
  }
  const auto* accept = std::get_if<TwoBits>(&of_seller_and_buyer);
  return accept != nullptr ? with_buyer_reversed(*accept) : of_seller_and_buyer;
}

LiveFeedback parse_named_feedback(const LiveBroker& broker, std::string_view seller, std::string_view buyer) {
  const BrokerSpec& spec = broker.broker();
  if (spec.has_full_feedback()) return by_role(broker, parse_feedback(spec, seller, buyer));
  return by_role(broker, TwoBits{parse_acceptance(spec.name, seller), parse_acceptance(spec.name, buyer)});
}

Valuations numbers_of(const LiveFeedback& feedback) {
  return std::visit(
      [](auto two) {
        return Valuations{static_cast<double>(two.first), static_cast<double>(two.second)};
      },
      feedback);
}

LiveFeedback feedback_for(const BrokerSpec& broker, Valuations numbers) {
  if (broker.has_full_feedback()) return numbers;
  return TwoBits{numbers.first != 0, numbers.second != 0};
}

bool is_new_round(const LiveBroker& broker, const LiveFeedback& feedback, std::optional<Count> round) {
  if (!round || *round == broker.round()) return true;
  if (*round > broker.round())
    throw InputError(fmt::format("--round is {}, but the round to come is {}", *round, broker.round()));
  const TradeRule rule = broker.settings().rule;
  const std::string recorded = feedback_text(feedback_for(broker.broker(), broker.feedback_of(*round)), rule);
  if (recorded == feedback_text(feedback, rule)) return false;
  throw InputError(fmt::format("round {} has the feedback {} already, and not {}; the round to come is {}", *round,
                               recorded, feedback_text(feedback, rule), broker.round()));
}

void tell(LiveBroker& broker, const LiveFeedback& feedback) {
  std::visit([&](auto two) { broker.observe(two); }, feedback);
}

std::optional<std::string> off_tick_notice(const Units& units, const LiveFeedback& feedback) {
  const auto* seen = std::get_if<Valuations>(&feedback);
  if (seen == nullptr || units.ticks() == nullptr) return std::nullopt;
  for (const double value : {seen->first, seen->second}) {
    if (units.ticks()->tick_of(value)) continue;
    return fmt::format("the valuation {} is not on a tick of {}, so rounding a price down can lose a trade", value,
                       to_double(units.ticks()->step()));
  }
  return std::nullopt;
}

}  // namespace brokerage
