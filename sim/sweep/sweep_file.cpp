#include <algorithm>
#include <cctype>

#include <fmt/format.h>
#include <toml++/toml.h>

#include <brokerage/sim/input/mistake.hpp>
#include <brokerage/sim/input/open_setting.hpp>
#include <brokerage/sim/input/text_file.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/sim/sweep/detail/sweep_flags.hpp>
#include <brokerage/sim/sweep/toml_nesting.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

constexpr std::size_t max_sweep_bytes = 16 << 20;

template <class Read>
auto at_line_of(const toml::node& node, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw Mistake{node.source().begin.line, error.what()};
  }
}

[[noreturn]] void reject(const toml::node& node, std::string message) {
  throw Mistake{node.source().begin.line, std::move(message)};
}

void allow_only(const toml::table& table, const std::vector<std::string>& keys, const char* where) {
  for (const auto& [key, value] : table) {
    if (std::find(keys.begin(), keys.end(), key.str()) != keys.end()) continue;
    throw Mistake{key.source().begin.line,
                  fmt::format("unknown key {}; {} takes {}", quote(key.str()), where, join(keys, ", "))};
  }
}

const toml::node& required(const toml::table& table, const char* key) {
  if (const auto* node = table.get(key)) return *node;
  reject(table, fmt::format("this experiment has no '{}'", key));
}

const toml::array& list_of(const toml::table& table, const char* key) {
  const toml::node& node = required(table, key);
  if (!node.is_array() || node.as_array()->empty())
    reject(node, fmt::format("'{}' must be a list in square brackets, and not empty", key));
  return *node.as_array();
}

std::string string_of(const toml::node& node, const char* what) {
  if (!node.is_string()) reject(node, fmt::format("{} must be a string in quotes", what));
  return node.as_string()->get();
}

/// A count may be written 1000000, 1e6 or "1e6".
std::string number_text(const toml::node& node, const char* what) {
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* text = node.as_string()) return text->get();
  reject(node, fmt::format("{} must be a number, or a fraction in quotes", what));
}

Count count_of(const toml::node& node, const char* what, CountRange allowed) {
  return at_line_of(node, [&] { return parse_count(number_text(node, what), what, allowed); });
}

/// The table's keys replace these options.
RunOptions run_options_in(const toml::table& table, RunOptions options) {
  for (const RunOption& option : run_options_for(Front::simulation)) {
    const auto* node = table.get(option.name);
    if (node == nullptr) continue;
    if (option.is_switch() && !node->is_boolean()) reject(*node, option.name + " must be true or false");
    const std::string text =
        option.is_switch() ? fmt::format("{}", node->value_or(false)) : number_text(*node, option.name.c_str());
    at_line_of(*node, [&] { option.read(options, text, option.name); });
  }
  return options;
}

std::string name_in(const toml::table& table, const std::vector<SweepGrid>& earlier) {
  const toml::node& node = required(table, "name");
  std::string name = string_of(node, "the name");
  const auto unfit = [](unsigned char c) { return c == '/' || c == '\\' || std::iscntrl(c) != 0; };
  if (name.empty() || name.size() > 200 || name.starts_with('.') || std::any_of(name.begin(), name.end(), unfit)) {
    reject(node, fmt::format("the name {} becomes a file's name: it needs 1 to 200 bytes, no leading dot, and no slash "
                             "or control character",
                             quote(name)));
  }
  for (const auto& grid : earlier) {
    if (lower_case(grid.name) == lower_case(name))
      reject(node, fmt::format("the name {} is used twice; each experiment needs its own", quote(name)));
  }
  return name;
}

/// What the experiments of a file share.
struct SweepDefaults {
  ReadOptions reading;
  std::filesystem::path folder;
  RunOptions options = {};
};

/// A key holds what its flag would, or a list: two columns, marks of missing values, or the two ends of the range.
ReadOptions reading_in(const toml::table& table, ReadOptions reading) {
  const auto text_of = [](const toml::node& node) {
    return node.is_number() ? number_text(node, "") : string_of(node, "a file option");
  };
  std::map<std::string, std::vector<std::string>> typed;
  for (const auto& name : ReadOptions::names()) {
    const auto* node = table.get(name);
    if (node == nullptr) continue;
    std::vector<std::string>& values = typed[name];
    if (const auto* list = node->as_array()) {
      std::transform(list->begin(), list->end(), std::back_inserter(values), text_of);
    } else {
      values.push_back(text_of(*node));
    }
    if (name == "range") values = {join(values, ",")};
    at_line_of(*node, [&] { reading.set(name, values); });  // So that a mistake gets its own line.
  }
  at_line_of(table, [&] { reading.set_all(typed); });
  return reading;
}

