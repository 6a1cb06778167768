// From a table with features to the rounds of a replay. docs/input-files.md has the rules.
#pragma once

#include <span>

#include <brokerage/sim/replay/replay.hpp>

namespace brokerage {

/// The features of each round, as a broker sees them: in [0, 1], with one for each text of a column.
class FeatureRounds {
 public:
  /// Reorders a list as if it held the values.
  using Order = std::function<void(std::vector<double>&)>;

  /// Leaves the values that are played, two for each round. The options have features, and outlive this object.
  FeatureRounds(std::vector<double>& values, const ReplayOptions& options, const Order& put_in_order);

  [[nodiscard]] const Replay::Features& summary() const { return summary_; }
  [[nodiscard]] Count count() const { return std::ssize(shown_); }

  /// Of skipped rows, and of texts that may be two spellings of one kind.
  void add_notices(std::vector<std::string>& notices) const;

  /// Rounds and rows count from 0.
  [[nodiscard]] std::size_t row_of(Count round) const { return rows_[round]; }

  /// Valid until the next call.
  std::span<const double> of_row(std::size_t row);

 private:
  struct Encoding {
    PriceRange ends = {};                  ///< Of a column of numbers.
    std::vector<std::size_t> places = {};  ///< Of its feature, or of each label's.
  };

  void encode_numbers(const FeatureColumn& column);
  void encode_labels(const FeatureColumn& column);

  const std::vector<FeatureColumn>* columns_;
  std::vector<std::size_t> rows_;
  std::vector<Encoding> encodings_;
  std::vector<double> shown_;
  Replay::Features summary_;
};

}  // namespace brokerage
