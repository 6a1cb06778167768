#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/kinds.hpp>

namespace brokerage {
namespace {

struct SettingKind {
  Listing listing;
  CountRange markets;
  std::vector<std::string> options;  ///< All are required. In the order of the alphabet.
  std::shared_ptr<const Setting> (*make)(const SettingParts&);
};

std::vector<SettingKind> setting_kinds() {
  constexpr Count many = std::numeric_limits<Count>::max();
  return {
      {{"switch", "switch(A; B; ...; every=P)", "The market A for P rounds, then B, and so on in a circle"},
       {2, many},
       {"every"},
       make_switch},
      {{"phases", "phases(A; B; ...; rounds=N1,N2,...)", "A for N1 rounds, then B for N2; the last phase goes on"},
       {1, many},
       {"rounds"},
       make_phases},
      {{"slide", "slide(A; by=D)", "A's valuations, moved evenly by D from the first round to the last"},
       {1, 1},
       {"by"},
       make_slide},
      {{"roles", "roles(SELLER; BUYER)", "A seller and a buyer, each from a market; p trades if seller <= p <= buyer"},
       {2, 2},
       {},
       make_roles},
      {{"linear", "linear(NOISE; base=B; slopes=S1,S2,...)",
        "Each round shows features z; a valuation is B + S1 z1 + ..., plus NOISE less its median"},
       {1, 1},
       {"base", "slopes"},
       make_linear},
  };
}

SettingKind kind_named(std::string_view name) {
  std::vector<std::string> names;
  std::vector<std::string> usages;
  for (const auto& kind : setting_kinds()) {
    if (kind.listing.name == name) return kind;
    names.push_back(kind.listing.name);
    usages.push_back(kind.listing.usage);
  }
  throw InputError(fmt::format("unknown setting {}{}; the settings are {}", quote(name), suggestion(name, names),
                               join(usages, "  ")));
}

InputError malformed(std::string_view spec, const SettingKind& kind) {
  return InputError{fmt::format("the market {} must have the form {}", quote(spec), kind.listing.usage)};
}

bool takes(const SettingKind& kind, Count markets, const std::map<std::string, std::string>& options) {
  const auto is_named = [](const std::string& name, const auto& option) { return name == option.first; };
  return kind.markets.min <= markets && markets <= kind.markets.max &&
         std::equal(kind.options.begin(), kind.options.end(), options.begin(), options.end(), is_named);
}

/// Where the word at the front ends, if this mark follows it.
std::optional<std::size_t> word_before(std::string_view text, char mark) {
  const std::size_t end = lower_case(text).find_first_not_of("abcdefghijklmnopqrstuvwxyz- ");
  return end != std::string::npos && end > 0 && text[end] == mark ? std::optional(end) : std::nullopt;
}

}  // namespace

std::vector<Listing> list_settings() {
  std::vector<Listing> listings;
  for (const auto& kind : setting_kinds()) listings.push_back(kind.listing);
  return listings;
}

bool is_setting_spec(std::string_view spec) {
  const std::string name = lower_case(trim(spec.substr(0, spec.find_first_of("(:"))));
  const auto is_among = [&](const std::vector<Listing>& listings) {
    return std::any_of(listings.begin(), listings.end(), [&](const Listing& listing) { return listing.name == name; });
  };
  return is_among(list_settings()) || (word_before(spec, '(') && !is_among(list_markets()));
}

SettingSpec split_setting_spec(std::string_view spec) {
  spec = trim(spec);
  const std::size_t opening = std::min(spec.find_first_of("(:"), spec.size());
  SettingSpec parts = {lower_case(trim(spec.substr(0, opening))), {}, {}};
  const SettingKind kind = kind_named(parts.kind);
  if (!spec.substr(opening).starts_with('(') || !spec.ends_with(')')) throw malformed(spec, kind);
  for (const auto part : split(spec.substr(opening + 1, spec.size() - opening - 2), ';')) {
    if (part.empty()) throw malformed(spec, kind);
    if (is_setting_spec(part)) {
      throw InputError(fmt::format("the market {} holds another setting; it must have the form {}, with plain markets",
                                   quote(spec), kind.listing.usage));
    }
    const auto equals = word_before(part, '=');
    if (!equals) {
      parts.markets.emplace_back(part);
    } else if (!parts.options.emplace(lower_case(trim(part.substr(0, *equals))), trim(part.substr(*equals + 1)))
                    .second) {
      throw malformed(spec, kind);
    }
  }
  if (!takes(kind, std::ssize(parts.markets), parts.options)) throw malformed(spec, kind);
  return parts;
}

std::shared_ptr<const Setting> make_setting(std::string_view kind, const SettingParts& parts) {
  const SettingKind found = kind_named(kind);
  if (!takes(found, std::ssize(parts.markets), parts.options)) throw malformed(parts.name, found);
  try {
    return found.make(parts);
  } catch (const InputError& error) {
    throw InputError(fmt::format("in {}, {}", found.listing.usage, error.what()));
  }
}

std::shared_ptr<const Setting> parse_setting(std::string_view spec) {
  if (!is_setting_spec(spec)) return iid_setting(parse_market(spec));
  const SettingSpec split_spec = split_setting_spec(spec);
  SettingParts parts = {std::string(trim(spec)), {}, split_spec.options};
  for (const auto& market : split_spec.markets) parts.markets.push_back(parse_market(market));
  return make_setting(split_spec.kind, parts);
}

}  // namespace brokerage
