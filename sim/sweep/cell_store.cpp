#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include <brokerage/sim/detail/run_options.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/sim/output/hash.hpp>
#include <brokerage/sim/output/json.hpp>
#include <brokerage/sim/sweep/cell_store.hpp>
#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/markets/distribution.hpp>

#ifdef __APPLE__
#include <climits>

#include <mach-o/dyld.h>
#endif

namespace brokerage {
namespace {

constexpr std::uintmax_t largest_cell = 1 << 20;

/// Empty if the file cannot be read.
std::string whole_file(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string with_checksum(const std::string& text) { return text + sha256(text) + "\n"; }

/// Every part, exactly.
std::string text_of(const Mixture& law) {
  std::string text;
  for (const auto& [at, mass] : law.atoms) text += fmt::format(" atom {} {}", at.str(), mass.str());
  for (const auto& [low, high, mass] : law.pieces)
    text += fmt::format(" piece {} {} {}", low.str(), high.str(), mass.str());
  for (const auto& [beta, mass] : law.betas) text += fmt::format(" beta {:a} {:a} {}", beta.a, beta.b, mass.str());
  return text;
}

}  // namespace

// The market enters by its law as well as its name, since the file behind a name can change.
std::string cell_key(const Experiment& experiment) {
  const auto setting = experiment.played();
  std::string market = setting->name() + "\n" + setting->parameters();
  for (const Market& law : setting->laws())
    market += "\n" + sha256(law.sample() != nullptr ? law.sample()->identity() : text_of(law.distribution().mixture()));
  const RunOptions options = RunOptions::of(experiment);
  if (const auto& range = options.range) market += fmt::format("\nfrom {} to {}", range->low, range->high);
  std::string key =
      fmt::format("broker={} market={} horizon={}", experiment.broker.name, sha256(market), experiment.horizon);
  for (const auto& [name, texts] : options.typed(Front::simulation)) key += " " + name + "=" + texts.front();
  return experiment.computed ? key + " computed" : key;
}

std::string serialise(const Estimate& estimate) {
  Json curve = Json::array();
  for (const auto& [round, regret, error] : estimate.curve) curve.push_back({round, regret, or_null(error)});
  return curve.dump();
}

Estimate deserialise(const std::string& text) {
  Estimate estimate;
  for (const auto& point : Json::parse(text)) {
    estimate.curve.push_back({point.at(0).get<Count>(), point.at(1).get<double>(),
                              point.at(2).is_null() ? std::nullopt : std::optional(point.at(2).get<double>())});
  }
  return estimate;
}

std::string running_code_hash() {
#ifdef __APPLE__
  std::string path(PATH_MAX, '\0');
  std::uint32_t size = PATH_MAX;
  const std::string program = _NSGetExecutablePath(path.data(), &size) == 0 ? whole_file(path.c_str()) : "";
#else
  const std::string program = whole_file("/proc/self/exe");
#endif
  return program.empty() ? "" : sha256(program);
}

// The name leaves out the code, so a fresh cell replaces a stale one.
std::filesystem::path CellStore::path_of(const std::string& key) const {
  return folder_ / (sha256(key).substr(0, 32) + ".cell");
}

std::string CellStore::header_of(const std::string& key) const {
  return fmt::format("brokerage cell, format {}\ncode={}\n{}\n", cell_format, code_, key);
}

std::optional<Estimate> CellStore::load(const std::string& key) const {
  std::error_code unreadable;
  if (code_.empty() || std::filesystem::file_size(path_of(key), unreadable) > largest_cell) return std::nullopt;
  const std::string text = whole_file(path_of(key));
  const std::string header = header_of(key);
  if (!text.starts_with(header)) return std::nullopt;
  const std::string body = text.substr(header.size(), text.find('\n', header.size()) - header.size());
  if (text != with_checksum(header + body + "\n")) return std::nullopt;
  return deserialise(body);
}

void CellStore::save(const std::string& key, const Estimate& estimate) const {
  write_atomically(path_of(key), with_checksum(header_of(key) + serialise(estimate) + "\n"));
}

}  // namespace brokerage
