// The language in which checks are written. The loop over inputs, the margin and the verdict live here, once:
//
//   claim.step("id", R"(a \le b)").for_all(integers("t", 1, 9), [](Count t) { return at_most(a(t), b(t)); });
#pragma once

#include <functional>
#include <memory>
#include <tuple>
#include <utility>

#include <brokerage/theory/broker.hpp>
#include <brokerage/theory/claims/comparison.hpp>
#include <brokerage/theory/claims/grid.hpp>
#include <brokerage/theory/claims/product.hpp>

namespace brokerage {

/// A check that has been declared, and waits for its inputs.
class PendingCheck {
 public:
  explicit PendingCheck(CheckResult& result, bool states_a_result = false)
      : result_(&result), states_a_result_(states_a_result) {}

  /// Explains the check to a reader.
  PendingCheck& note(std::string text);

  /// Marks a statement or step of the paper as known to be wrong, so that it is expected to be refuted.
  PendingCheck& wrong(std::string why);

  /// for_all(grids..., compare) runs over all combinations. A step or a control stops at its first counterexample.
  /// A statement, or the repair of one, is undecided if more than half of its inputs are trivial. An exception leaves
  /// this check undecided, and the claim goes on.
  template <class... Arguments>
  void for_all(const Arguments&... arguments) {
    run_over(std::tie(arguments...), std::make_index_sequence<sizeof...(Arguments) - 1>());
  }

  /// For a check that has a single input, or that runs through its inputs by itself.
  void evaluate(const std::string& range, const std::function<Comparison()>& compare);

  /// The same for a comparison that has been made already.
  void once(const std::string& range, const Comparison& comparison);

 private:
  using Compare = std::function<Comparison(const std::vector<std::size_t>& indices)>;

  template <class Tuple, std::size_t... i>
  void run_over(const Tuple& arguments, std::index_sequence<i...>) {
    run({&std::get<i>(arguments).labels...}, [&](const std::vector<std::size_t>& indices) {
      return std::get<sizeof...(i)>(arguments)(std::get<i>(arguments).values[indices[i]]...);
    });
  }

  void run(const std::vector<const GridLabels*>& grids, const Compare& compare);

  CheckResult* result_;
  bool states_a_result_;
};

/// An id that remembers where it was written.
struct CheckId {
  CheckId(const char* name, const char* in_file = __builtin_FILE(), int on_line = __builtin_LINE())
      : id(name), source(std::string(in_file) + ":" + std::to_string(on_line)) {}

  std::string id;
  std::string source;
};

struct CheckContext;

/// Collects the checks of one claim, in the order of its proof.
class Claim {
 public:
  PendingCheck statement(const CheckId& id, std::string tex) { return add(Role::statement, id, std::move(tex)); }
  PendingCheck step(const CheckId& id, std::string tex) { return add(Role::step, id, std::move(tex)); }

  /// Repairs the last check that was marked wrong.
  PendingCheck repair(const CheckId& id, std::string tex) { return add(Role::repair, id, std::move(tex)); }

  PendingCheck control(const CheckId& id, std::string tex) { return add(Role::control, id, std::move(tex)); }

  /// The product, for the checks that need it. If the context lends none, this is null, and an undecided step called
  /// `id` takes their place. The caller chose to leave them out, so that verdict is the expected one.
  const Product* product_for(const CheckId& id, const CheckContext& context);

  [[nodiscard]] const std::vector<CheckResult>& checks() const { return checks_; }

 private:
  PendingCheck add(Role role, const CheckId& id, std::string tex);

  std::vector<CheckResult> checks_;
};

/// A real 2-bit broker, for the checks that play one.
struct Contender {
  std::string name;
  BrokerFactory<TwoBits> make;
  Count deepest_needle;
};

/// What the caller lends to the checks.
struct CheckContext {
  std::vector<Contender> contenders;  ///< Includes "mbs".
  std::function<std::unique_ptr<RandomSource>(std::uint64_t index)> stream;
  std::optional<Product> product = {};  ///< `verify` lends it. See Claim::product_for.

  [[nodiscard]] const Contender& contender(std::string_view name) const;
};

struct ClaimSpec {
  ClaimText text;
  void (*check)(Claim&, const CheckContext&);
};

}  // namespace brokerage
