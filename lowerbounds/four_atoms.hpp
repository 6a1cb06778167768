// The construction behind Theorem 5. Nature picks the sign of e by a fair coin and plays the market four-atoms:e.
// The best broker posts 2/3 if more valuations were 1 than 0, and 1/3 if fewer; the wrong one of the two loses |e|/4.
#pragma once

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// The chance of guessing the sign wrongly, one sample after another.
///
/// The difference D of the two counts moves by +1, 0, -1 with chances (1 + e)/4, 1/2, (1 - e)/4. The error
/// P(D < 0) + P(D = 0)/2 falls by (e/4) P(D = 0) with each sample, since the flows from D = 1 and D = -1 cancel. And
/// P(D = 0) is a central trinomial coefficient, which obeys a three-term recurrence.
template <class Number>
class SignError {
 public:
  explicit SignError(const Number& epsilon) : epsilon_(epsilon < 0 ? Number(-epsilon) : epsilon) {}

  [[nodiscard]] const Number& chance() const { return error_; }
  [[nodiscard]] const Number& tie_chance() const { return tie_; }

  void add_sample() {
    error_ -= epsilon_ / 4 * tie_;
    samples_ += 1;
    Number next = ((2 * samples_ - 1) * tie_ / 2 - (samples_ - 1) * epsilon_ * epsilon_ / 4 * previous_tie_) / samples_;
    previous_tie_ = tie_;
    tie_ = next;
  }

 private:
  Number epsilon_;
  Number samples_ = 0;
  Number error_ = Number(1) / 2;
  Number tie_ = 1;
  Number previous_tie_ = 0;
};

constexpr Count four_atoms_max_horizon = 100'000'000;

/// The Bayes regret (|e|/4) sum_t P(wrong sign): a lower bound, for every broker, on its worse regret of the two signs.
double four_atoms_bayes_regret(double epsilon, Count horizon);

/// min(1/4, 1/sqrt(T)), with which the Bayes regret is of order sqrt(T).
double hard_epsilon(Count horizon);

}  // namespace brokerage
