#include <algorithm>
#include <cmath>
#include <map>

#include <brokerage/sim/brokers/fepsi/sample_tree.hpp>
#include <brokerage/sim/engine/streams.hpp>

#include "support/catch.hpp"

namespace brokerage {

TEST_CASE("a search of the sample tree misses no value that is tied often enough, however long it has waited") {
  for (const double levels : {5.0, 3000.0, 1e9}) {
    RandomStream random({1, 0}, Channel::broker);
    SampleTree tree;
    std::map<double, Count> sample;
    for (int search = 0; search < 60; ++search) {
      for (auto batch = random() % (search % 3 == 0 ? 600 : 4); batch-- > 0;) {
        const double value = random() % 50 == 0 ? search % 7 : std::floor(random.uniform() * levels) - search;
        tree.insert(value);
        ++sample[value];
      }
      const Count least = std::array{1, 3, 10, 200}.at(random() % 4);
      std::vector<std::tuple<double, Count, Count>> found;
      tree.search([&](const SampleTree::Span& span) { return span.most_tied >= least; },
                  [&](double value, Count below, Count at) {
                    if (at >= least) found.emplace_back(value, below, at);
                  });
      decltype(found) expected;
      Count below = 0;
      for (const auto& [value, at] : sample) {
        if (at >= least) expected.emplace_back(value, below, at);
        below += at;
      }
      CAPTURE(levels, search);
      REQUIRE(found == expected);
    }
  }
}

}  // namespace brokerage
