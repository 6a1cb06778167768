#include <fmt/format.h>

#include <brokerage/cli/mpi_session.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/cli/saved_batches.hpp>
#include <brokerage/sim/experiments/reproduce.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

Outcome run_reproduce(const Arguments& arguments) {
  const std::filesystem::path out = arguments.text("--out");
  const std::uint64_t seed = seed_of(arguments);
  const Reproduction result = reproduce(seed, saved_batches("reproduce", arguments, {}, work_of_reproduction()));

  Outcome outcome;
  if (launched_tasks() > 1)
    outcome.notices.emplace_back("reproduce does not share its work: each task has done all of it");
  outcome.text = fmt::format("{:<20}{:>14}{:>12}{:>12}{:>12}{:>12}\n", "cell", "horizon", "lower", "Bayes lower",
                             "regret", "upper");
  for (const auto& cell : result.cells) {
    const CellPoint& point = cell.points.back();
    for (const auto& failure : cell.failures()) outcome.failures.push_back(cell.plan.id + ": " + failure);
    outcome.text += fmt::format("{:<20}{:>14}{:>12.5g}{:>12.5g}{:>12.5g}{:>12.5g}  {}\n", cell.plan.id, point.horizon,
                                point.lower_bound.value_or(0), point.exact_lower_bound, point.worst.regret,
                                point.upper_bound, cell.failures().empty() ? "holds" : "FAILS");
  }
  outcome.json = {{"ok", outcome.failures.empty()}, {"seed", seed}, {"files", Json::array()}};
  for (const auto& [path, content] : result.files) {
    write_atomically(out / path, content);
    outcome.json["files"].push_back(path);
  }
  outcome.text += fmt::format("Wrote {} files to {}\n", result.files.size(), printable(out.string()));
  return outcome;
}

}  // namespace

Command reproduce_command() {
  return {"reproduce",
          "Measure Table 1, hold it to its bounds, and write the data behind every figure",
          "reproduce --out results --seed 2",
          {out_option("results"), seed_option(), threads_option()},
          run_reproduce};
}

}  // namespace brokerage::cli
