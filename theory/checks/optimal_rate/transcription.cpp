#include <brokerage/theory/checks/optimal_rate/transcription.hpp>

namespace brokerage::optimal_rate {
namespace {

constexpr Count deepest_node = 4159;

class Twin {
 public:
  Twin(TwoBitBroker& broker, Count horizon, const BitSource& source)
      : broker_(&broker), left_(horizon), source_(&source) {}

  Transcript run() {
    for (std::vector<Node> path(1); left_ > 0;) {
      const Node node = transcript_.steps.emplace_back(path.back());
      const int first = test(node.middle());
      const Rational& end = first > 0 ? node.low : node.high;
      const int second = answer_at(end);
      if (first == 0 || second == 0) break;
      if (first == second) {
        path.pop_back();
      } else if (node.depth >= deepest_node) {
        path.push_back({node.low, node.high, node.depth + 1});
      } else {
        path.push_back({std::min(end, node.middle()), std::max(end, node.middle()), node.depth + 1});
      }
    }
    return std::move(transcript_);
  }

 private:
  /// The median lies within [0, 1], so neither end needs a test.
  int answer_at(const Rational& end) {
    if (end == 0) return -1;
    return end == 1 ? 1 : test(end);
  }

  int test(const Rational& price) {
    if (left_ == 0) return 0;
    PlayedTest& played =
        transcript_.tests.emplace_back(PlayedTest{price, std::ssize(transcript_.steps) - 1, above_, below_});
    Price compared = -1.0;
    for (Count r = 1, sum = 0; left_ > 0; ++r) {
      if (const Price posted = broker_->post(); !posted.same_as(compared))
        transcript_.same_prices += equal(rational_of(compared = posted), price);
      const TwoBits bits = (*source_)(std::ssize(transcript_.tests) - 1, price);
      broker_->observe(bits);
      --left_;
      sum += ones_in(bits) - 1;
      Count& hint = sum > 0 ? above_ : below_;
      for (Count k = 0; (Count{2} << k) < std::abs(sum); ++k) {  // A larger bet has less than 4 * 4^k.
        if ((Count{2} << k) * std::abs(sum) - r < (4 + std::abs(k - hint)) * (Count{1} << (2 * k))) continue;
        played.winner = hint = k;
        return played.answer = sum > 0 ? 1 : -1;
      }
    }
    return 0;
  }

  TwoBitBroker* broker_;
  Count left_;
  const BitSource* source_;
  Count above_ = 0;
  Count below_ = 0;
  Transcript transcript_;
};

}  // namespace

Transcript play_beside_the_real_broker(const CheckContext& context, Count horizon, const BitSource& source) {
  const auto coins = context.stream(0);
  const auto broker = context.contender("bracket").make({horizon, *coins});
  return Twin(*broker, horizon, source).run();
}

}  // namespace brokerage::optimal_rate
