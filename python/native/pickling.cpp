#include "pickling.hpp"

#include <array>
#include <cstring>
#include <sstream>

#include <brokerage/sim/input/file_market.hpp>
#include <brokerage/theory/markets/detail/empirical_law.hpp>
#include <brokerage/theory/markets/distribution.hpp>
#include <brokerage/theory/messages/error.hpp>

namespace brokerage::python {
namespace {

namespace py = pybind11;

template <class... Numbers>
void append_row(std::string& text, const Numbers&... numbers) {
  ((text += numerator(numbers).str() + ' ' + denominator(numbers).str() + ' '), ...);
}

template <std::size_t Width>
std::vector<std::array<Rational, Width>> rows_of(const std::string& text) {
  std::vector<std::array<Rational, Width>> rows;
  for (std::istringstream words(text); !(words >> std::ws).eof();) {
    for (Rational& number : rows.emplace_back()) {
      std::string above;
      std::string below;
      if (!(words >> above >> below)) throw InputError("the pickle of the market is damaged");
      number = Rational(BigInt(above)) / Rational(BigInt(below));
    }
  }
  return rows;
}

}  // namespace

py::tuple state_of(const Market& market) {
  if (const EmpiricalLaw* sample = market.sample())
    return py::make_tuple(py::bytes(market.name()), py::bytes(sample->identity()));
  const Mixture& law = market.distribution().mixture();
  std::string atoms;
  std::string pieces;
  std::string betas;
  for (const auto& atom : law.atoms) append_row(atoms, atom.at, atom.mass);
  for (const auto& piece : law.pieces) append_row(pieces, piece.low, piece.high, piece.mass);
  for (const auto& part : law.betas) append_row(betas, Rational(part.law.a), Rational(part.law.b), part.mass);
  return py::make_tuple(py::bytes(market.name()), atoms, pieces, betas);
}

Market market_of_state(std::string name, const std::string& atoms, const std::string& pieces,
                       const std::string& betas) {
  Mixture law;
  for (const auto& [at, mass] : rows_of<2>(atoms)) law.atoms.push_back({at, mass});
  for (const auto& [low, high, mass] : rows_of<3>(pieces)) law.pieces.push_back({low, high, mass});
  for (const auto& [a, b, mass] : rows_of<3>(betas)) law.betas.push_back({{to_double(a), to_double(b)}, mass});
  return {std::move(name), std::move(law)};
}

Market market_of_counts(const std::string& name, std::string_view identity) {
  std::vector<double> knots(identity.size() / 16);
  std::vector<Count> before(knots.size() + 1);
  if (identity.size() % 16 != 8 || knots.empty()) throw InputError("the pickle of the market is damaged");
  std::memcpy(knots.data(), identity.data(), 8 * knots.size());
  std::memcpy(before.data(), identity.data() + 8 * knots.size(), 8 * before.size());
  if (before.front() != 0 || !std::is_sorted(before.begin(), before.end()) || before.back() > max_values)
    throw InputError("the pickle of the market is damaged");
  std::vector<double> values;
  values.reserve(before.back());
  for (std::size_t knot = 0; knot < knots.size(); ++knot) values.resize(before[knot + 1], knots[knot]);
  const PriceRange range = {knots.front(), knots.back()};
  require_within(values, range);
  return empirical_market(std::move(values), range, name);
}

void refuse_pickling(const py::object& self) {
  throw py::type_error("cannot pickle " + py::repr(py::type::of(self)).cast<std::string>() +
                       ", which serves one call only");
}

}  // namespace brokerage::python
