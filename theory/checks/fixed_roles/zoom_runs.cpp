// The lemmas about a run of `zoom`. The real broker plays beside a twin that follows the page and sees the true market.
#include <map>

#include <boost/random/binomial_distribution.hpp>

#include <brokerage/theory/checks/fixed_roles/parts.hpp>
#include <brokerage/theory/markets/market_spec.hpp>

namespace brokerage::fixed_roles {
namespace {

/// The true chance that one trader accepts a price, and what the broker has seen of it.
struct Side {
  double chance;
  Count accepted = 0;
  double frequency = 0;
  double upper = 1;
};

struct TriedPrice {
  Rational price;
  Side f;
  Side h;
  Count n = 0;

  [[nodiscard]] double phi() const { return f.chance - h.chance; }
  [[nodiscard]] double seen_phi() const { return f.frequency - h.frequency; }

  /// Whether the estimates are as close as a good run needs.
  [[nodiscard]] bool is_close(double l) const {
    const double of_one = std::max(std::abs(f.frequency - f.chance), std::abs(h.frequency - h.chance));
    return std::max(std::numbers::sqrt2 * of_one, std::abs(seen_phi() - phi())) <= std::sqrt(l / real(n));
  }
};

struct Span {
  TriedPrice* a;
  TriedPrice* b;

