#include <algorithm>
#include <cmath>
#include <utility>

#include <brokerage/sim/brokers/ticks/tick_search.hpp>

namespace brokerage {
namespace {

/// ψ(a, b): the chance of a trade at a price with P(V < price) = a and P(V <= price) = b.
double chance_between(double a, double b) {
  const double below = std::max(a, 0.0);
  const double above = std::max(1 - b, 0.0);
  return 1 - below * below - above * above;
}

bool cube_is_below_square(Count cubed, Count squared) {
  __extension__ using Wide = __int128;
  return Wide{cubed} * cubed * cubed < Wide{squared} * squared;
}

/// The first place from 1 on, and before `end`, with the greatest value; and that value.
template <class Value>
std::pair<std::size_t, double> first_greatest(std::size_t end, const Value& value_at) {
  std::pair<std::size_t, double> best = {1, value_at(1)};
  for (std::size_t place = 2; place < end; ++place) {
    if (const double value = value_at(place); value > best.second) best = {place, value};
  }
  return best;
}

}  // namespace

Count roundest_number(Count low, Count high) {
  if (low <= 0 && high >= 0) return 0;
  const auto floor_over = [](Count x, Count unit) { return x / unit - static_cast<Count>(x % unit < 0); };
  Count roundest = low + (high - low) / 2;
  for (Count power = 10; power <= 4 * std::max(-low, high); power *= 10) {
    for (const Count parts : {4, 2, 1}) {
      if (power % parts != 0) continue;
      const Count unit = power / parts;
      const Count first = floor_over(low - 1, unit) + 1;
      const Count last = floor_over(high, unit);
      if (first <= last) roundest = (first + (last - first) / 2) * unit;
    }
  }
  return roundest;
}

TickSearch::TickSearch(Count last, Count offset) : offset_(offset), probes_{{.tick = -1}, {.tick = last, .share = 1}} {
  begin_step();
}

void TickSearch::observe(Count rounds, Count ones) {
  Probe& probe = probes_[posted_];
  probe.rounds += rounds;
  probe.ones += ones;
  played_ += rounds;
  if (purpose_ == Purpose::explore) explored_ += rounds;
  rounds_left_ -= rounds;
  if (rounds_left_ > 0) return;
  if (posted_ + 1 < probes_.size()) {  // At the last tick F is known to be 1.
    probe.share = static_cast<double>(probe.ones) / static_cast<double>(2 * probe.rounds);
    probe.radius = 1 / (2 * std::sqrt(probe.rounds));
  }
  begin_step();
}

void TickSearch::begin_step() {
  posted_ = choose();
  rounds_left_ = std::max<Count>(1, static_cast<Count>(std::sqrt(probes_[posted_].rounds)));
}

TickSearch::Place TickSearch::choose() {
  if (cube_is_below_square(4 * explored_, played_)) {
    purpose_ = Purpose::explore;
    const double z = std::log(played_) / 16;
    return refine(first_greatest(probes_.size(), [&](Place block) { return hope(block, z); }).first);
  }

  const auto [best, best_score] = first_greatest(probes_.size(), [&](Place place) { return score(place); });
  if (best_score <= 0.5) {
    purpose_ = Purpose::search;
    for (Place block = 1; block < probes_.size(); ++block) {
      if (is_wide(block) && probes_[block - 1].share < 0.5 && probes_[block].share >= 0.5) return refine(block);
    }
  }

  const Count tick = probes_[best].tick;
  const Count rounds_below = is_wide(best) ? 0 : probes_[best - 1].rounds;
  if (tick > 0 && cube_is_below_square(rounds_below + 8, probes_[best].rounds)) {
    purpose_ = Purpose::weigh_the_atom;
    return is_wide(best) ? add(best, {.tick = tick - 1}) : best - 1;
  }
  purpose_ = Purpose::earn;
  return best;
}

TickSearch::Place TickSearch::refine(Place block) {
  const Probe& i = probes_[block - 1];
  const Probe& j = probes_[block];
  if (is_wide(block) && j.share - i.share > 1.5 * (i.radius + j.radius)) {
    const Count tick = roundest_number(i.tick + 1 + offset_, j.tick - 1 + offset_) - offset_;
    return add(block, {.tick = tick, .split_from = block - 1, .split_to = block + 1});
  }
  return i.radius > j.radius ? block - 1 : block;
}

TickSearch::Place TickSearch::add(Place place, Probe probe) {
  for (Probe& other : probes_) {
    if (other.split_from >= place) ++other.split_from;
    if (other.split_to >= place) ++other.split_to;
  }
  probes_.insert(probes_.begin() + static_cast<std::ptrdiff_t>(place), probe);
  return place;
}

double TickSearch::hope(Place block, double z) const {
  const Probe& i = probes_[block - 1];
  const Probe& j = probes_[block];
  return chance_between(i.share - z * i.radius, j.share + z * j.radius);
}

double TickSearch::score(Place place) const {
  const Probe& below = probes_[place - 1];
  const Probe& j = probes_[place];
  double atom = j.radius * std::max(probes_[j.split_to].share - probes_[j.split_from].share, 0.0);
  if (!is_wide(place)) atom = std::max(atom, j.share - below.share - j.radius - below.radius);
  return chance_between(j.share - atom, j.share);
}

}  // namespace brokerage
