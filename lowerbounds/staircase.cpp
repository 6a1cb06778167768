#include <brokerage/lowerbounds/staircase.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {
namespace {

/// The masses before the first stair and after the last.
TraderLaws landings(const Rational& last_height) {
  const UniformPiece first = {0, fraction(1, 2), fraction(1, 2)};
  return {{.pieces = {first}}, {.pieces = {first, {fraction(3, 4), 1, last_height}}}};
}

}  // namespace

std::shared_ptr<const Setting> TraderLaws::setting(const std::string& name) const {
  return make_setting("roles", {name, {Market("its seller", seller), Market("its buyer", buyer)}, {}});
}

Staircase Staircase::with_many_peaks(Count horizon) {
  Count steps = 1;
  while (steps * steps * steps < horizon) ++steps;
  return {steps};
}

TraderLaws Staircase::raised(Count peak, const Rational& epsilon) const {
  const auto height = [&](Count k) { return k == peak ? h(k) + epsilon : h(k); };
  TraderLaws laws = landings(height(steps));
  for (Count k = 1; k <= steps; ++k) {
    laws.buyer.pieces.push_back({x(k - 1), y(k), height(k - 1) - height(k)});
    laws.seller.pieces.push_back({y(k), x(k), f(k) - f(k - 1)});
  }
  return laws;
}

TraderLaws Staircase::squeezed(Count slots, const std::vector<Count>& chosen, Count needle) const {
  TraderLaws laws = landings(h(steps));
  for (Count k = 1; k <= steps; ++k) {
    const bool is_squeezed = k <= std::ssize(chosen);
    const Rational half = (x(k) - y(k)) / (is_squeezed ? slots : 1);
    const Rational start = x(k - 1) + (is_squeezed ? 2 * chosen[k - 1] : 0) * half;
    const Rational buyer = k == needle ? start + half : start;
    const Rational seller = k == needle ? start : start + half;
    laws.buyer.pieces.push_back({buyer, buyer + half, h(k - 1) - h(k)});
    laws.seller.pieces.push_back({seller, seller + half, f(k) - f(k - 1)});
  }
  return laws;
}

}  // namespace brokerage
