#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <brokerage/sim/engine.hpp>

namespace brokerage {

/// The version of a saved cell's format. A cell of any other version is recomputed.
constexpr int cell_format = 1;

/// Identifies an experiment by all its inputs.
std::string cell_key(const Experiment& experiment);

/// An estimate as text, and back, to the bit.
std::string serialise(const Estimate& estimate);
Estimate deserialise(const std::string& text);

/// The SHA-256 of the running program, which covers its brokers, its compiler and its flags. Empty if unreadable.
std::string running_code_hash();

/// A hash, taken at build time, of the library's code that can change an estimate, with its compiler and flags. It is
/// enough for a program that plays only the registered brokers, and needs nothing of the system.
std::string library_code_hash();

/// A cache of finished experiments, one file each. An entry is used only if it is whole, has the current format, and
/// comes from the same inputs and the same code.
class CellStore {
 public:
  explicit CellStore(std::filesystem::path folder, std::string code = running_code_hash())
      : folder_(std::move(folder)), code_(std::move(code)) {}

  [[nodiscard]] std::optional<Estimate> load(const std::string& key) const;

  /// Atomic. A failed write is an InputError.
  void save(const std::string& key, const Estimate& estimate) const;

 private:
  [[nodiscard]] std::filesystem::path path_of(const std::string& key) const;
  [[nodiscard]] std::string header_of(const std::string& key) const;

  std::filesystem::path folder_;
  std::string code_;
};

}  // namespace brokerage
