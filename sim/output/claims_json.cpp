#include <brokerage/sim/output/claims_json.hpp>

namespace brokerage {
namespace {

Json text_or_null(const std::string& text) { return text.empty() ? Json(nullptr) : Json(text); }

Json check_json(const CheckResult& check) {
  return {{"id", check.id},
          {"statement", check.statement},
          {"note", text_or_null(check.note)},
          {"role", name_of(check.role)},
          {"repairs", text_or_null(check.repairs)},
          {"evidence", name_of(check.evidence)},
          {"tolerance", check.evidence >= Evidence::numerical ? Json(check.tolerance) : Json(nullptr)},
          {"range", check.range},
          {"cases", check.cases},
          {"inputs", check.inputs},
          {"trivial", check.trivial},
          {"verdict", name_of(check.verdict)},
          {"expected", name_of(check.expected)},
          {"margin", check.margin},
          {"witness", check.witness},
          {"source", check.source}};
}

}  // namespace

Json claims_json(const std::vector<ClaimResult>& claims) {
  Json list = Json::array();
  bool ok = true;
  for (const auto& claim : claims) {
    Json checks = Json::array();
    for (const auto& check : claim.checks) checks.push_back(check_json(check));
    ok = ok && claim.ok();
    list.push_back({{"id", claim.text.id},
                    {"title", claim.text.title},
                    {"origin", claim.text.origin == Origin::paper ? "paper" : "ours"},
                    {"summary", claim.text.summary},
                    {"statement", claim.text.statement},
                    {"correction", text_or_null(claim.text.correction)},
                    {"verdict", name_of(claim.verdict())},
                    {"ok", claim.ok()},
                    {"checks", checks}});
  }
  return {{"ok", ok}, {"claims", list}};
}

}  // namespace brokerage
