#include <algorithm>

#include <fmt/format.h>

#include <brokerage/cli/command.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/verify.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage::cli {
namespace {

Outcome run_list(const Arguments& /*arguments*/) {
  Outcome outcome;
  const auto add = [&](const char* kind, const std::vector<Listing>& listings) {
    outcome.json[kind] = Json::array();
    outcome.text += fmt::format("{}{}:\n", outcome.text.empty() ? "" : "\n", kind);
    std::size_t width = 19;
    for (const auto& listing : listings) width = std::max(width, listing.usage.size() + 1);
    for (const auto& [name, usage, summary] : listings) {
      outcome.json[kind].push_back({{"name", name}, {"usage", usage}, {"summary", summary}});
      outcome.text += fmt::format("  {:<{}} {}\n", usage, width, summary);
    }
  };
  add("brokers", list_brokers());
  add("markets", list_markets());
  add("settings", list_settings());
  std::vector<Listing> claims;
  for (const auto& claim : list_claims()) claims.push_back({claim.id, claim.id, claim.summary});
  add("claims", claims);
  return outcome;
}

}  // namespace

Command list_command() { return {"list", "List the brokers, markets, settings and claims", "list", {}, run_list}; }

}  // namespace brokerage::cli
