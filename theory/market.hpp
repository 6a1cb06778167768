#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <brokerage/theory/markets/regularity.hpp>
#include <brokerage/theory/numbers/beta.hpp>
#include <brokerage/theory/price.hpp>

namespace brokerage {

class EmpiricalLaw;
class FunctionTable;
struct Mixture;
struct Split;

/// What a price is worth in a market.
struct Quote {
  double cdf;   ///< F(p): the chance that a feedback bit is 1.
  double loss;  ///< The best expected reward minus that of p. Never negative.
};

/// A named Distribution with tables in doubles, for simulation. Immutable, and cheap to copy.
/// It falls back on the exact law wherever rounding could matter: next to an atom, and on a steep cdf.
/// Its Beta parts are tabulated, to 13 digits or more: see FunctionTable.
class Market {
 public:
  /// The stretch of [0, 1] from a knot of the distribution up to the next.
  struct Segment {
    double start;
    double below;      ///< P(V < start).
    double cdf;        ///< P(V <= start).
    double atom_loss;  ///< The loss of the price `start`, if an atom sits there.
    bool has_atom;
    double linear_base;  ///< The part of `cdf` that comes from atoms and uniform pieces.
    double density;      ///< Of the uniform pieces.
  };

  Market(std::string name, Mixture mixture);

  /// The market of a sample, which may be large: its distribution() is built only if that is called.
  static Market of_sample(std::string name, EmpiricalLaw sample);

  [[nodiscard]] const std::string& name() const { return tables_->name; }
  [[nodiscard]] const Distribution& distribution() const;
  [[nodiscard]] const Shape& shape() const { return tables_->shape; }
  [[nodiscard]] const std::vector<Segment>& segments() const { return tables_->segments; }
  [[nodiscard]] double best_price() const;
  [[nodiscard]] double best_reward() const;

  /// Null unless the market was made of one.
  [[nodiscard]] const EmpiricalLaw* sample() const { return tables_->sample.get(); }

  /// As in distribution(), which these two do not need: how a price divides the valuations, and where a segment starts.
  [[nodiscard]] Split split(const ExactPrice& price) const;
  [[nodiscard]] ExactPrice exact_start(const Segment& segment) const;

  /// Needs a price in [0, 1]. In the market of a sample, a double stands for the nearest value if only the rounding of
  /// a change of units sets them apart, as in replay().
  [[nodiscard]] Quote quote(const Price& price) const;

  /// The loss of a price that is no atom and has F(p) = cdf. On a continuous cdf this is Lemma 1.
  [[nodiscard]] double loss_off_atoms(double cdf) const {
    return tables_->atom_premium + 2 * (cdf - 0.5) * (cdf - 0.5);
  }

  /// The lowest x with F(x) >= u, for u in (0, 1). Turns a uniform draw into a valuation.
  [[nodiscard]] double quantile(double u) const;

  /// The same law, stretched so that its support reaches from 0 to 1.
  [[nodiscard]] Market zoomed() const;

 private:
  struct WeightedBeta {
    Beta law;
    double mass;
  };

  struct Tables {
    std::string name;
    std::shared_ptr<const EmpiricalLaw> sample;  ///< If there is one, `distribution` is null until it is asked for.
    mutable std::shared_ptr<const Distribution> distribution;
    mutable std::once_flag distribution_built;
    double best_price = 0;
    std::shared_ptr<const Split> best_split;  ///< Of a sample.
    double slack = 0;                         ///< Of a sample: how far a change of units can move a double.
    Shape shape;
    std::vector<Segment> segments;
    std::vector<WeightedBeta> betas;
    double atom_premium = 0;                        ///< The best reward minus 1/2.
    std::shared_ptr<const FunctionTable> beta_cdf;  ///< The Beta parts' share of F. Both are null without any.
    std::shared_ptr<const FunctionTable> quantile;

    void tabulate_betas();
    [[nodiscard]] double cdf_within(const Segment& segment, double price) const;
    [[nodiscard]] std::vector<Segment>::const_iterator knot_reaching(double u) const;
    [[nodiscard]] double solve_for_quantile(double u) const;
  };

  explicit Market(std::shared_ptr<const Tables> tables) : tables_(std::move(tables)) {}

  [[nodiscard]] const Segment& segment_of(double price) const;
  [[nodiscard]] const Segment* atom_meant_by(double price) const;
  [[nodiscard]] Quote exact_quote(const Price& price) const;

  std::shared_ptr<const Tables> tables_;
};

}  // namespace brokerage
