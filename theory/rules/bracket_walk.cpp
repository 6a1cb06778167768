#include <stdexcept>
#include <utility>

#include <brokerage/theory/rules/bracket_walk.hpp>

namespace brokerage {

Price BracketWalk::price() const {
  ExactPrice price = {Rational(2 * index_ + 1 - first_answer_)};
  mpq_div_2exp(price.value.backend().data(), price.value.backend().data(), scale() + 1);
  return Price(std::move(price));
}

void BracketWalk::answer(int sign) {
  if (first_answer_ == 0) {
    first_answer_ = sign;
    const bool end_is_known = sign > 0 ? index_ == 0 : index_ + 1 == BigInt(1) << scale();
    if (end_is_known) answer(-sign);
  } else if (std::exchange(first_answer_, 0) == sign) {
    if (depth_ == 0) throw std::logic_error("the walk of bracket has left its root");
    if (depth_-- <= deepest) index_ >>= 1;
  } else if (++depth_ <= deepest) {
    index_ = 2 * index_ + (sign > 0 ? 1 : 0);
  }
}

}  // namespace brokerage
