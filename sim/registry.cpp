#include <algorithm>

#include <fmt/format.h>

#include <brokerage/sim/brokers/auto.hpp>
#include <brokerage/sim/brokers/auto_bits.hpp>
#include <brokerage/sim/brokers/backtrack.hpp>
#include <brokerage/sim/brokers/bracket.hpp>
#include <brokerage/sim/brokers/cross.hpp>
#include <brokerage/sim/brokers/fem.hpp>
#include <brokerage/sim/brokers/fepsi.hpp>
#include <brokerage/sim/brokers/filter.hpp>
#include <brokerage/sim/brokers/fixed.hpp>
#include <brokerage/sim/brokers/fixed_at.hpp>
#include <brokerage/sim/brokers/grid_bandit.hpp>
#include <brokerage/sim/brokers/grid_hedge.hpp>
#include <brokerage/sim/brokers/last.hpp>
#include <brokerage/sim/brokers/mbs.hpp>
#include <brokerage/sim/brokers/mean.hpp>
#include <brokerage/sim/brokers/nudge.hpp>
#include <brokerage/sim/brokers/recent.hpp>
#include <brokerage/sim/brokers/regress.hpp>
#include <brokerage/sim/brokers/ticks.hpp>
#include <brokerage/sim/brokers/track.hpp>
#include <brokerage/sim/brokers/window.hpp>
#include <brokerage/sim/brokers/zoom.hpp>
#include <brokerage/sim/detail/default_brokers.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

using MakeBroker = BrokerSpec (*)(std::string name, std::string_view parameter);

struct Registration {
  Listing listing;
  MakeBroker make;
  std::string example;  ///< Its name, with a parameter if it takes one.
};

template <class B>
Registration plain(const char* name, const char* summary) {
  return {{name, name, summary},
          [](std::string text, std::string_view) { return make_broker_spec<B>(std::move(text)); },
          name};
}

/// A broker whose name is followed by a parameter, as in the usage "fixed:P" and the example "fixed:1/3".
Registration with_parameter(const std::string& usage, const char* example, const char* summary, MakeBroker make) {
  return {{usage.substr(0, usage.find(':')), usage, summary}, make, example};
}

BrokerSpec make_fixed(std::string name, std::string_view price) {
  return make_broker_spec<Fixed>(std::move(name),
                                 parse_rational(price, "the broker's price P, as a share of the range,", 0, 1));
}

BrokerSpec make_fixed_at(std::string name, std::string_view value) {
  return fixed_at(std::move(name), parse_rational(value, "the price of fixed-at"));
}

BrokerSpec make_window(std::string name, std::string_view rounds) {
  return make_broker_spec<MovingMedian>(std::move(name),
                                        parse_count(rounds, "W of window:W", {1, MovingMedian::longest_window}));
}

BrokerSpec make_nudge(std::string name, std::string_view step) {
  return make_broker_spec<FixedStep>(
      std::move(name), to_double(parse_rational(step, "STEP of nudge:STEP, as a share of the range,", 0, 1)));
}

std::vector<Registration> registry() {
  return {
      plain<Fem>("fem", "Algorithm 1, full feedback: follow the empirical median"),
      plain<Mbs>("mbs", "Algorithm 2, 2-bit feedback: median binary search, with delta = 2/T^3"),
      plain<FePsi<PsiFormula::corrected>>("fepsi", "Algorithm 3, full feedback: follow the corrected empirical Psi"),
      plain<FePsi<PsiFormula::printed>>("fepsi-printed", "Algorithm 3 as printed; can have linear regret"),
      with_parameter("fixed:P", "fixed:1/3", "Always posts the price P", make_fixed),
      plain<Backtrack>("backtrack", "Ours, 2-bit feedback: a median search that can undo a turn, and needs no horizon"),
      plain<GridBandit>("grid-bandit", "Baseline, 2-bit feedback: MOSS on T^(1/3) prices"),
      plain<GridHedge>("grid-hedge", "Baseline, full feedback: exponential weights on sqrt(T) prices"),
      plain<Mean>("mean", "Baseline, full feedback: the empirical mean; without atoms, best for the gain from trade"),
      plain<Bracket>("bracket", "Ours, 2-bit feedback: a median search with regret O(ln MT), for any M and T"),
      with_parameter("fixed-at:V", "fixed-at:0.4", "Always posts the price V, in the units of the data", make_fixed_at),
      plain<TicksBroker>("ticks", "Ours, 2-bit feedback: finds the round prices on which valuations tie; needs --tick"),
      plain<Track>("track", "Ours, 2-bit feedback: a median search that follows a market as it drifts"),
      plain<Recent>("recent", "Ours, full feedback: the median of as many recent rounds as still agree"),
      with_parameter("window:W", "window:100", "Baseline, full feedback: the median of the last W rounds", make_window),
      with_parameter("nudge:STEP", "nudge:0.01",
                     "Baseline, 2-bit feedback: moves the price by STEP when both bits agree", make_nudge),
      plain<Cross>("cross", "Ours, full feedback: the price with the most willing sellers times buyers; needs roles"),
      plain<Zoom>("zoom", "Ours, 2-bit feedback: refines the prices where sellers and buyers may meet; needs roles"),
      plain<Filter>("filter", "Ours, 2-bit feedback: learns how features move the median; measured, not proved"),
      plain<Regress>("regress", "Ours, full feedback: least squares on the features; measured, not proved"),
      plain<Auto>("auto", "Ours, the default for full feedback: follows drift and heaps; measured, not proved"),
      plain<AutoBits>("auto-bits",
                      "Ours, the default for 2-bit feedback: follows drift and heaps; measured, not proved"),
      plain<LastValuation>("last", "Baseline, full feedback: posts the latest valuation"),
  };
}

}  // namespace

std::vector<Listing> list_brokers() {
  std::vector<Listing> listings;
  for (const auto& entry : registry()) listings.push_back(entry.listing);
  return listings;
}

std::vector<BrokerSpec> registered_brokers() {
  std::vector<BrokerSpec> brokers;
  for (const auto& entry : registry()) brokers.push_back(parse_broker(entry.example));
  return brokers;
}

std::vector<BrokerSpec> one_of_each_broker() {
  std::vector<BrokerSpec> brokers = registered_brokers();
  std::erase_if(brokers, [](const BrokerSpec& broker) {
    return broker.traits.needs_ticks || broker.traits.needs_roles || broker.traits.in_units;
  });
  return brokers;
}

BrokerSpec parse_broker(std::string_view text) {
  const auto colon = std::min(text.find(':'), text.size());
  const std::string name = lower_case(text.substr(0, colon));
  const bool has_parameter = colon < text.size();
  std::vector<std::string> names;
  std::vector<std::string> usages;
  for (const auto& [listing, make, example] : registry()) {
    if (name == listing.name && has_parameter == (listing.usage != listing.name)) {
      return make(name + std::string(text.substr(colon)), has_parameter ? text.substr(colon + 1) : "");
    }
    names.push_back(listing.name);
    usages.push_back(listing.usage);
  }
  throw InputError(fmt::format("unknown broker {}{}; the brokers are {}. {}", quote(text), suggestion(name, names),
                               join(usages, ", "), advice_of_defaults()));
}

}  // namespace brokerage
