#pragma once

#include <brokerage/sim/experiments/figure_data/lab.hpp>

namespace brokerage {

/// `filter` and `backtrack` on the whole family, at a horizon that `filter` can afford: it has no fast path.
class FilterDuel {
 public:
  explicit FilterDuel(const Lab& lab);

  [[nodiscard]] OutputFile file() const { return file_; }

  /// One line of Markdown.
  [[nodiscard]] std::string headline() const { return headline_; }

 private:
  OutputFile file_;
  std::string headline_;
};

}  // namespace brokerage
