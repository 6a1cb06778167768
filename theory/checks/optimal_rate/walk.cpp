// The walk of `bracket`, held to its definition before any check plays the broker.
#include <brokerage/theory/checks/optimal_rate/parts.hpp>
#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage::optimal_rate {
namespace {

/// Gives the walk these answers, 1 for "too high", for as long as it tests the prices that the definition does.
Comparison follows_the_definition(const Counts& answers) {
  BracketWalk walk;
  Comparison same = not_applicable();
  auto next = answers.begin();
  const auto too_high = [&](const Rational& price) {
    if (price == 1) return true;
    if (price == 0 || next == answers.end()) return false;
    same &= equal(rational_of(walk.price()), price);
    if (same.verdict == Verdict::holds) walk.answer(*next == 1 ? 1 : -1);
    return *next++ == 1;
  };
  std::vector<std::pair<Rational, Rational>> path = {{0, 1}};
  while (next != answers.end() && same.verdict != Verdict::refuted) {
    const auto [low, high] = path.back();
    const Rational middle = (low + high) / 2;
    const bool downwards = too_high(middle);
    if (too_high(downwards ? low : high) == downwards) {
      path.pop_back();
    } else {
      path.emplace_back(downwards ? low : middle, downwards ? middle : high);
    }
  }
  return same;
}

}  // namespace

void check_walk(Claim& claim) {
  Grid<Counts> sequences = {{"every sequence of ten answers"}};
  for_each_sequence(10, 2, [&](const Counts& answers) {
    std::string label = "the answers";
    for (const Count answer : answers) label += answer == 1 ? " high" : " low";
    sequences.add(label, answers);
  });
  claim
      .statement("walk-follows-the-definition",
                 R"(\text{the price that the real walk tests}=\text{the price that the definition tests})")
      .note("A move tests the midpoint, and then the end that the answer points to, unless that end is 0 or 1.")
      .for_all(sequences, follows_the_definition);
}

}  // namespace brokerage::optimal_rate
