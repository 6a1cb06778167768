#include <set>

#include <fmt/format.h>

#include <brokerage/cli/file_options.hpp>
#include <brokerage/cli/mpi_session.hpp>
#include <brokerage/cli/options.hpp>
#include <brokerage/cli/saved_batches.hpp>
#include <brokerage/sim/input/text_file.hpp>
#include <brokerage/sim/sweep/detail/sweep_flags.hpp>
#include <brokerage/sim/sweep/sweep.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage::cli {
namespace {

void require_inputs_safe(const std::vector<SweepGrid>& grids, const Arguments& arguments) {
  const std::filesystem::path out = arguments.text("--out");
  std::vector<std::filesystem::path> outputs;
  std::set<std::filesystem::path> inputs = {arguments.text("file")};
  for (const auto& grid : grids) {
    outputs.push_back(out / (grid.name + ".csv"));
    for (const auto& read : grid.read) inputs.insert(read.file == input_name("-") ? "-" : read.file);
  }
  std::error_code absent;
  for (const auto& cell : std::filesystem::directory_iterator(out / ".cells", absent)) outputs.push_back(cell);
  require_unread(outputs, {inputs.begin(), inputs.end()});
}

Outcome sweep_as_member(const Arguments& arguments, const Team& team) {
  const std::filesystem::path out = arguments.text("--out");
  std::vector<SweepGrid> grids;
  BatchRunner runner;
  team.together([&] {
    grids = read_sweep_file_with(arguments.text("file"), read_options_of(arguments),
                                 typed_run_options(Front::simulation, arguments));
    require_inputs_safe(grids, arguments);
    runner = saved_batches("sweep", arguments, team);
    return "";
  });
  if (const auto warning = binding_warning(); team.rank == 0 && !warning.empty() && threads_of(arguments) != 1)
    fmt::print(stderr, "brokerage: notice: {}\n", warning);  // Now, while it is still worth starting again.
  const auto files = run_sweep(grids, runner);
  if (team.rank > 0) return {};

  Outcome outcome = {{{"files", Json::array()}}, ""};
  for (const auto& grid : grids) {
    outcome.notices.insert(outcome.notices.end(), grid.notices.begin(), grid.notices.end());
    for (const auto& read : grid.read) {
      outcome.json["read"].push_back(read_json(read));
      outcome.text += read_text(read);
    }
  }
  for (const auto& [path, content] : files) {
    write_atomically(out / path, content);
    outcome.json["files"].push_back(path);
    outcome.text += fmt::format("Wrote {}\n", printable((out / path).string()));
  }
  return outcome;
}

// Bad input reaches every rank alike. The first reports it, and the others end quietly.
Outcome run_sweep_command(const Arguments& arguments) {
  std::string refusal;
  {
    const MpiSession session;
    try {
      return sweep_as_member(arguments, session.team());
    } catch (const InputError& error) {
      if (session.team().rank > 0) return {};
      refusal = error.what();
    }
  }
  throw InputError(refusal);
}

}  // namespace

Command sweep_command() {
  return {"sweep", "Run your own grid of brokers, markets and horizons; resumable, and shared among ranks under mpirun",
          "sweep examples/sweep.toml --out results/sweeps",
          with_file_options(with_run_options(
              Front::simulation, {{"file", "FILE.toml", "The experiments; see examples/sweep.toml", Arity::required},
                                  out_option("results/sweeps"),
                                  threads_option()})),
          run_sweep_command};
}

}  // namespace brokerage::cli
