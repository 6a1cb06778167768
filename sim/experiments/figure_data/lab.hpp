#pragma once

#include <brokerage/sim/output/csv.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/sim/sweep/batch.hpp>

namespace brokerage {

using OutputFiles = std::vector<OutputFile>;

/// What the data of a figure is measured with.
struct Lab {
  std::uint64_t seed;
  BatchRunner run;

  [[nodiscard]] Experiment experiment(const std::string& broker, const std::string& market, Count horizon,
                                      Count runs) const;
  [[nodiscard]] Experiment experiment_in(const std::string& broker, std::shared_ptr<const Setting> setting,
                                         Count horizon, Count runs, const Units& units = Units()) const;

  /// The broker's exact regret at each horizon.
  [[nodiscard]] std::vector<double> computed(const std::string& broker, const std::string& market,
                                             const std::vector<Count>& horizons) const;
};

/// Of the bands in all figures.
constexpr double band_confidence = 0.95;

/// Half the width of the confidence band around a mean of `runs` runs.
double band_radius(const CurvePoint& point, Count runs);

/// The row, followed by the regret and the two ends of its band.
std::vector<CsvField> with_band(std::vector<CsvField> row, const CurvePoint& point, Count runs);

/// The header, followed by the names of those three columns.
std::vector<CsvField> with_band_columns(std::vector<CsvField> header);

}  // namespace brokerage
