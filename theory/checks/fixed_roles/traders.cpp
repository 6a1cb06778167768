#include <set>

#include <brokerage/theory/checks/fixed_roles/parts.hpp>

namespace brokerage::fixed_roles {

Rational Traders::best(const Rational& low, const Rational& high) const {
  std::set<Rational> corners = {high};
  for (const Distribution* law : {&seller, &buyer}) {
    for (const auto& knot : law->knots()) {
      if (low < knot.at && knot.at < high) corners.insert(knot.at);
    }
  }
  // Between two corners the reward is a parabola, and at a corner it is no less than beside it.
  Rational most = reward(low);
  Rational from = low;
  for (const Rational& to : corners) {
    const Rational middle = (from + to) / 2;
    const Rational rise = f(middle) - f(from);
    const Rational fall = h(middle) - h(to);
    if (rise > 0 && fall > 0) {
      const Rational vertex = middle + (to - from) * (h(middle) / fall - f(middle) / rise) / 4;
      most = std::max(most, reward(std::clamp(vertex, from, to)));
    }
    most = std::max(most, reward(to));
    from = to;
  }
  return most;
}

Rational Traders::lipschitz() const {
  Rational most = 0;
  for (const Distribution* law : {&seller, &buyer}) {
    for (const auto& knot : law->knots()) most = std::max(most, knot.density);
  }
  return most;
}

}  // namespace brokerage::fixed_roles
