#pragma once

#include <algorithm>

#include <brokerage/sim/brokers/fast_paths.hpp>
#include <brokerage/sim/brokers/fepsi/sample_tree.hpp>
#include <brokerage/sim/engine/broker_spec.hpp>
#include <brokerage/theory/bounds.hpp>
#include <brokerage/theory/exact/fepsi.hpp>
#include <brokerage/theory/psi.hpp>

namespace brokerage {

/// No value in a span of n samples has a higher scaled_psi().
///
/// The score grows with the multiplicity, and for a given one it is a parabola in the count at or below the value.
/// The corrected score also grows when a value absorbs its neighbours, so the span's first `at` places can be skipped.
inline WideCount best_possible_score(PsiFormula formula, const SampleTree::Span& span, Count n) {
  const Count at = span.most_tied;
  const bool corrected = formula == PsiFormula::corrected;
  const Count peak = corrected ? (n + at) / 2 : (2 * n + at + 2) / 4;  // The integer nearest to the vertex.
  const Count at_most = std::clamp(peak, span.below + (corrected ? at : 1), span.below + span.size);
  return scaled_psi<WideCount>(formula, at_most, at, n);
}

/// Algorithm 3, Follow the Empirical Psi: post 1/2, then the lowest maximiser of the empirical Psi.
/// A sample point always beats the gap to its right, so only sample points are candidates.
template <PsiFormula formula>
class FePsi final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits() {
    // One tie makes up for a distance of sqrt(n) places from the median, and about g n^1.5 ties lie that close.
    return {.scale_free = true,
            .rounding_sensitivity = 1.5,
            .longest_horizon = 100'000'000,
            .regret_upper_bound = [](const Shape& /*shape*/, Count horizon) -> std::optional<double> {
              return fepsi_regret_upper_bound(horizon);
            },
            .exact_regret = [](const Market& market,
                               Count horizon) { return fepsi_exact_regrets(market, formula, horizon).back(); },
            .fast_path = [](const Stage& stage, Count horizon) { return fepsi_fast_path(stage, horizon, formula); },
            .bound_source = formula == PsiFormula::corrected ? "the paper's Theorem 6"
                                                             : "the paper's Theorem 6, which is false for this broker"};
  }

  Price post() override { return leader_.value; }

  void observe(Valuations seen) override {
    for (const double value : {seen.first, seen.second}) {
      samples_.insert(value);
      leader_.at_most += static_cast<Count>(value <= leader_.value);
      leader_.at += static_cast<Count>(value == leader_.value);
    }
    // Branch and bound. The last leader is nearly the best, so almost every span is ruled out at once.
    WideCount best = score(leader_.at_most, leader_.at);
    samples_.search(
        [&](const SampleTree::Span& span) { return best_possible_score(formula, span, samples_.size()) >= best; },
        [&](double value, Count below, Count at) {
          const WideCount candidate = score(below + at, at);
          if (candidate < best || (candidate == best && value > leader_.value)) return;
          best = candidate;
          leader_ = {value, below + at, at};
        });
  }

 private:
  struct Candidate {
    double value;
    Count at_most;
    Count at;
  };

  [[nodiscard]] WideCount score(Count at_most, Count at) const {
    return scaled_psi<WideCount>(formula, at_most, at, samples_.size());
  }

  SampleTree samples_;
  Candidate leader_ = {0.5, 0, 0};
};

}  // namespace brokerage
