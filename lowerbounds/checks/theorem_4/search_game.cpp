// Theorem 4: the value of the search game.
#include <map>
#include <numeric>

#include <brokerage/lowerbounds/checks/theorem_4/parts.hpp>
#include <brokerage/lowerbounds/randomized_search.hpp>
#include <brokerage/lowerbounds/reduction.hpp>

namespace brokerage::theorem_4 {
namespace {

/// Plays the tree against a hider, and counts the misses: -1 if its answers leave no cell.
Count misses_of(const SearchTree& tree, Hider&& hider) {
  auto low = tree.begin();
  auto high = tree.end();
  for (Count misses = 0; low != high; ++misses) {
    const auto guess = std::min_element(low, high);
    const Answer answer = hider.answer(guess - tree.begin() + 1);
    if (answer == Answer::hit) return misses;
    if (answer == Answer::too_low) low = guess + 1;
    if (answer == Answer::too_high) high = guess;
  }
  return -1;
}

/// Every search tree on this many cells.
std::vector<SearchTree> all_trees(Count cells) {
  if (cells == 0) return {{}};
  std::vector<SearchTree> trees;
  for (Count root = 0; root < cells; ++root) {
    const auto rights = all_trees(cells - 1 - root);
    for (const auto& left : all_trees(root)) {
      for (const auto& right : rights) {
        SearchTree& tree = trees.emplace_back(left);
        tree.push_back(-1);
        tree.insert(tree.end(), right.begin(), right.end());
        for (Count& misses : tree) ++misses;
      }
    }
  }
  return trees;
}

Rational mean_misses(const SearchTree& tree, const std::vector<Rational>& prior) {
  Rational mean = 0;
  for (std::size_t k = 0; k < prior.size(); ++k) mean += prior[k] * misses_of(tree, HiddenCell(k + 1));
  return mean;
}

/// The invariant after these guesses and after every continuation up to n - 1 guesses. Against an adversary without
/// coins, a deterministic strategy is just a sequence of guesses.
Comparison invariant_from(const HalvingAdversary& adversary, std::vector<std::pair<Count, Answer>>& history, Count n) {
  const Count t = std::ssize(history);
  Comparison worst = at_most(power_of_two(n - t) - 1, Rational(adversary.size()));
  for (BigInt k = adversary.low(); k <= adversary.high(); ++k) {
    for (const auto& [guess, answer] : history) {
      if (answer == Answer::hit || HiddenCell(k).answer(guess) != answer)
        return is_true(false, "a cell of the segment answers otherwise");
    }
  }
  for (Count guess = 1; t < n - 1 && guess <= Count{1} << n; ++guess) {
    HalvingAdversary next = adversary;
    history.emplace_back(guess, next.answer(guess));
    worst += invariant_from(next, history, n);
    history.pop_back();
  }
  return worst;
}

}  // namespace

void check_adversary(Claim& claim) {
  claim
      .step("invariant",
            R"(|S_t|\ge2^{n-t}-1,\text{ and all cells of }S_t\text{ give the same misses up to time }t\le n-1)")
      .note("Against every deterministic strategy.")
      .for_all(integers("n", 1, 4), [](Count n) {
        std::vector<std::pair<Count, Answer>> history;
        return invariant_from(HalvingAdversary(BigInt(1) << n), history, n);
      });

  claim.step("induction-step", R"(|S_t|\ge2^{n-t}-1\implies|S_{t+1}|\ge\frac{2^{n-t}-2}2=2^{n-(t+1)}-1)")
      .for_all(integers("|S|", 2, 130), integers("guess", 0, 131), [](Count size, Count guess) {
        HalvingAdversary adversary(size);
        adversary.answer(guess);
        return at_most(power_of_two(depth_of(size + 1) - 1) - 1, Rational(adversary.size()));
      });

  claim.step("deterministic-value", R"(\text{a deterministic player can be made to miss }n\text{ times, and no more})")
      .note(
          "The paper needs $n-1$. Minimax over segments finds $n$, and the halving adversary gets it from the balanced "
          "tree.")
      .for_all(integers("n", 1, 7), [](Count n) {
        const Count cells = Count{1} << n;
        const SearchTree balanced = best_reply(std::vector<Rational>(cells, 1)).first;
        return equal(Rational(deterministic_misses(cells)), Rational(misses_of(balanced, HalvingAdversary(cells)))) &
               equal(Rational(deterministic_misses(cells)), Rational(n));
      });

  const auto constants = integers("M", 16, 300);
  claim.step("floor-of-the-logarithm", R"(\frac{n-1}2\ge\frac{\log_2M}2-1)").for_all(constants, [](Count m) {
    return at_most(binary_log(Interval(m)) / 2 - 1, enclose(fraction(depth_of(m) - 1, 2)));
  });
  const auto quarter = [](Count m) { return at_most(Rational(m), power(m, 2) / 16); };
  claim.step("a-quarter", R"(M^2/16\ge M)")
      .note(R"(That is $\frac{\log_2M}2-1\ge\frac{\log_2M}4$, an equality at $M=16$.)")
      .for_all(constants, quarter);
  claim.control("a-quarter-too-early", R"(M^2/16\ge M\text{ from }M=15)").for_all(integers("M", 15, 20), quarter);
  claim.step("change-of-base", R"(\frac{\log_2M}4=\frac{\ln M}{4\ln2})").for_all(constants, [](Count m) {
    return equal(std::log2(m) / 4, std::log(m) / (4 * std::log(2)), {1e-14});
  });
}

void check_randomised_game(Claim& claim) {
  std::map<Count, SearchSolution> known;
  const auto solved = [&](Count cells) -> const SearchSolution& {
    if (!known.contains(cells)) known[cells] = solve_search_game(cells);
    return known[cells];
  };
  auto sizes = integers("cells", 1, 33);
  for (const Count cells : {48, 63, 64}) sizes.add(fmt::format("cells = {}", cells), cells);
  sizes.labels.range += ", 48, 63, 64";

  claim
      .step("deterministic-without-loss",
            R"(\text{the misses that can be forced on every player, randomised too}\ge n-1)")
      .wrong(
          "The game has no chance moves, but the hidden cell is fixed before the player's coins fall, so randomising "
          "helps.")
      .for_all(integers("n", 4, 6), [&](Count n) { return at_most(Rational(n - 1), solved(Count{1} << n).misses); });

  claim.repair("player-certificate", R"(\text{a mix of trees misses at most }v\text{ times against every cell})")
      .note("Here $v$ is the value of the game. Each tree is played against each cell.")
      .for_all(sizes, [&](Count cells) {
        const SearchSolution& solution = solved(cells);
        Comparison worst = not_applicable();
        for (Count k = 1; k <= cells; ++k) {
          Rational mean = 0;
          Rational total = 0;
          for (const auto& [weight, tree] : solution.player) {
            worst += at_most(Rational(0), weight);
            mean += weight * misses_of(tree, HiddenCell(k));
            total += weight;
          }
          worst += equal(total, Rational(1)) & at_most(mean, solution.misses);
        }
        return worst;
      });

  claim.repair("hider-certificate", R"(\text{against a prior, every tree misses at least }v\text{ times})")
      .note("By the optimal binary search tree, and up to 8 cells also by playing every tree.")
      .for_all(sizes, [&](Count cells) {
        const auto& [value, player, prior] = solved(cells);
        Comparison worst = equal(std::accumulate(prior.begin(), prior.end(), Rational(0)), Rational(1)) &
                           at_most(Rational(0), *std::min_element(prior.begin(), prior.end())) &
                           at_most(value, mean_misses(best_reply(prior).first, prior));
        for (const auto& tree : all_trees(cells <= 8 ? cells : 0)) {
          if (!tree.empty()) worst += at_most(value, mean_misses(tree, prior));
        }
        return worst;
      });

  claim
      .repair("uniform-prior",
              R"(\text{under a uniform hidden cell, the best player misses }n-2+\frac{n+2}{2^n}\text{ times})")
      .note("The formula, against the optimal tree. It bounds every player, randomised or not, within $n$ guesses.")
      .for_all(integers("n", 1, 7), [](Count n) {
        const std::vector<Rational> prior(Count{1} << n, power_of_two(-n));
        const Rational misses = mean_misses(best_reply(prior).first, prior);
        return equal(misses, n - 2 + (n + 2) * power_of_two(-n)) & equal(misses, uniform_prior_misses(n, n));
      });

  claim.step("constant-for-every-player", R"(\tfrac12\,v\ge\frac{\log_2M}4)")
      .wrong(R"(With randomised players $\tilde c_1=\frac1{4\ln2}$ is a little too large for this game.)")
      .for_all(integers("M", 17, 127), [&](Count m) {
        return at_most(binary_log(Interval(m)) / 4, enclose(solved(Count{1} << depth_of(m)).misses / 2));
      });
  claim.repair("a-fifth", R"(\tfrac12\left(n-2+\frac{n+2}{2^n}\right)\ge\frac{n+1}5)")
      .note(R"(As $n+1>\log_2M$, $\tilde c_1=\frac1{5\ln2}$ serves, and the theorem keeps its constant $\bar c_1$.)")
      .for_all(integers("n", 4, 500),
               [](Count n) { return at_most(fraction(n + 1, 5), uniform_prior_misses(n, n) / 2); });
  claim
      .repair("needle-bayes-regret",
              R"(\text{the Bayes regret on the needles}=\text{the mean regret of the balanced search on them})")
      .note(
          "Left: the formula that the product uses. Right: the tree's misses within $T$ guesses, each at the loss of a "
          "price outside the needle.")
      .for_all(integers("n", 1, 5), listed("T", {1, 2, 3, 100}), [](Count n, Count horizon) {
        const Count cells = Count{1} << n;
        const SearchTree tree = best_reply(std::vector<Rational>(cells, 1)).first;
        Rational regret = 0;
        for (Count k = 1; k <= cells; ++k) {
          const Rational elsewhere = k == 1 ? 1 : 0;
          regret += std::min(misses_of(tree, HiddenCell(k)), horizon) *
                    (fraction(1, 2) - trade_probability_by_pairs(needle(n, k), elsewhere));
        }
        return equal(needle_bayes_regret(n, horizon), regret / cells);
      });
}

}  // namespace brokerage::theorem_4
