#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include <brokerage/theory/claims/claim.hpp>
#include <brokerage/theory/messages/stop.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Steps to the next combination, the last grid fastest. False after the last one.
bool next_combination(std::vector<std::size_t>& indices, const std::vector<const GridLabels*>& grids) {
  for (std::size_t i = grids.size(); i-- > 0;) {
    if (++indices[i] < grids[i]->inputs.size()) return true;
    indices[i] = 0;
  }
  return false;
}

}  // namespace

PendingCheck& PendingCheck::note(std::string text) {
  result_->note = std::move(text);
  return *this;
}

PendingCheck& PendingCheck::wrong(std::string why) {
  result_->expected = Verdict::refuted;
  return note(std::move(why));
}

void PendingCheck::once(const std::string& range, const Comparison& comparison) {
  const GridLabels single = {range, {range}};
  run({&single}, [&](const auto& /*indices*/) { return comparison; });
}

// A check with no input that meets its assumptions stays undecided.
void PendingCheck::run(const std::vector<const GridLabels*>& grids, const Compare& compare) {
  std::vector<std::string> ranges;
  ranges.reserve(grids.size());
  for (const auto* grid : grids) ranges.push_back(grid->range);
  result_->range = join(ranges, "; ");
  if (std::any_of(grids.begin(), grids.end(), [](const auto* grid) { return grid->inputs.empty(); })) return;

  Comparison worst = not_applicable();
  std::vector<std::size_t> indices(grids.size());
  std::vector<std::size_t> worst_at;
  do {
    stop_if_asked();
    const Comparison here = compare(indices);
    if (here.vacuous) continue;
    ++result_->cases;
    result_->inputs += here.inputs;
    result_->trivial += here.trivial;
    if (worst.verdict == Verdict::refuted) continue;
    if (is_worse(here, worst)) worst_at = indices;
    worst &= here;
  } while ((states_a_result_ || worst.verdict != Verdict::refuted) && next_combination(indices, grids));

  std::vector<std::string> witness;
  for (std::size_t i = 0; i < worst_at.size(); ++i) witness.push_back(grids[i]->inputs[worst_at[i]]);
  result_->witness = join(witness, ", ") + (worst.sides.empty() ? "" : ": " + worst.sides);
  result_->verdict = worst.verdict;
  result_->evidence = worst.evidence;
  result_->tolerance = worst.tolerance;
  result_->margin = worst.margin;
  if (states_a_result_ && worst.verdict == Verdict::holds && 2 * result_->trivial > result_->inputs) {
    result_->verdict = Verdict::undecided;
    result_->witness = fmt::format("nothing could have failed at {} of {} inputs", result_->trivial, result_->inputs);
  }
}

PendingCheck Claim::add(Role role, const CheckId& id, std::string tex) {
  CheckResult check;
  check.id = id.id;
  check.source = id.source;
  check.statement = std::move(tex);
  check.role = role;
  check.expected = role == Role::control ? Verdict::refuted : Verdict::holds;
  bool states_a_result = role == Role::statement;
  for (const auto& earlier : checks_) {
    if (earlier.id == check.id) throw std::logic_error("two checks are called " + check.id);
    const bool is_wrong = earlier.role != Role::control && earlier.expected == Verdict::refuted;
    if (role != Role::repair || !is_wrong) continue;
    check.repairs = earlier.id;
    states_a_result = earlier.role == Role::statement;
  }
  return PendingCheck(checks_.emplace_back(std::move(check)), states_a_result);
}

const Contender& CheckContext::contender(std::string_view name) const {
  for (const auto& candidate : contenders) {
    if (candidate.name == name) return candidate;
  }
  throw std::logic_error("the checks were given no broker called " + std::string(name));
}

}  // namespace brokerage
