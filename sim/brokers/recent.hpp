#pragma once

#include <vector>

#include <brokerage/sim/engine/broker_spec.hpp>

namespace brokerage {

/// Ours, not the paper's: a full-feedback broker for markets that drift. After t rounds the window j holds the 2^j
/// rounds that end with round 2^j floor(t/2^j). With m_j its median and X_j(p) the number of its valuations up to p,
/// less 2^j, the broker posts the m_J of least score, and of the largest J among those:
///
///     score(J) = max over j <= J of (X_j(m_J)^2/2^j + 1 + j - J)/2^j.
///
/// The term j = J is the price of noise, and the others grow when newer rounds contradict m_J.
class Recent final : public FullFeedbackBroker {
 public:
  static BrokerTraits traits();

  Price post() override { return price_; }
  void observe(Valuations seen) override;

 private:
  struct Window {
    std::vector<double> sorted;
    double median = 0;
    std::vector<double> scores = {};  ///< At j, the largest of its terms from j on. So its score is at 0.
  };

  void renew_windows(Valuations seen, std::size_t last);
  [[nodiscard]] double term(std::size_t j, std::size_t of) const;

  std::vector<Window> windows_;
  std::vector<double> fresh_;  ///< Room for merging.
  std::vector<double> merged_;
  std::uint64_t rounds_ = 0;
  Price price_ = 0.5;
};

}  // namespace brokerage
