#include <brokerage/theory/checks/drift/track_twin.hpp>
#include <brokerage/theory/drift_bounds.hpp>

namespace brokerage::drift {
namespace {

/// The sign of a bet that wins now, or 0. `sums` has the test's sum of x after each number of rounds.
int winning_sign(const std::vector<Count>& sums) {
  const Count played = std::ssize(sums) - 1;
  for (Count k = 0; Count{1} << k <= played; ++k) {
    for (Count i = 0, start = 0; start < played; start = ++i << 2 * k) {
      const Count lead = sums.back() - sums[start];
      if ((std::abs(lead) << (k + 1)) - (played - start) >= 2 * (1 + bit_length(k) + bit_length(i)) << 2 * k)
        return lead > 0 ? 1 : -1;
    }
  }
  return 0;
}

/// The interval [index, index + 1]/2^depth.
struct Node {
  Count depth;
  Count index;

  [[nodiscard]] double at(double share) const { return std::ldexp(real(index) + share, -static_cast<int>(depth)); }

  [[nodiscard]] Count distance_to(const Node& other) const {
    Count common = std::min(depth, other.depth);
    while (index >> (depth - common) != other.index >> (other.depth - common)) --common;
    return depth + other.depth - 2 * common;
  }
};

struct TrackTwin {
  const Creeping& market;
  TwoBitBroker& broker;
  RandomSource& random;
  TrackRuns& runs;
  Count round = 0;
  bool is_spoilt = false;

  [[nodiscard]] bool is_cheap(double price) const { return market.distance(0, round, price) <= 2 * market.epsilon(); }
  [[nodiscard]] double share() const { return real(market.length) / Creeping::horizon; }

  /// The answer, or 0 if the run ends first.
  int test(double price) {
    if (price == 0 || price == 1) return price == 0 ? -1 : 1;
    const bool cheap = is_cheap(price);
    const double mu = market.mu(round, price);
    int answer = 0;
    for (std::vector<Count> sums = {0}; answer == 0 && round < Creeping::horizon; answer = winning_sign(sums)) {
      if (cheap && sums.size() == 1) runs.cheap_tests.back() += share();
      runs.same_prices += equal(broker.post().value(), price, {0});
      const TwoBits bits = bits_with_mean(market.mu(round++, price), random);
      broker.observe(bits);
      sums.push_back(sums.back() + x_of(bits));
    }
    is_spoilt = is_spoilt || cheap || answer * mu < 0;
    return answer;
  }

  Node move_from(const Node& node) {
    const Count first = market.first_of(round);
    const double median = std::ldexp(market.low(first) + market.width / 2, static_cast<int>(runs.depth));
    const Node target = {runs.depth, static_cast<Count>(std::ceil(median)) - 1};
    runs.approaches += is_true(is_cheap(target.at(0)) && is_cheap(target.at(1)), "an end of the target is dear");
    runs.moves.back() += share();
    is_spoilt = false;
    const int answer = test(node.at(0.5));
    const Node next = test(node.at(answer > 0 ? 0 : 1)) == answer
                          ? Node{node.depth - 1, node.index / 2}
                          : Node{node.depth + 1, 2 * node.index + (answer > 0 ? 0 : 1)};
    if (!is_spoilt && market.first_of(round) == first)
      runs.approaches += equal(Rational(next.distance_to(target)), Rational(node.distance_to(target) - 1));
    return next;
  }
};

}  // namespace

TrackRuns play_track_beside_its_twin(const LentBroker& track, const Creeping& market, Count runs,
                                     RandomSource& random) {
  TrackRuns result = {target_depth(1 / Rational(market.width), Creeping::horizon)};
  for (Count run = 0; run < runs; ++run) {
    result.cheap_tests.push_back(0);
    result.moves.push_back(0);
    const auto broker = track.start<TwoBits>(Creeping::horizon, random);
    TrackTwin twin = {market, *broker, random, result};
    for (Node node = {0, 0}; twin.round < Creeping::horizon;) node = twin.move_from(node);
  }
  return result;
}

}  // namespace brokerage::drift
