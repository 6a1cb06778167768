// The brokers that a user gets, or is advised to take, who says only what they see.
#pragma once

#include <brokerage/sim/registry.hpp>

namespace brokerage {

inline std::string default_broker(bool full_feedback) { return full_feedback ? "auto" : "auto-bits"; }

inline std::string advice_of_defaults() {
  return "If in doubt, use " + default_broker(true) + ", or " + default_broker(false) + " with 2-bit feedback";
}

/// For a refusal of a broker that needs something.
inline std::string or_the_default_for(const BrokerSpec& broker) {
  return "Unless you want this very broker, use " + default_broker(broker.has_full_feedback()) +
         ", which needs no such thing";
}

/// The two defaults, a few simple rules, and the brokers that are made for features or roles, if the rounds have them.
inline std::vector<std::string> brokers_to_compare(bool has_features, bool has_roles) {
  std::vector<std::string> names = {default_broker(true), default_broker(false), "last", "window:10", "fem",
                                    "nudge:0.01"};
  for (const BrokerSpec& broker : registered_brokers()) {
    if ((has_features && broker.traits.uses_features) || (has_roles && broker.traits.needs_roles))
      names.push_back(broker.name);
  }
  return names;
}

}  // namespace brokerage
