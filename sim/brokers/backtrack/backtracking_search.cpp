#include <cstdlib>

#include <brokerage/sim/brokers/backtrack/backtracking_search.hpp>

namespace brokerage {

Price BacktrackingSearch::price() const {
  ExactPrice price = {Rational(price_)};
  mpq_div_2exp(price.value.backend().data(), price.value.backend().data(), scale_);
  return Price(std::move(price));
}

bool BacktrackingSearch::halve_step() {
  if (step_ > 1) {
    step_ >>= 1;
    return true;
  }
  if (scale_ == finest_step) return false;
  ++scale_;
  price_ <<= 1;
  one_ <<= 1;
  return true;
}

void BacktrackingSearch::move(int direction) {
  constexpr Count halvings_in_one_direction = 3;
  streak_ = streak_ * direction > 0 ? streak_ + direction : direction;
  if (std::abs(streak_) > halvings_in_one_direction) {
    step_ <<= 1;
  } else {
    halve_step();
  }
  while (direction > 0 ? price_ + step_ >= one_ : step_ >= price_) {
    if (!halve_step()) return;
  }
  price_ += direction * step_;
}

}  // namespace brokerage
