#include <cstring>

#include <brokerage/sim/live/detail/feedback.hpp>
#include <brokerage/sim/live/detail/history.hpp>

namespace brokerage {
namespace {

/// Moves so many bytes from the front of the history, if it has them.
bool take_bytes(std::string_view& history, void* into, std::size_t size) {
  if (size == 0 || history.size() < size) return false;
  std::memcpy(into, history.data(), size);
  history.remove_prefix(size);
  return true;
}

std::optional<Valuations> take_feedback(std::string_view& history, bool is_full) {
  if (Valuations seen = {}; is_full && take_bytes(history, &seen, sizeof seen)) return seen;
  if (TwoBits bits = {}; !is_full && take_bytes(history, &bits, sizeof bits)) return numbers_of(bits);
  return std::nullopt;
}

}  // namespace

std::optional<double> play_again(LiveBroker& live, std::span<const double> features,
                                 std::optional<Valuations> feedback) {
  if (live.awaits_features()) {
    if (features.empty()) return std::nullopt;
    live.see(features);
  }
  const double price = live.post();
  if (feedback) tell(live, feedback_for(live.broker(), *feedback));
  return price;
}

std::string packed_history(const LiveBroker& live) {
  std::string bytes;
  const auto append = [&](auto value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); };
  for (Count round = 1;; ++round) {
    for (const double feature : live.features_of(round)) append(feature);
    if (round == live.round()) return bytes;
    std::visit(append, feedback_for(live.broker(), live.feedback_of(round)));
  }
}

void play_packed_history(LiveBroker& live, std::string_view history, const std::function<void()>& heed) {
  std::vector<double> features(live.settings().features.size());
  for (bool more = !history.empty(); more;) {
    if (heed && live.round() % 16 == 0) heed();
    if (!take_bytes(history, features.data(), features.size() * sizeof(double))) features.clear();
    const auto feedback = take_feedback(history, live.broker().has_full_feedback());
    play_again(live, features, feedback);
    more = feedback && !history.empty();
  }
}

}  // namespace brokerage
