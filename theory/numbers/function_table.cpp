#include <algorithm>
#include <cmath>
#include <numbers>

#include <brokerage/theory/numbers/function_table.hpp>

namespace brokerage {
namespace {

/// A whole cell must fit to rounding. In a part of one, what is left is the function's own noise.
constexpr double whole_cell_error = 4e-15;

/// Turns the values at the nodes into the coefficients of the polynomial through them (Björck and Pereyra).
template <class Array>
void interpolate(const Array& nodes, Array& terms) {
  for (std::size_t order = 1; order < terms.size(); ++order) {
    for (std::size_t i = terms.size() - 1; i >= order; --i)
      terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
  }
  for (std::size_t order = terms.size() - 1; order-- > 0;) {
    for (std::size_t i = order; i + 1 < terms.size(); ++i) terms[i] -= nodes[order] * terms[i + 1];
  }
}

}  // namespace

FunctionTable::FunctionTable(RealFunction f, std::vector<double> kinks) : f_(std::move(f)), kinks_(std::move(kinks)) {
  std::sort(kinks_.begin(), kinks_.end());
}

FunctionTable::Cell* FunctionTable::fill(Slot& slot, Place place) const {
  const std::uint64_t prefix = place.bits >> place.shift;
  const auto low = std::bit_cast<double>(prefix << place.shift);
  const auto high = std::bit_cast<double>((prefix + 1) << place.shift);
  const auto mirror = [&](double x) { return place.mirrored ? 1 - x : x; };
  const auto kink = std::lower_bound(kinks_.begin(), kinks_.end(), std::min(mirror(low), mirror(high)));
  bool fits = kink == kinks_.end() || *kink > std::max(mirror(low), mirror(high));

  Polynomial polynomial = {(low + high) / 2};
  if (fits) {
    const auto size = static_cast<double>(polynomial.terms.size());
    const auto point = [&](double step) {  // Mirroring rounds, so the distances are taken back from these points.
      return mirror(polynomial.centre + (high - low) / 2 * std::cos(std::numbers::pi * step / size));
    };
    auto nodes = polynomial.terms;
    const double offset = f_(mirror(polynomial.centre));  // Taken out, so that the fit rounds less.
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const double x = point(static_cast<double>(i) + 0.5);
      nodes[i] = mirror(x) - polynomial.centre;
      polynomial.terms[i] = f_(x) - offset;
    }
    interpolate(nodes, polynomial.terms);
    polynomial.terms[0] += offset;
    const double allowed = place.shift == top_shift ? whole_cell_error : relative_error;
    for (const double x : {point(0), point(size / 3), point(2 * size / 3), point(size)}) {
      const double value = polynomial.at(mirror(x));
      fits = fits && std::isfinite(value) && std::abs(value - f_(x)) <= allowed * std::abs(value);
    }
  }

  const std::lock_guard lock(mutex_);
  if (Cell* filled = slot.load()) return filled;
  Cell& cell = cells_.emplace_back();
  static_cast<Polynomial&>(cell) = polynomial;
  cell.fits = fits;
  slot.store(&cell, std::memory_order_release);
  return &cell;
}

}  // namespace brokerage
