#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <deque>
#include <mutex>

#include <brokerage/theory/numbers/solvers.hpp>

namespace brokerage {

/// A costly function on [0, 1], as polynomials on cells that shrink towards both ends.
///
/// A cell is fitted when it is first met, at Chebyshev points, and must match the function to `relative_error` at four
/// others. If it does not, or holds a kink, it is split. Where splitting twice is not enough, and within 2^-21 of an
/// end, the function itself is called. A value depends on its argument alone, whichever thread asks first.
class FunctionTable {
 public:
  static constexpr double relative_error = 1e-13;

  FunctionTable(RealFunction f, std::vector<double> kinks);

  // The leading bits of the distance to the nearer end name the cell, and four more each of its parts.
  double operator()(double x) const {
    const bool mirrored = x > 0.5;
    const double distance = std::min(x, 1 - x);
    const auto bits = std::bit_cast<std::uint64_t>(distance);
    const std::uint64_t index = (bits >> top_shift) - first_cell;
    if (index >= cells_a_side) return f_(x);
    Slot* slot = &slots_[2 * index + static_cast<std::size_t>(mirrored)];
    for (unsigned shift = top_shift;; shift -= part_bits) {
      Cell* cell = slot->load(std::memory_order_acquire);
      if (cell == nullptr) cell = fill(*slot, {bits, shift, mirrored});
      if (cell->fits) return cell->at(distance);
      if (shift == last_shift) return f_(x);
      slot = &cell->parts[(bits >> (shift - part_bits)) % cell->parts.size()];
    }
  }

 private:
  static constexpr unsigned part_bits = 4;
  static constexpr unsigned top_shift = 52 - part_bits;
  static constexpr unsigned last_shift = top_shift - 2 * part_bits;
  static constexpr std::uint64_t first_cell = std::bit_cast<std::uint64_t>(0x1p-21) >> top_shift;
  static constexpr std::uint64_t cells_a_side = (std::bit_cast<std::uint64_t>(0.5) >> top_shift) - first_cell;

  struct Cell;
  using Slot = std::atomic<Cell*>;

  struct Polynomial {
    double centre = 0;
    std::array<double, 9> terms{};  ///< In powers of the distance from the centre.

    /// By Estrin's scheme, whose steps overlap.
    [[nodiscard]] double at(double distance) const {
      const double t = distance - centre;
      const double t2 = t * t;
      const auto four = [&](std::size_t i) {
        return terms[i] + t * terms[i + 1] + t2 * (terms[i + 2] + t * terms[i + 3]);
      };
      return terms[0] + t * (four(1) + t2 * t2 * four(5));
    }
  };

  struct Cell : Polynomial {
    bool fits = false;
    std::array<Slot, std::size_t{1} << part_bits> parts{};
  };

  /// The distances that agree with `bits` from `shift` upwards.
  struct Place {
    std::uint64_t bits;
    unsigned shift;
    bool mirrored;
  };

  Cell* fill(Slot& slot, Place place) const;

  RealFunction f_;
  std::vector<double> kinks_;
  mutable std::array<Slot, 2 * cells_a_side> slots_{};
  mutable std::deque<Cell> cells_;
  mutable std::mutex mutex_;
};

}  // namespace brokerage
