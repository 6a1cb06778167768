#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include <Eigen/Core>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// The last 2, 4, ..., 2^16 values, in one order. The *band* of a value is the least window that holds it, from 0.
///
/// They are kept sorted in short blocks, and a Fenwick tree over the blocks counts the values of each band. So a rank
/// or a quantile over all windows at once takes a logarithmic time.
class NestedWindows {
 public:
  static constexpr int bands = 16;
  using Counts = Eigen::Array<int, bands, 1>;
  using Masses = Eigen::Array<double, bands, 1>;

  /// How a value divides each band.
  struct Sides {
    Counts below;
    Counts at_most;
    std::optional<int> band_of_newest_equal;
  };

  NestedWindows();

  void add(double value);

  [[nodiscard]] const Counts& sizes() const { return sizes_; }
  [[nodiscard]] Sides sides_of(double value) const;

  /// The least value with a mass of at least z at or below it, if each has the mass of its band. Needs a value.
  [[nodiscard]] double quantile(const Masses& masses, double z) const;

 private:
  struct Entry {
    double value;
    Count serial;  ///< How many came before it.
  };

  struct Block {
    double floor = -std::numeric_limits<double>::infinity();  ///< No value here is less, and none before is greater.
    std::vector<Entry> entries = {};                          ///< By value, and then by serial.
    Counts counts = Counts::Zero();
    std::size_t place = 0;
  };

  [[nodiscard]] int band_of(Count serial) const;
  [[nodiscard]] Counts counts_before(const Block& block, std::vector<Entry>::const_iterator end) const;
  Block*& home_of(Count serial);
  template <class Change>
  void recount(Block& block, const Change& change);
  void forget(Count serial);
  void split(Block& block);
  void index_blocks();

  std::vector<std::unique_ptr<Block>> blocks_;
  std::vector<double> floors_;  ///< Those of the blocks, side by side for the search.
  std::vector<Counts> tree_;    ///< Node i, from 1, counts the blocks from i - lowest_bit(i) up to i - 1.
  std::vector<Block*> homes_;   ///< The block of each value, in a ring by serial.
  Counts sizes_ = Counts::Zero();
  Count added_ = 0;
};

}  // namespace brokerage
