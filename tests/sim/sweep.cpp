#include <atomic>

#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/sweep.hpp>
#include <brokerage/theory/markets/mixture.hpp>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace brokerage {
namespace {

std::vector<SweepGrid> sweep_of(const std::string& text) {
  const Scratch scratch;
  write_atomically(scratch.folder / "s.toml", text);
  return read_sweep_file(scratch.folder / "s.toml");
}

const std::string good_sweep = R"(seed = 7
[[experiment]]
name = "a"
brokers = ["fem", "mbs"]
markets = ["uniform",
           "beta:2,1"]
horizons = [10, 1e2, "1e3"]
)";

std::string changed(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace

TEST_CASE("a sweep file is a grid with defaults") {
  const auto cells = sweep_of(good_sweep).at(0).cells;
  REQUIRE(cells.size() == 12);
  CHECK((cells[4].broker.name == "fem" && cells[4].market.name() == "beta:2,1" && cells[4].horizon == 100));
  CHECK((cells[4].runs == 100 && cells[4].seed == 7 && !cells[4].stepwise));
  CHECK(
      sweep_of("\xEF\xBB\xBF" + changed(good_sweep, "\n", "\r\n") + "seed = 8\nstepwise = true").at(0).cells[0].seed ==
      8);
}

TEST_CASE("markets of one name and different laws each get their own regret in a batch") {
  const Rational tiny = power_of_two(-70);
  const auto [first, second] = GENERATE_COPY(table<Mixture, Mixture>({
      {{.betas = {{{2, 5}, 1}}}, {.betas = {{{5, 2}, 1}}}},
      {{.betas = {{{2, 5}, fraction(1, 4)}, {{5, 2}, fraction(3, 4)}}},
       {.betas = {{{2, 5}, fraction(3, 4)}, {{5, 2}, fraction(1, 4)}}}},
      {{.atoms = {{fraction(1, 3), 1}}}, {.atoms = {{fraction(1, 3) + tiny, 1}}}},
  }));
  const BrokerSpec broker = parse_broker("fixed:1/3");
  const std::vector<Experiment> batch = {{broker, {"same", first}, 10, 1}, {broker, {"same", second}, 10, 1}};
  const auto estimates = simulate_all(batch);
  CHECK(estimates[0].regret() != estimates[1].regret());
  CHECK(estimates[1].regret() == simulate(batch[1]).regret());
}

TEST_CASE("a mistake in a sweep file is reported with its line") {
  CHECK_REFUSED(sweep_of(good_sweep + "run = 5"), "s.toml:8: unknown key 'run'");
  CHECK_REFUSED(sweep_of(good_sweep + "runs = 0"), ":8: runs is '0'");
  CHECK_REFUSED(sweep_of(good_sweep + "runs = "), ":8: ");
  CHECK_REFUSED(sweep_of(good_sweep + "stepwise = 1"), ":8: stepwise");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "seed", "sead")), ":1: unknown key 'sead'");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "\"a\"", "\"../a\"")), ":3: the name");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "mbs", "ucb")), ":4: unknown broker");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "beta:2,1", "tilt:2")), ":6: E of tilt");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "beta:2,1", "needle:99,1")), ":6: broker 'fem'");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "1e2", "nan")), ":7: a horizon is 'nan'");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "[10, 1e2, \"1e3\"]", "10")), ":7: 'horizons' must be a list");
  CHECK_REFUSED(sweep_of(changed(good_sweep, "name = \"a\"", "")), ":2: this experiment has no 'name'");
  CHECK_REFUSED(sweep_of(good_sweep + changed(good_sweep.substr(9), "\"a\"", "\"A\"")),
                ":9: the name 'A' is used twice");
  CHECK_REFUSED(sweep_of(""), "no [[experiment]]");
}

TEST_CASE("a saved cell is used only if it is whole and of the same inputs, code and format") {
  const Scratch scratch;
  const CellStore store(scratch.folder, "code");
  const Experiment experiment = {parse_broker("fem"), parse_market("uniform"), 100};
  const std::string key = cell_key(experiment);
  const Estimate estimate = simulate(experiment);
  CHECK_FALSE(store.load(key));
  store.save(key, estimate);
  CHECK(store.load(key).value().standard_error().value() == estimate.standard_error().value());
  CHECK_FALSE(CellStore(scratch.folder, "other code").load(key));

  std::vector others(6, experiment);
  others[0].broker = parse_broker("mbs");
  others[1].market = parse_market("uniform:0,1/2");
  ++others[2].horizon;
  ++others[3].runs;
  ++others[4].seed;
  others[5].stepwise = true;
  for (const auto& other : others) CHECK_FALSE(store.load(cell_key(other)));

  const auto path = std::filesystem::directory_iterator(scratch.folder)->path();
  const std::string whole = contents_of(path);
  for (std::size_t i = 0; i < whole.size(); i += 7) {
    std::string damaged = whole;
    damaged[i] = static_cast<char>(damaged[i] ^ 1);
    for (const auto& text : {damaged, whole.substr(0, i)}) {
      std::ofstream(path, std::ios::binary) << text;
      CHECK_FALSE(store.load(key));
    }
  }
}

TEST_CASE("a batch computes only what is not saved") {
  const Scratch scratch;
  std::atomic<int> runs = 0;
  BrokerSpec counted = parse_broker("mbs");
  counted.factory = [&, make = std::get<BrokerFactory<TwoBits>>(counted.factory)](const BrokerContext& context) {
    ++runs;
    return make(context);
  };
  const auto cell = [&](Count horizon) { return Experiment{counted, parse_market("tilt:0"), horizon, 3, 1, true}; };
  const BatchOptions options = {.store = CellStore(scratch.folder, "code")};
  const double first = simulate_all({cell(900), cell(900)}, options).at(1).regret();
  CHECK(runs == 3);
  CHECK(simulate_all({cell(10), cell(900)}, options).at(1).regret() == first);
  CHECK(runs == 6);
}

TEST_CASE("one of several lists reports its progress, and what was saved, as shares of them all") {
  const Scratch scratch;
  const auto cell = [](Count horizon) {
    return Experiment{parse_broker("mbs"), parse_market("tilt:0"), horizon, 1, 1, true};
  };
  double done = 0;
  double skipped = 0;
  const BatchOptions options = {.execution = {1, [&](double share) { done += share; }},
                                .store = CellStore(scratch.folder, "code"),
                                .work_of_all_lists = 1000,
                                .skipped = [&](double share) { skipped += share; }};
  simulate_all({cell(100)}, options);
  simulate_all({cell(100), cell(300)}, options);
  CHECK_THAT(done, WithinAbs(0.4, 1e-12));
  CHECK_THAT(skipped, WithinAbs(0.1, 1e-12));
}

}  // namespace brokerage
