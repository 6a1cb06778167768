#include <array>

#include <fmt/format.h>

#include <brokerage/theory/markets/market_spec.hpp>
#include <brokerage/theory/markets/mixture.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>
#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {
namespace {

using Parameters = std::vector<std::string_view>;

Rational parse_unit(std::string_view text, std::string_view what) { return parse_rational(text, what, 0, 1); }

/// Floats such as 0.1 + 0.2 and 0.7 miss 1 by their rounding. Such a total is divided out, and any other is refused.
Mixture with_total_one(Mixture mixture, std::string_view what) {
  const Rational total = mixture.total_mass();
  if (total == 1) return mixture;
  if (abs(total - 1) > fraction(1, 1'000'000'000'000)) {
    throw InputError(fmt::format("{} add up to {} ({}); they must add up to 1, within 1e-12", what, to_double(total),
                                 quote(total.str())));
  }
  Mixture scaled;
  scaled.add(1 / total, mixture);
  return scaled;
}

Mixture read_uniform(const Parameters& parameters) {
  if (parameters.empty()) return uniform(0, 1);
  const Rational low = parse_unit(parameters[0], "A of uniform:A,B");
  const Rational high = parse_unit(parameters[1], "B of uniform:A,B");
  if (low >= high) {
    throw InputError(fmt::format("uniform:A,B has A = {} and B = {}; A must be below B", quote(parameters[0]),
                                 quote(parameters[1])));
  }
  return uniform(low, high);
}

Mixture read_beta(const Parameters& parameters) {
  // Below 1/100, a noticeable mass lies closer to an end than the smallest double.
  const auto shape = [](std::string_view text, std::string_view what) {
    return to_double(parse_rational(text, what, fraction(1, 100), 10'000));
  };
  const Beta law{shape(parameters[0], "A of beta:A,B"), shape(parameters[1], "B of beta:A,B")};
  return {.betas = {{law, 1}}};
}

Mixture read_tilt(const Parameters& parameters) { return tilt(parse_unit(parameters[0], "E of tilt:E")); }

Mixture read_needle(const Parameters& parameters) {
  const Count depth = parse_count(parameters[0], "N of needle:N,K", {0, max_needle_depth});
  const auto cell = try_parse_rational(parameters[1]);
  if (!cell || denominator(*cell) != 1 || *cell < 1 || *cell > power_of_two(depth)) {
    throw InputError(
        fmt::format("K of needle:N,K is {}; it must be a whole number from 1 to 2^{}", quote(parameters[1]), depth));
  }
  return needle(depth, floor_of(*cell));
}

Mixture read_four_atoms(const Parameters& parameters) {
  return four_atoms(parse_rational(parameters[0], "E of four-atoms:E", fraction(-1, 4), fraction(1, 4)));
}

Mixture read_atoms(const Parameters& parameters) {
  Mixture mixture;
  for (const auto parameter : parameters) {
    const auto sides = split(parameter, '=');
    if (sides.size() != 2) {
      throw InputError(fmt::format("an atom is {}; it must be PLACE=MASS, such as 1/3=0.5", quote(parameter)));
    }
    mixture.atoms.push_back(
        {parse_unit(sides[0], "the place of an atom"), parse_unit(sides[1], "the mass of an atom")});
  }
  return with_total_one(std::move(mixture), "the masses of the atoms");
}

struct Family {
  const char* name;
  const char* usage;
  const char* summary;
  bool (*takes)(std::size_t parameters);
  Mixture (*read)(const Parameters&);
};

template <std::size_t... counts>
bool one_of(std::size_t count) {
  return ((count == counts) || ...);
}

bool some(std::size_t count) { return count > 0; }

constexpr std::array families = {
    Family{"uniform", "uniform[:A,B]", "Uniform on [0,1], or on [A,B]", one_of<0, 2>, read_uniform},
    Family{"beta", "beta:A,B", "Beta; continuous but not Lipschitz when A or B is below 1", one_of<2>, read_beta},
    Family{"tilt", "tilt:E", "The 2-Lipschitz family of Theorem 2, for E in [0,1]", one_of<1>, read_tilt},
    Family{"needle", "needle:N,K", "Uniform on the K-th of 2^N cells, as in Theorem 4; N up to 4096", one_of<2>,
           read_needle},
    Family{"four-atoms", "four-atoms:E", "The family of Theorem 5, for E in [-1/4,1/4]", one_of<1>, read_four_atoms},
    Family{"atoms", "atoms:X=M,X=M,...", "Atoms at X with masses M", some, read_atoms},
};

Mixture read_family(std::string_view spec) {
  const auto colon = spec.find(':');
  const std::string name = lower_case(trim(spec.substr(0, colon)));
  const Parameters parameters = colon == std::string_view::npos ? Parameters{} : split(spec.substr(colon + 1), ',');
  for (const auto& family : families) {
    if (name != family.name) continue;
    if (!family.takes(parameters.size())) {
      throw InputError(fmt::format("the market {} must have the form {}", quote(spec), family.usage));
    }
    return family.read(parameters);
  }
  if (name == "file") {
    throw InputError(
        fmt::format("the market {} must stand alone, and in the library needs open_market()", quote(spec)));
  }
  std::vector<std::string> names;
  std::vector<std::string> usages;
  for (const auto& listing : list_markets()) {
    names.push_back(listing.name);
    usages.push_back(listing.usage);
  }
  throw InputError(
      fmt::format("unknown market {}{}; the markets are {}", quote(name), suggestion(name, names), join(usages, "  ")));
}

/// An exponent's E stays as it was typed.
std::string with_lower_case_names(std::string_view spec) {
  std::string name = lower_case(spec);
  for (std::size_t i = 1; i < spec.size(); ++i) {
    if (spec[i] == 'E' && std::string_view("0123456789.").find(spec[i - 1]) != std::string_view::npos) name[i] = 'E';
  }
  return name;
}

/// Cuts "W*SPEC+W*SPEC" at each '+' that opens a weight, and so not at those in "1e+3" or "four-atoms:+1/8".
std::vector<std::string_view> terms_of(std::string_view spec) {
  std::vector<std::string_view> terms;
  for (std::size_t i = 1; i < spec.size(); ++i) {
    if (spec[i] != '+' || spec[i - 1] == 'e' || spec[i - 1] == 'E' || spec.find('*') > i) continue;
    const auto rest = spec.substr(i + 1);
    if (rest.find('*') == std::string_view::npos || !try_parse_rational(rest.substr(0, rest.find('*')))) continue;
    terms.push_back(spec.substr(0, i));
    spec = rest;
    i = 0;
  }
  terms.push_back(spec);
  return terms;
}

Mixture read_mixture(std::string_view spec) {
  Mixture mixture;
  for (const auto term : terms_of(spec)) {
    const auto sides = split(term, '*');
    if (sides.size() != 2) {
      throw InputError(fmt::format(
          "{} is no term of a mixture; each must be WEIGHT*MARKET, as in 0.5*uniform+0.5*tilt:0", quote(term)));
    }
    const Rational weight = parse_unit(sides[0], "the weight of a mixture");
    mixture.add(weight, read_family(sides[1]));
  }
  return with_total_one(std::move(mixture), "the weights of the mixture");
}

}  // namespace

std::vector<Listing> list_markets() {
  std::vector<Listing> listings;
  listings.reserve(families.size() + 2);
  for (const auto& family : families) listings.push_back({family.name, family.usage, family.summary});
  listings.push_back({"mixture", "W*SPEC+W*SPEC+...", "A mixture of the above, with weights W"});
  listings.push_back({"file", "file:PATH", "The values of a CSV file, rescaled to [0,1]; see --column and --range"});
  return listings;
}

Market parse_market(std::string_view spec) {
  if (is_setting_spec(spec)) {
    throw InputError(
        fmt::format("the market {} is no single law, which this needs; parse_setting() reads it", quote(spec)));
  }
  const bool is_mixture = spec.find('*') != std::string_view::npos;
  return {with_lower_case_names(spec), is_mixture ? read_mixture(spec) : read_family(spec)};
}

}  // namespace brokerage
