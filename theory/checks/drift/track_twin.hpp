// `track`, word for word as it is defined, played beside the real broker. It counts what the proof counts.
#pragma once

#include <brokerage/theory/checks/drift/parts.hpp>

namespace brokerage::drift {

inline TwoBits bits_with_mean(double mu, RandomSource& random) {
  return {2 * random.uniform() - 1 <= mu, 2 * random.uniform() - 1 <= mu};
}

inline int x_of(TwoBits bits) { return static_cast<int>(bits.first) + static_cast<int>(bits.second) - 1; }

struct TrackRuns {
  Count depth;  ///< D
  Comparison same_prices = not_applicable();
  Comparison approaches = not_applicable();
  std::vector<double> cheap_tests = {};  ///< Of each run, for each stretch.
  std::vector<double> moves = {};        ///< Likewise.
};

TrackRuns play_track_beside_its_twin(const LentBroker& track, const Creeping& market, Count runs, RandomSource& random);

}  // namespace brokerage::drift
