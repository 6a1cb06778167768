// Theorem 3: where the bits come from. Tuned for T = 2, the real broker can move after three rounds, so four rounds
// show two epochs.
#include <map>

#include <brokerage/theory/checks/theorem_3/parts.hpp>

namespace brokerage::theorem_3 {
namespace {

constexpr Count coupled_rounds = 4;

Rational chance_of_bit(Count bit, const Rational& cdf) { return bit == 1 ? cdf : 1 - cdf; }

/// The price that the broker posts after some bits, and their chance under fresh valuations.
struct History {
  Rational price;
  Rational chance = 1;

  History(const CheckContext& context, const Distribution& law, const Counts& bits) {
    const auto coins = context.stream(0);
    const auto broker = context.contender("mbs").make({2, *coins});
    price = rational_of(broker->post());
    for (std::size_t i = 0; i < bits.size(); i += 2) {
      chance *= chance_of_bit(bits[i], law.cdf(price)) * chance_of_bit(bits[i + 1], law.cdf(price));
      broker->observe({bits[i] == 1, bits[i + 1] == 1});
      price = rational_of(broker->post());
    }
  }
};

/// Fills a stack of bits for each price in every way, and compares the law of what the broker then reads with that of
/// fresh bits. Each visit to a price moves `advance` places down its stack.
Comparison stacks_give_fresh_bits(const CheckContext& context, const Distribution& law, Count advance) {
  const std::map<Rational, Count> tops = {{half, 0}, {fraction(1, 4), 8}, {fraction(3, 4), 10}};
  std::vector<Rational> cdfs(12, law.cdf(half));
  for (const auto& [price, top] : tops) cdfs[top] = cdfs[top + 1] = law.cdf(price);
  const auto coins = context.stream(0);
  std::map<Counts, Rational> read_with_chance;
  Comparison worst = not_applicable();
  for_each_sequence(std::ssize(cdfs), 2, [&](const Counts& stacks) {
    const auto broker = context.contender("mbs").make({2, *coins});
    auto next = tops;
    Counts read;
    for (Count t = 1; t <= coupled_rounds; ++t) {
      const auto stack = next.find(rational_of(broker->post()));
      if (stack == next.end() || stack->second + 2 > std::ssize(stacks)) {
        worst = is_true(false, "the broker posts a price that Algorithm 2 cannot have reached");
        return;
      }
      read.insert(read.end(), {stacks[stack->second], stacks[stack->second + 1]});
      broker->observe({read.end()[-2] == 1, read.back() == 1});
      stack->second += advance;
    }
    Rational chance = 1;
    for (std::size_t i = 0; i < stacks.size(); ++i) chance *= chance_of_bit(stacks[i], cdfs[i]);
    read_with_chance[read] += chance;
  });
  for (const auto& [read, chance] : read_with_chance) worst += equal(chance, History(context, law, read).chance);
  return worst;
}

/// The mean of G(m) - G(P) in the last round, over the earlier bits and the round's valuations, against the mean of the
/// frozen loss. A broker that peeks posts the first of those valuations.
Comparison price_may_be_frozen(const CheckContext& context, const Market& market, bool peeks) {
  const Distribution& law = market.distribution();
  const Rational best = reward_by_pairs(market, median_of(market));
  Rational traded = 0;
  Rational frozen = 0;
  for_each_sequence(2 * (coupled_rounds - 1), 2, [&](const Counts& bits) {
    const History past(context, law, bits);
    traded += past.chance * pair_probability(law.mixture(), past.price, [&](const Rational& v, const Rational& w) {
                return trades(peeks ? v : past.price, v, w);
              });
    // F(V) is uniform, so the frozen loss of the price V has the mean 1/6.
    frozen += past.chance * (peeks ? fraction(1, 6) : 2 * square(half - law.cdf(past.price)));
  });
  return equal(best - traded, frozen);
}

}  // namespace

void check_coupling(Claim& claim, const CheckContext& context) {
  auto some_markets = markets({"uniform", "tilt:0.3", "uniform:0.2,0.9"});
  some_markets.labels.range += "; four rounds of the real broker, tuned for T = 2";

  claim
      .step("one-stack-for-each-price",
            R"(V_{2t-1}:=V_{P_t,N_t(P_t)+1},\ V_{2t}:=V_{P_t,N_t(P_t)+2}\text{ leaves the law of the bits as it is})")
      .note("Over every way to fill the stacks.")
      .for_all(some_markets,
               [&](const Market& market) { return stacks_give_fresh_bits(context, market.distribution(), 2); });
  claim
      .control(
          "stack-read-twice",
          R"(V_{2t-1}:=V_{P_t,N+1},\ V_{2t}:=V_{P_t,N+2}\text{ leaves the law of the bits as it is, if }N\text{ counts the rounds at }P_t\text{, not the bits})")
      .for_all(some_markets,
               [&](const Market& market) { return stacks_give_fresh_bits(context, market.distribution(), 1); });

  claim
      .step(
          "condition-on-the-history",
          R"(\spadesuit\quad\mathbb E[G_t(m)-G_t(P_t)]=\mathbb E\Big[\big[\mathbb E[G_t(m)-G_t(p)]\big]_{p=P_t}\Big])")
      .note(
          "Left: the trades themselves, over every history and pair of valuations. Right: by Lemma 1 at each history's "
          "price.")
      .for_all(some_markets, [&](const Market& market) { return price_may_be_frozen(context, market, false); });
  claim
      .control(
          "price-that-peeks",
          R"(\mathbb E[G_t(m)-G_t(P_t)]=\mathbb E\Big[\big[\mathbb E[G_t(m)-G_t(p)]\big]_{p=P_t}\Big]\text{ for }P_t=V_{2t-1},\text{ which the past does not fix})")
      .for_all(some_markets, [&](const Market& market) { return price_may_be_frozen(context, market, true); });
}

}  // namespace brokerage::theorem_3
