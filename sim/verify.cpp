#include <algorithm>

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <brokerage/lowerbounds/checks/checks.hpp>
#include <brokerage/sim/experiments/lending.hpp>
#include <brokerage/sim/verify.hpp>
#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

std::vector<ClaimSpec> all_claims() {
  return {lemma_1_claim(),     theorem_1_claim(),    theorem_2_claim(), theorem_3_claim(),   theorem_4_claim(),
          theorem_5_claim(),   psi_claim(),          theorem_6_claim(), theorem_7_claim(),   sharp_upper_claim(),
          sharp_lower_claim(), optimal_rate_claim(), drift_claim(),     fixed_roles_claim(), side_information_claim(),
          ticks_claim()};
}

/// "4", "Theorem 4" and "thm4" all become "theorem4".
std::string spelling_of(const std::string& name) {
  std::string plain = name == "Ψ" || name == "ψ" ? "psi" : lower_case(name);
  std::erase_if(plain, [](char c) { return c == ' ' || c == '-' || c == '_' || c == '.'; });
  if (plain.starts_with("thm")) plain.erase(0, 3);
  return plain.find_first_of("0123456789") == 0 ? "theorem" + plain : plain;
}

std::vector<ClaimSpec> claims_named(const std::vector<std::string>& names) {
  auto claims = all_claims();
  std::vector<std::string> known;
  known.reserve(claims.size());
  for (const auto& claim : claims) known.push_back(claim.text.id);
  std::vector<std::string> ids;
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::string name = names[i];
    const bool number_follows = lower_case(name) == "theorem" || lower_case(name) == "lemma";  // Typed without quotes.
    if (number_follows && i + 1 < names.size()) name += " " + names[++i];
    const auto id =
        std::find_if(known.begin(), known.end(), [&](const auto& k) { return spelling_of(k) == spelling_of(name); });
    if (id == known.end()) {
      throw InputError(fmt::format("unknown claim {}{}; the claims are {}", quote(name), suggestion(name, known),
                                   join(known, ", ")));
    }
    ids.push_back(*id);
  }
  std::erase_if(claims, [&](const ClaimSpec& claim) {
    return !ids.empty() && std::find(ids.begin(), ids.end(), claim.text.id) == ids.end();
  });
  return claims;
}

}  // namespace

std::vector<ClaimText> list_claims() {
  std::vector<ClaimText> texts;
  for (const auto& claim : all_claims()) texts.push_back(claim.text);
  return texts;
}

std::vector<ClaimResult> verify(const std::vector<std::string>& ids) { return verify(ids, {}); }

std::vector<ClaimResult> verify(const std::vector<std::string>& ids, const std::function<void(double)>& progress) {
  const auto claims = claims_named(ids);
  const CheckContext context = lend_the_product();
  std::vector<ClaimResult> results(claims.size());
  tbb::parallel_for(std::size_t{0}, claims.size(), [&, stop = StopScope::current()](std::size_t i) {
    const StopScope scope(stop);
    Claim claim;
    // Each check catches its own exceptions. One from the code between them must not hide the other claims.
    if (const auto failure = failure_of([&] { claims[i].check(claim, context); }); !failure.empty()) {
      claim.step("runs-to-the-end", R"(\text{every check of the claim can be evaluated})")
          .once("the next check", is_true(false, failure));
    }
    results[i] = {claims[i].text, claim.checks()};
    if (progress) progress(1 / static_cast<double>(claims.size()));
  });
  return results;
}

}  // namespace brokerage
