#include <brokerage/theory/numbers/rational.hpp>
#include <brokerage/theory/price.hpp>

namespace brokerage {

Price::Price(ExactPrice exact)
    : low_(to_double(exact.value)), high_(low_), exact_(std::make_shared<const ExactPrice>(std::move(exact))) {}

bool Price::exact_in_unit_interval() const { return exact_->value >= 0 && exact_->value <= 1; }

Rational rational_of(const Price& price) {
  const auto [low, high] = price.ends();
  return price.exact() != nullptr ? price.exact()->value : (Rational(low) + Rational(high)) / 2;
}

}  // namespace brokerage
