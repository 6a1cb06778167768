#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include <brokerage/theory/markets/from_cdf.hpp>
#include <brokerage/theory/markets/regularity.hpp>
#include <brokerage/theory/messages/error.hpp>

namespace brokerage {
namespace {

/// By so much a computed cdf may fall, or leave [0, 1].
constexpr double cdf_wobble = 1e-12;

struct CdfPoint {
  double price;
  double cdf;
  bool ends_a_jump = false;
  double smooth = 0;  ///< The cdf without its jumps.
};

using CdfPoints = std::vector<CdfPoint>;

CdfPoints evaluated(const BatchCdf& cdf, const std::vector<double>& prices) {
  const std::vector<double> values = cdf(prices);
  if (values.size() != prices.size()) throw InputError("the cdf must give one value for each price");
  CdfPoints points;
  for (std::size_t i = 0; i < prices.size(); ++i) {
    if (!(values[i] >= -cdf_wobble && values[i] <= 1 + cdf_wobble))
      throw InputError(fmt::format("the cdf is {} at {}; it must be a number in [0, 1]", values[i], prices[i]));
    points.push_back({prices[i], std::clamp(values[i], 0.0, 1.0)});
  }
  return points;
}

void require_rising(const CdfPoint& left, const CdfPoint& right) {
  if (right.cdf >= left.cdf - cdf_wobble) return;
  throw InputError(fmt::format("the cdf is {} at {} and {} at {}; it must never fall", left.cdf, left.price, right.cdf,
                               right.price));
}

/// Halves each cell until it holds at most `mass`. A heavier one between neighbouring doubles is a jump.
CdfPoints sampled(const BatchCdf& cdf, double mass) {
  std::vector<double> prices;
  for (int i = 0; i <= 1024; ++i) prices.push_back(i / 1024.0);
  CdfPoints points = evaluated(cdf, prices);
  std::vector<std::pair<std::size_t, std::size_t>> cells;
  for (std::size_t i = 1; i < points.size(); ++i) cells.emplace_back(i - 1, i);
  while (!cells.empty()) {
    prices.clear();
    for (const auto& [left, right] : std::exchange(cells, {})) {
      require_rising(points[left], points[right]);
      if (points[right].cdf - points[left].cdf <= mass || points[right].price < 0x1p-64) continue;
      const double middle = (points[left].price + points[right].price) / 2;
      if (middle == points[left].price || middle == points[right].price) {
        points[right].ends_a_jump = true;
        continue;
      }
      cells.insert(cells.end(), {{left, points.size() + prices.size()}, {points.size() + prices.size(), right}});
      prices.push_back(middle);
    }
    if (prices.empty()) break;
    for (const CdfPoint& point : evaluated(cdf, prices)) points.push_back(point);
  }
  std::sort(points.begin(), points.end(), [](const auto& a, const auto& b) { return a.price < b.price; });
  return points;
}

/// Makes the values rise up to 1, and from 0 unless there is a jump. Returns the largest change.
double tidy_up(CdfPoints& points, double slack) {
  if (points.back().cdf < 1 - slack) {
    throw InputError(fmt::format("the cdf is {} at 1, and must be 1 there; rescale or truncate the law to [0, 1]",
                                 points.back().cdf));
  }
  double change = 0;
  const auto set = [&](CdfPoint& point, double cdf) {
    change = std::max(change, std::abs(std::exchange(point.cdf, cdf) - cdf));
  };
  points.front().ends_a_jump = points.front().cdf > slack;
  if (!points.front().ends_a_jump) set(points.front(), 0);
  set(points.back(), 1);
  for (std::size_t i = 1; i < points.size(); ++i) {
    set(points[i], std::max(points[i].cdf, points[i - 1].cdf));
    points[i].smooth = points[i - 1].smooth + (points[i].ends_a_jump ? 0 : points[i].cdf - points[i - 1].cdf);
  }
  return change;
}

/// The ends of few chords that pass within `slack` of the smooth part at every point. None is too short for doubles.
std::vector<std::size_t> chord_ends(const CdfPoints& points, double slack) {
  const double shortest = std::ldexp(1.0, -static_cast<int>(double_depth));
  std::vector<std::size_t> ends = {0};
  while (ends.back() + 1 < points.size()) {
    const CdfPoint& start = points[ends.back()];
    double least = 0;  // The slopes that pass all points so far.
    double most = std::numeric_limits<double>::infinity();
    std::size_t end = ends.back();
    for (; end + 1 < points.size(); ++end) {
      const double run = points[end + 1].price - start.price;
      const double rise = points[end + 1].smooth - start.smooth;
      const bool may_end = points[end].price - start.price >= shortest && 1 - points[end].price >= shortest;
      if (may_end && (rise < least * run || rise > most * run)) break;
      least = std::max(least, (rise - slack) / run);
      most = std::min(most, (rise + slack) / run);
    }
    ends.push_back(end);
  }
  return ends;
}

}  // namespace

ApproximateLaw law_of_cdf(const BatchCdf& cdf, double tolerance) {
  if (!(tolerance >= 1e-7 && tolerance <= 0.1))
    throw InputError(fmt::format("the tolerance is {}; it must be from 1e-07 to 0.1", tolerance));
  CdfPoints points = sampled(cdf, 0.8 * tolerance);
  const double change = tidy_up(points, 0.05 * tolerance);
  const auto ends = chord_ends(points, 0.1 * tolerance);

  const auto rise_between = [&](std::size_t from, std::size_t to) {
    return shortest_decimal(points[to].cdf) - shortest_decimal(points[from].cdf);
  };
  ApproximateLaw law = {{}, 0};
  if (points.front().ends_a_jump) law.mixture.atoms.push_back({0, shortest_decimal(points.front().cdf)});
  for (std::size_t piece = 1; piece < ends.size(); ++piece) {
    const CdfPoint& low = points[ends[piece - 1]];
    const CdfPoint& high = points[ends[piece]];
    const auto chord = [&](const CdfPoint& at) {
      return std::lerp(low.smooth, high.smooth, (at.price - low.price) / (high.price - low.price));
    };
    Rational mass = rise_between(ends[piece - 1], ends[piece]);
    for (std::size_t i = ends[piece - 1] + 1; i <= ends[piece]; ++i) {
      if (points[i].ends_a_jump)
        mass -= law.mixture.atoms.emplace_back(Atom{shortest_decimal(points[i].price), rise_between(i - 1, i)}).mass;
      // Within a cell, both F and the chord stay between their values at its ends.
      law.error =
          std::max({law.error, points[i].smooth - chord(points[i - 1]), chord(points[i]) - points[i - 1].smooth});
    }
    law.mixture.pieces.push_back({Rational(low.price), Rational(high.price), mass});
  }
  law.error += change + cdf_wobble;
  return law;
}

}  // namespace brokerage