std::vector<OpenedSetting> markets_in(const toml::table& table, const SweepDefaults& defaults, SweepGrid& grid) {
  const ReadOptions reading = reading_in(table, defaults.reading);
  std::vector<OpenedSetting> markets;
  for (const auto& spec : list_of(table, "markets")) {
    const auto opened =
        at_line_of(spec, [&] { return open_setting(string_of(spec, "a market"), reading, defaults.folder); });
    markets.push_back(opened);
    grid.notices.insert(grid.notices.end(), opened.notices.begin(), opened.notices.end());
    grid.read.insert(grid.read.end(), opened.read.begin(), opened.read.end());
  }
  return markets;
}

void add_cells(const toml::table& table, const SweepDefaults& defaults, Count room, SweepGrid& grid) {
  RunOptions options = run_options_in(table, defaults.options);
  const auto& brokers = list_of(table, "brokers");
  const auto& specs = list_of(table, "markets");
  const auto& horizons = list_of(table, "horizons");
  if (static_cast<WideCount>(brokers.size() * specs.size()) * horizons.size() > room) {
    reject(table, fmt::format("the sweep has more than {} cells; split it into several files", max_sweep_cells));
  }
  const auto markets = markets_in(table, defaults, grid);
  for (const auto& name : brokers) {
    const BrokerSpec broker = at_line_of(name, [&] { return parse_broker(string_of(name, "a broker")); });
    for (std::size_t i = 0; i < markets.size(); ++i) {
      options.range = markets[i].range;
      Experiment cell = at_line_of(specs[i], [&] { return options.experiment(broker, markets[i].setting, 1); });
      at_line_of(specs[i], [&] { validate(cell); });
      if (const auto notice = &name == &brokers.front() ? tick_notice(cell) : std::nullopt)
        grid.notices.push_back(*notice);
      for (const auto& horizon : horizons) {
        cell.horizon = count_of(horizon, "a horizon", {1, max_horizon});
        at_line_of(horizon, [&] { validate(cell); });
        grid.cells.push_back(cell);
      }
    }
  }
}

/// For each flag that the experiment's keys, or the file's, have replaced.
void add_notices_of(const TypedOptions& flags, const RunOptions& flagged, SweepGrid& grid) {
  TypedOptions asked = flagged.typed(Front::simulation);
  TypedOptions used = RunOptions::of(grid.cells.front()).typed(Front::simulation);
  for (const auto& [name, texts] : flags) {
    if (asked[name] != used[name])
      grid.notices.push_back(
          fmt::format("the file gives {} its own {}, in place of --{}", quote(grid.name), name, name));
  }
}

std::vector<SweepGrid> grids_in(const toml::table& file, SweepDefaults defaults, const TypedOptions& flags) {
  std::vector<std::string> keys = {"experiment"};
  for (const RunOption& option : run_options_for(Front::simulation)) keys.push_back(option.name);
  allow_only(file, keys, "the top level");
  const auto* experiments = file.get("experiment");
  if (experiments == nullptr) throw Mistake{1, "the file has no [[experiment]]"};
  if (!experiments->is_array_of_tables())
    reject(*experiments, "an experiment must start with [[experiment]], in double brackets");
  RunOptions flagged;
  flagged.set(Front::simulation, flags);
  defaults.options = run_options_in(file, flagged);
  keys.front() = "name";
  keys.insert(keys.begin() + 1, {"brokers", "markets", "horizons"});
  for (const auto& name : ReadOptions::names()) keys.push_back(name);
  std::vector<SweepGrid> grids;
  Count room = max_sweep_cells;
  for (const auto& node : *experiments->as_array()) {
    const toml::table& table = *node.as_table();
    allow_only(table, keys, "an experiment");
    SweepGrid grid = {name_in(table, grids)};
    add_cells(table, defaults, room, grid);
    add_notices_of(flags, flagged, grid);
    room -= std::ssize(grid.cells);
    grids.push_back(std::move(grid));
  }
  return grids;
}

}  // namespace

std::vector<SweepGrid> read_sweep_file(const std::filesystem::path& path, const ReadOptions& reading) {
  return read_sweep_file_with(path, reading, {});
}

std::vector<SweepGrid> read_sweep_file_on_ticks(const std::filesystem::path& path, const ReadOptions& reading,
                                                const std::optional<Rational>& tick) {
  return read_sweep_file_with(path, reading, tick ? TypedOptions{{"tick", {tick->str()}}} : TypedOptions{});
}

std::vector<SweepGrid> read_sweep_file_with(const std::filesystem::path& path, const ReadOptions& reading,
                                            const TypedOptions& flags) {
  const std::string text = read_text_file(path, max_sweep_bytes);
  const auto located = [&](Count line, std::string_view message) {
    return InputError(fmt::format("{}:{}: {}", printable(path.string()), line, printable(message)));
  };
  try {
    require_shallow(text, max_sweep_nesting);
    return grids_in(toml::parse(text), {reading, path.parent_path()}, flags);
  } catch (const toml::parse_error& error) {
    throw located(error.source().begin.line, error.description());
  } catch (const Mistake& mistake) {
    throw located(mistake.line, mistake.message);
  }
}

}  // namespace brokerage
