#include <algorithm>

#include <fmt/format.h>

#include <brokerage/cli/command.hpp>
#include <brokerage/cli/plain_tex.hpp>
#include <brokerage/sim/output/claims_json.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/sim/verify.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

std::string check_text(const CheckResult& check) {
  std::string text = fmt::format("\n  {} {}: {}", name_of(check.role), check.id, name_of(check.verdict));
  if (!check.ok()) text += fmt::format("  <-- UNEXPECTED, should be {}", name_of(check.expected));
  if (check.ok() && check.verdict == Verdict::refuted)
    text += check.role == Role::control ? ", as a control must be" : ", a known error";
  const auto line = [&](const char* label, const std::string& content) {
    if (!content.empty()) text += fmt::format("\n    {:<9}{}", label, content);
  };
  line("claims", plain_formula(check.statement));
  line("note", plain_prose(check.note));
  line("repairs", check.repairs);
  line("evidence",
       fmt::format("{}{}; {}, {} trivial", name_of(check.evidence),
                   check.evidence >= Evidence::numerical ? fmt::format(" (tolerance {:.1g})", check.tolerance) : "",
                   counted(check.inputs, "input"), check.trivial));
  line("range", check.range);
  line(check.verdict == Verdict::holds ? "slack" : "witness",
       check.verdict == Verdict::holds ? fmt::format("{:.3g} at {}", check.margin, check.witness) : check.witness);
  line("source", check.source);
  return text + "\n";
}

std::string claim_text(const ClaimResult& claim, bool with_all_checks) {
  const auto errors = std::count_if(claim.checks.begin(), claim.checks.end(), [](const CheckResult& check) {
    return check.role == Role::step && check.verdict == Verdict::refuted;
  });
  std::string text =
      fmt::format("{:<17} {:<10}{:>2} checks, {} refuted step{} {}\n", claim.text.id, name_of(claim.verdict()),
                  claim.checks.size(), errors, errors == 1 ? ". " : "s.", claim.text.summary);
  if (with_all_checks)
    text += fmt::format("\n  {}\n", trim(plain_prose(claim.text.statement + " " + claim.text.correction)));
  for (const auto& check : claim.checks) {
    if (with_all_checks || !check.ok()) text += check_text(check);
  }
  return with_all_checks ? text + "\n" : text;
}

Outcome run_verify(const Arguments& arguments) {
  if (arguments.has("--out")) require_writable_folder(arguments.text("--out"));
  const auto claims = verify(arguments.values.at("claims"));
  Outcome outcome = {claims_json(claims), ""};
  for (const auto& claim : claims) {
    outcome.text += claim_text(claim, arguments.has("claims"));
    for (const auto& check : claim.checks) {
      if (!check.ok())
        outcome.failures.push_back(
            fmt::format("{}/{}: {} at {}", claim.text.id, check.id, name_of(check.verdict), check.witness));
    }
  }
  if (outcome.failures.empty()) outcome.text += "ok: every verdict is the expected one.";
  outcome.text += arguments.has("claims") ? "\n" : " Name a claim to see its checks.\n";
  if (arguments.has("--out"))
    write_atomically(std::filesystem::path(arguments.text("--out")) / "claims.json", to_text(outcome.json));
  return outcome;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Check the paper's statements and each step of their proofs",
          "verify theorem-4",
          {{"claims", "CLAIM", "The claims to check, and to show step by step (default: a summary of all)", Arity::any},
           {"--out", "DIR", "Also write DIR/claims.json"}},
          run_verify};
}

}  // namespace brokerage::cli
