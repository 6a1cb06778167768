#include <algorithm>
#include <numbers>

#include <boost/random/binomial_distribution.hpp>

#include <brokerage/theory/checks/fixed_roles/zoom_twin.hpp>
#include <brokerage/theory/ticks.hpp>

namespace brokerage::fixed_roles {
namespace {

/// The true chance that one trader accepts a price, and what the broker has seen of it.
struct Side {
  double chance;
  Count accepted = 0;
  double frequency = 0;
  double upper = 1;
};

struct Post {
  Rational price;
  Side f;
  Side h;
  Count n = 0;
};

/// An interval, by the places of its ends in the list of prices.
struct Span {
  std::size_t a;
  std::size_t b;
};

/// Whether the estimates at a price are as close as a good run needs.
bool is_close(const Post& p, double l) {
  const double error_f = p.f.frequency - p.f.chance;
  const double error_h = p.h.frequency - p.h.chance;
  return std::max({2 * error_f * error_f, 2 * error_h * error_h, std::pow(error_f - error_h, 2)}) <= l / real(p.n);
}

Rational midpoint(const Post& a, const Post& b, Count ticks) {
  const Rational middle = (a.price + b.price) / 2;
  return ticks > 0 ? Rational(floor_of(middle * ticks)) / ticks : middle;
}

/// The price that the engine makes of a broker's.
Rational as_posted(const Price& price, const Ticks* ticks) {
  return ticks != nullptr ? ticks->exact_value(ticks->at_or_below(price)) : rational_of(price);
}

}  // namespace

double upper_bound(double frequency, Count n, Count horizon) {
  const double allowed = std::log(real(horizon) / real(n)) / real(n);
  double low = frequency;
  double high = 1;
  for (double q = (low + high) / 2; low < q && q < high; q = (low + high) / 2)
    (kl(frequency, q) <= allowed ? low : high) = q;
  return low;
}

ZoomRun play_zoom_beside_its_twin(const LentBroker& zoom, const Traders& market, Count ticks, Count horizon,
                                  RandomSource& random) {
  const Ticks grid(0, 1, fraction(1, std::max<Count>(ticks, 1)));
  const Ticks* offered = ticks > 0 ? &grid : nullptr;
  const auto started = zoom.start_with<TwoBits>({horizon, random, offered, TradeRule::fixed_roles});
  auto& broker = dynamic_cast<HoldingBroker&>(*started);

  std::vector<Post> posts;
  const auto add = [&](const Rational& price) {
    posts.push_back({price, {to_double(market.f(price))}, {to_double(market.h(price))}});
    return posts.size() - 1;
  };
  std::vector<Span> spans = {{add(0), add(1)}};
  const auto index = [&](const Span& span) { return posts[span.b].f.upper * posts[span.a].h.upper; };

  ZoomRun run = {.horizon = horizon,
                 .depth = ticks > 0 ? std::ceil(std::log2(ticks)) : log2_of(4 * market.lipschitz())};
  const double best = to_double(market.best());
  const double l = std::log(real(horizon));
  double short_f = 0;  // These two add up to Z.
  double short_h = 0;
  bool is_good = true;
  for (Count t = 0; t < horizon;) {
    const auto top =
        std::max_element(spans.begin(), spans.end(), [&](const Span& a, const Span& b) { return index(a) < index(b); });
    const Span span = *top;
    const Post a = posts[span.a];
    const Post b = posts[span.b];
    Post& p = posts[b.n < a.n ? span.b : span.a];
    const double rho = std::sqrt(l / real(std::max<Count>(p.n, 1)));
    const double seen_width = b.f.frequency - a.f.frequency + a.h.frequency - b.h.frequency;
    const double k = real(std::ssize(posts));
    if (p.n > 0 && seen_width > std::sqrt(std::min(k, 9 * l) / real(p.n))) {
      if (is_good && k >= 9 * l)
        run.late_splits += at_most(rho, b.f.chance - a.f.chance + a.h.chance - b.h.chance, {1e-12});
      const Rational middle = midpoint(a, b, ticks);
      const bool are_neighbours = middle == a.price;
      const std::size_t left_end = are_neighbours ? span.a : add(middle);
      *top = {are_neighbours ? span.b : left_end, span.b};
      spans.insert(top, {span.a, left_end});
      continue;
    }

    run.top_index += equal(std::min(best, index(span) + short_f + short_h), best, {1e-12});  // It can be an equality.
    if (is_good && p.n > 0) {
      run.nearly_best +=
          at_most(best - p.f.chance * p.h.chance, short_f + short_h + (3 + 2 * std::numbers::sqrt2) * rho, {1e-12});
    }
    const Count rounds = std::min(std::max<Count>(p.n, 1), horizon - t);
    run.same_prices +=
        equal(as_posted(broker.post(), offered), p.price) & at_most(Rational(rounds), Rational(broker.rounds_held()));
    if (run.same_prices.verdict == Verdict::refuted) break;
    t += rounds;
    p.n += rounds;
    const auto draw = [&](Side& side, double& shortfall) {
      const Count accepted = boost::random::binomial_distribution<Count>(rounds, side.chance)(random);
      side.accepted += accepted;
      side.frequency = real(side.accepted) / real(p.n);
      side.upper = upper_bound(side.frequency, p.n, horizon);
      shortfall = std::max(shortfall, side.chance - side.upper);
      return accepted;
    };
    const Count sellers = draw(p.f, short_f);
    broker.observe_rounds(rounds, sellers, rounds - draw(p.h, short_h));
    is_good = is_good && is_close(p, l);
  }
  run.prices = std::ssize(posts);
  return run;
}

}  // namespace brokerage::fixed_roles