  [[nodiscard]] double index() const { return b->f.upper * a->h.upper; }
  bool operator<(const Span& other) const { return index() < other.index(); }
};

/// What the lemmas say of one run. Those that need a good run cover it for as long as it is good.
struct ZoomRun {
  Comparison same_prices = not_applicable();
  Comparison late_splits = not_applicable();
  Comparison few_prices = not_applicable();
  Comparison only_early_splits = not_applicable();
  Comparison top_index = not_applicable();
  Comparison nearly_best = not_applicable();
};

/// The ticks are i/N, or absent if N is 0. The lemmas then need all valuations on them.
ZoomRun play(const LentBroker& zoom, const Traders& market, Count ticks, Count horizon, RandomSource& random) {
  const Units units = with_ticks(ticks);
  const auto started = zoom.start_with<TwoBits>({horizon, random, units.ticks(), TradeRule::fixed_roles});
  auto& broker = dynamic_cast<HoldingBroker&>(*started);
  const auto posted = [&] {  // As the engine reads it.
    return ticks > 0 ? fraction(units.ticks()->at_or_below(broker.post()), ticks) : rational_of(broker.post());
  };
  std::map<Rational, TriedPrice> posts;
  const auto post_at = [&](Rational p) {
    if (ticks > 0) p = Rational(floor_of(p * ticks)) / ticks;
    return &posts.emplace(p, TriedPrice{p, {to_double(market.f(p))}, {to_double(market.h(p))}}).first->second;
  };
  std::vector<Span> spans = {{post_at(0), post_at(1)}};

  ZoomRun run;
  const double best = to_double(market.best());
  const double l = std::log(horizon);
  double short_f = 0;  // These two add up to Z.
  double short_h = 0;
  bool is_good = true;
  for (Count t = 0; t < horizon;) {
    const auto top = std::max_element(spans.begin(), spans.end());
    const auto [a, b] = *top;
    TriedPrice& p = b->n < a->n ? *b : *a;
    const Count batch = std::max<Count>(p.n, 1);
    const double rho = std::sqrt(l / real(batch));
    const double k = real(std::ssize(posts));
    if (p.n > 0 && b->seen_phi() - a->seen_phi() > std::sqrt(std::min(k, 9 * l) / real(p.n))) {
      if (is_good && k >= 9 * l) run.late_splits += at_most(rho, b->phi() - a->phi(), {1e-12});
      TriedPrice* middle = post_at((a->price + b->price) / 2);
      *top = {middle == a ? b : middle, b};  // Neighbouring ticks split into [a, a] and [b, b].
      spans.insert(top, {a, middle});
      continue;
    }

    const double z = short_f + short_h;
    run.top_index += equal(std::min(best, top->index() + z), best, {1e-12});  // It can be an equality.
    if (is_good && p.n > 0) run.nearly_best += at_most(best - p.f.chance * p.h.chance, z + loss_per_rho * rho, {1e-12});
    run.same_prices += equal(posted(), p.price) & equal(Rational(broker.rounds_held()), Rational(batch));
    if (run.same_prices.verdict == Verdict::refuted) break;
    const Count rounds = std::min(batch, horizon - t);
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
    is_good = is_good && p.is_close(l);
  }
  run.few_prices = at_most(real(std::ssize(posts)), most_prices(horizon, market.depth(ticks)), {1e-9});
  run.only_early_splits = at_most(real(std::ssize(posts)), 1 + 9 * l, {1e-9});
  return run;
}

struct MarketSpecs {
  const char* seller;
  const char* buyer;
  Count ticks = 0;
};

Grid<ZoomRun> runs_of(const LentBroker& zoom, const std::string& range, const std::vector<MarketSpecs>& markets,
                      const std::vector<Count>& horizons, RandomSource& random) {
  Grid<ZoomRun> grid = {{range}};
  for (const auto& [seller, buyer, ticks] : markets) {
    const Traders market = {parse_market(seller).distribution(), parse_market(buyer).distribution()};
    const std::string on_ticks = ticks > 0 ? fmt::format(", N = {}", ticks) : "";
    for (const Count t : horizons)
      grid.add(fmt::format("roles({}; {}){}, T = {}", seller, buyer, on_ticks, t),
               play(zoom, market, ticks, t, random));
  }
  return grid;
}

Grid<ZoomRun> runs_for_the_lemmas(const LentBroker& zoom, RandomSource& random) {
  return runs_of(zoom, "4 markets with a density and 2 on ticks, each for 100, 10^4, 10^6 and 10^12 rounds",
                 {{"uniform:0.1,0.6", "uniform:0.3,1"},
                  {"uniform:0.3701,0.3706", "uniform:0.3703,0.371"},
                  {"0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7", "0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9"},
                  {"0.5*uniform:0,0.1+0.5*uniform", "0.5*uniform+0.5*uniform:0.9,1"},
                  {"atoms:0.37=1", "atoms:0.37=1", 100},
                  {"atoms:1/7=0.4,3/7=0.3,4/7=0.3", "atoms:2/7=0.3,3/7=0.3,1=0.4", 7}},
                 {100, 10'000, 1'000'000, 1'000'000'000'000}, random);
}

/// The definition also covers markets of which the lemmas say nothing.
Grid<ZoomRun> other_runs(const LentBroker& zoom, RandomSource& random) {
  std::vector<MarketSpecs> markets;
  for (const Count ticks : {0, 1, 10, 1000}) {
    markets.push_back({"uniform:0.1,0.6", "uniform:0.3,1", ticks});
    markets.push_back({"0.5*uniform:0.1,0.2+0.5*uniform:0.6,0.7", "0.48*uniform:0.3,0.4+0.52*uniform:0.8,0.9", ticks});
    markets.push_back({"atoms:0=1/4,0.3=1/4,0.7=1/2", "atoms:0.3=1/2,0.7=1/4,1=1/4", ticks});
    markets.push_back({"uniform:0.6,1", "uniform:0,0.5", ticks});
  }
  return runs_of(zoom, "4 markets, without ticks and with N = 1, 10, 1000, for 20,000 rounds", markets, {20'000},
                 random);
}

}  // namespace

void check_zoom_runs(Claim& claim, const CheckContext& context) {
  const auto* product = claim.product_for("real-zoom-left-out", context);
  if (product == nullptr) return;
  const auto runs = computed_grid([&] { return runs_for_the_lemmas(product->any_broker("zoom"), *context.stream(0)); });
  const auto others = computed_grid([&] { return other_runs(product->any_broker("zoom"), *context.stream(1)); });
  claim.statement("zoom-follows-the-definition", R"(\text{the real zoom's price}=\text{the price of a plain twin})")
      .for_all(runs + others, std::mem_fn(&ZoomRun::same_prices));
  claim.step("6-late-splits", R"(k\ge9L\implies\rho\le w)").for_all(runs, std::mem_fn(&ZoomRun::late_splits));
  claim.step("6-few-prices", R"(k\le K=1+9L+4(D^2T/L)^{1/3})").for_all(runs, std::mem_fn(&ZoomRun::few_prices));
  claim.control("6-only-early-splits", R"(k\le1+9L)").for_all(runs, std::mem_fn(&ZoomRun::only_early_splits));
  claim.step("7-top-index", R"(r^*\le\text{the highest index}+Z)").for_all(runs, std::mem_fn(&ZoomRun::top_index));
  claim.step("8-nearly-best", R"(r^*-r(p)\le Z+(3+2\sqrt2)\rho)").for_all(runs, std::mem_fn(&ZoomRun::nearly_best));
}

}  // namespace brokerage::fixed_roles
