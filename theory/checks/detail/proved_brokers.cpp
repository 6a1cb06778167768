// The definitions `follows_median` and `maximises` of proofs/Paper.v, on the prices of the real brokers.
#include <numeric>

#include <brokerage/theory/checks/detail/proved.hpp>

namespace brokerage::proved {
namespace {

/// n times `below` and `cdf` of the empirical law of n valuations, at one price.
struct Place {
  Count below;
  Count cdf;
  Count n;
};

Count psi(const Place& p) { return p.n * p.n - p.below * p.below - (p.n - p.cdf) * (p.n - p.cdf); }
Count printed_psi(const Place& p) { return 2 * p.cdf * (p.n - p.cdf) + p.cdf * (p.cdf - p.below); }

/// Judges the place of a posted price, given how often each value was seen.
using Definition = bool (*)(const Place& posted, const Counts& seen);

bool follows_median(const Place& p, const Counts& /*seen*/) { return 2 * p.below <= p.n && p.n <= 2 * p.cdf; }

/// Every real price lies below all the values, on one, or in the gap above one.
template <Count (*score)(const Place&)>
bool maximises(const Place& posted, const Counts& seen) {
  Place p = {0, 0, posted.n};
  Count best = score(p);
  for (const Count ties : seen) {
    p = {p.cdf, p.cdf + ties, p.n};
    best = std::max({best, score(p), score({p.cdf, p.cdf, p.n})});
  }
  return best <= score(posted);
}

/// Each set has 0, the `count` doubles that follow `start`, and 1.
Grid<std::vector<double>> value_sets() {
  Grid<std::vector<double>> sets = {{"the values 0, 1 and up to 200 adjacent doubles near 0, 0.3 or 1"}};
  for (const auto& [start, count] : {std::pair{0.0, 0}, {0.0, 2}, {0.3, 2}, {1 - 0x3p-53, 2}, {0.3, 7}, {0.3, 200}}) {
    std::vector<double> values = {0};
    for (double v = start; std::ssize(values) <= count;) values.push_back(v = std::nextafter(v, 1.0));
    values.push_back(1);
    sets.add(count == 0 ? "0 and 1" : fmt::format("0, 1 and the {} doubles after {}", count, start), values);
  }
  sets.labels.range += "; every history of up to 3 rounds on at most 4 values, and a seeded one of 500 rounds";
  return sets;
}

Comparison meets(Definition definition, const LentBroker& lent, const std::vector<double>& values,
                 RandomSource& random) {
  const std::vector<Rational> exact(values.begin(), values.end());
  Comparison worst = not_applicable();
  const auto play = [&](const Counts& history, Count first_judged) {
    const auto broker = lent.start<Valuations>(std::ssize(history) / 2 + 1, random);
    Counts seen(values.size());
    broker->post();
    for (Count n = 2; n <= std::ssize(history); n += 2) {
      broker->observe({values[history[n - 2]], values[history[n - 1]]});
      ++seen[history[n - 2]];
      ++seen[history[n - 1]];
      const Price price = broker->post();
      if (n < first_judged) continue;
      const auto [low, high] = std::equal_range(exact.begin(), exact.end(), rational_of(price));
      const auto before = [&](auto end) { return std::reduce(seen.begin(), seen.begin() + (end - exact.begin())); };
      const bool met = definition({before(low), before(high), n}, seen);
      worst += is_true(met, met ? "" : fmt::format("{} posts {} in round {}", lent.name, price.value(), n / 2 + 1));
    }
  };
  for (Count n = 2; n <= 6 && values.size() <= 4; n += 2)
    for_each_sequence(n, std::ssize(values), [&](const Counts& history) { play(history, n); });
  Counts seeded(1000);  // Two fifths at 0 keep the maximisers away from the median.
  for (Count& index : seeded) index = random() % 5 < 2 ? 0 : 1 + static_cast<Count>(random() % (values.size() - 1));
  play(seeded, 2);
  return worst;
}

auto held_to(Definition definition, const LentBroker& broker, RandomSource& random) {
  return [definition, &broker, &random](const std::vector<double>& values) {
    return meets(definition, broker, values, random);
  };
}

}  // namespace

void check_follows_median(Claim& claim, const Product& product, RandomSource& random) {
  claim.statement("follows-median", R"(\text{fem posts a median of the valuations seen})")
      .note("That is all that the theorem in Coq asks of a broker.")
      .for_all(value_sets(), held_to(follows_median, product.broker("fem"), random));
  claim.control("fepsi-follows-median", R"(\text{fepsi posts a median of the valuations seen})")
      .for_all(value_sets(), held_to(follows_median, product.broker("fepsi"), random));
}

void check_maximises(Claim& claim, const Product& product, RandomSource& random) {
  const LentBroker& corrected = product.broker("fepsi");
  const LentBroker& printed = product.broker("fepsi-printed");
  claim.statement("maximises-psi", R"(\text{fepsi maximises the corrected }\hat\Psi\text{ over all real prices})")
      .note("That is all that the theorem in Coq asks of a broker.")
      .for_all(value_sets(), held_to(maximises<psi>, corrected, random));
  claim
      .statement("maximises-printed-psi",
                 R"(\text{fepsi-printed maximises the printed }\hat\Psi\text{ over all real prices})")
      .note("That is all that the counterexample in Coq asks of a broker.")
      .for_all(value_sets(), held_to(maximises<printed_psi>, printed, random));
  claim.control("printed-maximises-psi", R"(\text{fepsi-printed maximises the corrected }\hat\Psi)")
      .for_all(value_sets(), held_to(maximises<psi>, printed, random));
  claim.control("corrected-maximises-printed-psi", R"(\text{fepsi maximises the printed }\hat\Psi)")
      .for_all(value_sets(), held_to(maximises<printed_psi>, corrected, random));
}

}  // namespace brokerage::proved
