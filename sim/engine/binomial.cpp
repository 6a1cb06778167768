#include <boost/random/binomial_distribution.hpp>

#include <brokerage/sim/engine/binomial.hpp>

namespace brokerage {

Count draw_binomial(RandomStream& random, Count trials, double p) {
  if (p <= 0 || p >= 1) return p <= 0 ? 0 : trials;
  if (trials > 8) return boost::random::binomial_distribution<Count>(trials, p)(random);
  Count successes = 0;
  for (Count i = 0; i < trials; ++i) successes += static_cast<Count>(random.uniform() <= p);
  return successes;
}

}  // namespace brokerage
