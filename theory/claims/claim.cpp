#include <algorithm>
#include <cctype>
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

/// Takes one character off the front, or a whole command such as \le.
std::string_view take_tex_token(std::string_view& tex) {
  std::size_t size = 1;
  while (tex.front() == '\\' && size < tex.size() && std::isalpha(static_cast<unsigned char>(tex[size])) != 0) ++size;
  const std::string_view token = tex.substr(0, size);
  tex.remove_prefix(size);
  return token;
}

enum class Direction {
  rising,   ///< As in a <= b, which is also how a comparison is written when the formula has no inequality.
  falling,  ///< As in a >= b.
  mixed,    ///< The formula has both kinds.
};

/// Which way the inequalities of a TeX formula point. Those in brackets, such as an event's, and those before \implies
/// do not count.
Direction direction_of(std::string_view tex) {
  bool rises = false;
  bool falls = false;
  for (int depth = 0; !tex.empty();) {
    const std::string_view token = take_tex_token(tex);
    const auto is = [&](std::initializer_list<std::string_view> kind) {
      return std::find(kind.begin(), kind.end(), token) != kind.end();
    };
    if (is({"(", "[", "{"})) ++depth;
    if (is({")", "]", "}"})) --depth;
    if (depth > 0) continue;
    if (is({"\\implies"})) rises = falls = false;
    if (is({"<", "\\le", "\\leq"})) rises = true;
    if (is({">", "\\ge", "\\geq"})) falls = true;
  }
  if (!falls) return Direction::rising;
  return rises ? Direction::mixed : Direction::falling;
}

/// The two values, each on the side where the formula has it.
std::string sides_in(std::string_view formula, const Comparison& comparison) {
  if (comparison.smaller.empty()) return comparison.sides;
  switch (direction_of(formula)) {
    case Direction::rising:
      return fmt::format("left side {}, right side {}", comparison.smaller, comparison.larger);
    case Direction::falling:
      return fmt::format("left side {}, right side {}", comparison.larger, comparison.smaller);
    default:
      return fmt::format("{} should be below {}", comparison.smaller, comparison.larger);
  }
}

std::string inputs_at(const std::vector<std::size_t>& indices, const std::vector<const GridLabels*>& grids) {
  std::vector<std::string> inputs;
  for (std::size_t i = 0; i < indices.size(); ++i) inputs.push_back(grids[i]->inputs[indices[i]]);
  return join(inputs, ", ");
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
  evaluate(range, [&] { return comparison; });
}

void PendingCheck::evaluate(const std::string& range, const std::function<Comparison()>& compare) {
  const GridLabels single = {range, {range}};
  run({&single}, [&](const auto& /*indices*/) { return compare(); });
}

// A check with no input that meets its assumptions stays undecided.
void PendingCheck::run(const std::vector<const GridLabels*>& grids, const Compare& compare) {
  std::vector<std::string> ranges;
  ranges.reserve(grids.size());
  for (const auto* grid : grids) ranges.push_back(grid->range);
  result_->range = join(ranges, "; ");
  for (const auto* grid : grids) {
    if (grid->failure.empty()) continue;
    result_->witness = "its inputs could not be computed: " + grid->failure;
    return;
  }
  if (std::any_of(grids.begin(), grids.end(), [](const auto* grid) { return grid->inputs.empty(); })) return;

  Comparison worst = not_applicable();
  std::vector<std::size_t> indices(grids.size());
  std::vector<std::size_t> worst_at;
  do {
    stop_if_asked();
    Comparison here;
    if (const auto failure = failure_of([&] { here = compare(indices); }); !failure.empty()) {
      if (worst.verdict == Verdict::refuted) break;
      result_->witness = inputs_at(indices, grids) + ": could not be evaluated: " + failure;
      return;
    }
    if (here.vacuous) continue;
    ++result_->cases;
    result_->inputs += here.inputs;
    result_->trivial += here.trivial;
    if (worst.verdict == Verdict::refuted) continue;
    if (is_worse(here, worst)) worst_at = indices;
    worst &= here;
  } while ((states_a_result_ || worst.verdict != Verdict::refuted) && next_combination(indices, grids));

  result_->witness = inputs_at(worst_at, grids);
  if (!worst.sides.empty()) result_->witness += ": " + sides_in(result_->statement, worst);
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

const Product* Claim::product_for(const CheckId& id, const CheckContext& context) {
  if (context.product) return &*context.product;
  step(id, R"(\text{the checks of the product that belong here})");
  checks_.back().expected = Verdict::undecided;
  checks_.back().witness = "left out, as the context lends no product";
  return nullptr;
}

const Contender& CheckContext::contender(std::string_view name) const {
  for (const auto& candidate : contenders) {
    if (candidate.name == name) return candidate;
  }
  throw std::logic_error("the checks were given no broker called " + std::string(name));
}

}  // namespace brokerage
