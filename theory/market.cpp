#include <algorithm>
#include <cmath>
#include <utility>

#include <brokerage/theory/market.hpp>
#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/numbers/function_table.hpp>
#include <brokerage/theory/units.hpp>

namespace brokerage {
namespace {

/// Below this rounding mass, a cdf computed in doubles is right to about twelve digits.
constexpr double gentle_rounding_mass = 0x1p-40;

/// Further than this from an atom, no rounding of a price in [0, 1] can change its side.
constexpr double rounding_reach = 0x1p-50;

}  // namespace

Market::Market(std::string name, Mixture mixture) {
  const auto shared = std::make_shared<Tables>();
  Tables& tables = *shared;
  tables.name = std::move(name);
  tables.distribution = std::make_shared<const Distribution>(std::move(mixture));
  const Distribution& law = *tables.distribution;
  tables.shape = shape_of(law);
  tables.best_price = to_double(law.best_price());
  tables.atom_premium = to_double(law.best_reward() - fraction(1, 2));
  for (const auto& part : law.mixture().betas) tables.betas.push_back({part.law, to_double(part.mass)});
  for (const auto& knot : law.knots()) {
    const Split sides = law.split_at(knot);
    tables.segments.push_back({.start = to_double(knot.at),
                               .below = to_double(sides.below),
                               .cdf = to_double(sides.cdf()),
                               .atom_loss = to_double(law.best_reward() - sides.reward()),
                               .has_atom = knot.atom > 0,
                               .linear_base = to_double(knot.below + knot.atom),
                               .density = to_double(knot.density)});
  }
  if (!tables.betas.empty()) tables.tabulate_betas();
  tables_ = shared;
}

Market Market::of_sample(std::string name, EmpiricalLaw sample) {
  const auto tables = std::make_shared<Tables>();
  tables->name = std::move(name);
  tables->sample = std::make_shared<const EmpiricalLaw>(std::move(sample));
  const EmpiricalLaw& law = *tables->sample;
  tables->best_price = law.rounded_place(law.best_knot());
  tables->best_split = std::make_shared<const Split>(law.split(law.place(law.best_knot())));
  tables->atom_premium = to_double(tables->best_split->reward() - fraction(1, 2));
  tables->slack = Units(law.value(0), law.value(law.knots() - 1)).slack();
  tables->segments.reserve(law.knots());
  double previous_atom = -1;
  for (std::size_t knot = 0; knot < law.knots(); ++knot) {
    const double start = law.rounded_place(knot);
    if (law.has_atom(knot) && std::exchange(previous_atom, start) == start) tables->shape.resolved_by_doubles = false;
    tables->segments.push_back({.start = start,
                                .below = law.mass_before(knot),
                                .cdf = law.mass_before(knot + 1),
                                .atom_loss = law.loss(knot),
                                .has_atom = law.has_atom(knot),
                                .linear_base = law.mass_before(knot + 1),
                                .density = 0});
  }
  return Market(tables);
}

const Distribution& Market::distribution() const {
  if (tables_->sample) {
    std::call_once(tables_->distribution_built,
                   [&] { tables_->distribution = std::make_shared<const Distribution>(tables_->sample->mixture()); });
  }
  return *tables_->distribution;
}

Split Market::split(const ExactPrice& price) const {
  return tables_->sample ? tables_->sample->split(price.value) : distribution().split(price.value);
}

ExactPrice Market::exact_start(const Segment& segment) const {
  const std::size_t knot = &segment - segments().data();
  return {tables_->sample ? tables_->sample->place(knot) : distribution().knots()[knot].at};
}

void Market::Tables::tabulate_betas() {
  const auto sum_of_cdfs = [this](double price) {
    double cdf = 0;
    for (const auto& part : betas) cdf += part.mass * part.law.cdf(price);
    return cdf;
  };
  beta_cdf = std::make_shared<const FunctionTable>(sum_of_cdfs, std::vector<double>());
  std::vector<double> kinks;
  for (const auto& segment : segments) kinks.insert(kinks.end(), {segment.below, segment.cdf});
  quantile = std::make_shared<const FunctionTable>([this](double u) { return solve_for_quantile(u); }, kinks);
}

double Market::best_price() const { return tables_->best_price; }

double Market::best_reward() const {
  return to_double(tables_->sample ? tables_->best_split->reward() : distribution().best_reward());
}

const Market::Segment& Market::segment_of(double price) const {
  const auto& all = segments();
  const auto* last =
      &*std::prev(std::partition_point(all.begin(), all.end(), [&](const Segment& s) { return s.start <= price; }));
  // Several knots can round to one double. An atom among them is the one that the double stands for.
  for (const auto* s = last; s->start == price; --s) {
    if (s->has_atom) return *s;
    if (s == all.data()) break;
  }
  return *last;
}

double Market::Tables::cdf_within(const Segment& segment, double price) const {
  const double linear = segment.linear_base + segment.density * (price - segment.start);
  return std::min(beta_cdf ? linear + (*beta_cdf)(price) : linear, 1.0);
}

const Market::Segment* Market::atom_meant_by(double price) const {
  const Segment* nearest = &segment_of(price);
  if (nearest != &segments().back() && (nearest + 1)->start - price < price - nearest->start) ++nearest;
  const double slack = is_short_binary(price) ? 0 : tables_->slack;
  return nearest->has_atom && std::abs(nearest->start - price) <= slack ? nearest : nullptr;
}

Quote Market::quote(const Price& price) const {
  if (price.exact() != nullptr || !shape().resolved_by_doubles) return exact_quote(price);
  const double value = price.value();
  const Segment& segment = segment_of(value);
  if (segment.has_atom && segment.start == value && !price.is_midpoint()) return {segment.cdf, segment.atom_loss};
  if (shape().rounding_mass > gentle_rounding_mass) return exact_quote(price);
  if (shape().regularity == Regularity::general) {
    const double reach = tables_->slack + (price.is_midpoint() ? rounding_reach : 0);
    const bool near_next = &segment != &segments().back() && (&segment + 1)->start - value <= reach;
    if (reach > 0 && (near_next || value - segment.start <= reach)) return exact_quote(price);
  }
  const double cdf = tables_->cdf_within(segment, value);
  return {cdf, loss_off_atoms(cdf)};
}

Quote Market::exact_quote(const Price& price) const {
  const auto meaning_of = [&](double x) {
    const Segment* atom = atom_meant_by(x);
    return atom != nullptr ? exact_start(*atom).value : Rational(x);
  };
  const auto [low, high] = price.ends();
  const Split sides =
      price.exact() != nullptr ? split(*price.exact()) : split({(meaning_of(low) + meaning_of(high)) / 2});
  const double cdf = to_double(sides.cdf());
  if (sides.at == 0) return {cdf, loss_off_atoms(cdf)};
  const Rational best = tables_->sample ? tables_->best_split->reward() : distribution().best_reward();
  return {cdf, to_double(best - sides.reward())};
}

std::vector<Market::Segment>::const_iterator Market::Tables::knot_reaching(double u) const {
  return std::partition_point(segments.begin(), segments.end(), [&](const Segment& s) { return s.cdf < u; });
}

double Market::quantile(double u) const {
  const auto next = tables_->knot_reaching(u);
  if (next->below <= u) return next->start;
  const Segment& segment = *std::prev(next);
  const double x = tables_->quantile ? (*tables_->quantile)(u) : segment.start + (u - segment.cdf) / segment.density;
  return std::clamp(x, segment.start, next->start);
}

// For a u that falls on no atom.
double Market::Tables::solve_for_quantile(double u) const {
  const auto next = knot_reaching(u);
  const Segment& segment = *std::prev(next);
  const auto inside = [&](double x) { return std::clamp(x, segment.start, next->start); };
  if (betas.size() == 1 && segment.density == 0) {
    return inside(betas[0].law.quantile(std::clamp((u - segment.linear_base) / betas[0].mass, 0.0, 1.0)));
  }
  // On a log scale, since a Beta part can hold much of its mass within 1e-30 of 0.
  const auto excess = [&](double log_price) { return cdf_within(segment, inside(std::exp(log_price))) - u; };
  return inside(std::exp(root_of_increasing(excess, std::max(-745.0, std::log(segment.start)), std::log(next->start))));
}

Market Market::zoomed() const {
  if (tables_->sample) return *this;
  const Distribution& law = distribution();
  if (!law.mixture().betas.empty() || law.mixture().pieces.empty()) return *this;
  const auto& knots = law.knots();
  const Rational low =
      std::find_if(knots.begin(), knots.end(), [](const auto& k) { return k.atom > 0 || k.density > 0; })->at;
  const Rational width = law.quantile(1) - low;
  Mixture stretched = law.mixture();
  for (auto& atom : stretched.atoms) atom.at = (atom.at - low) / width;
  for (auto& piece : stretched.pieces) piece = {(piece.low - low) / width, (piece.high - low) / width, piece.mass};
  return {name(), std::move(stretched)};
}

}  // namespace brokerage
