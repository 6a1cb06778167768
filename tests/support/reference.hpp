// Values computed by an implementation independent of this one.
#pragma once

#include <array>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage::reference {

struct Reward {
  const char* market;
  const char* price;
  double reward;
};

inline constexpr std::array rewards = {
    Reward{"four-atoms:1/8", "0", 0.3896484375},  Reward{"four-atoms:1/8", "1/3", 0.669921875},
    Reward{"four-atoms:1/8", "1/2", 0.498046875}, Reward{"four-atoms:1/8", "2/3", 0.701171875},
    Reward{"four-atoms:1/8", "1", 0.4833984375},  Reward{"atoms:0=2/5,1=3/5", "0", 0.64},
    Reward{"atoms:0=2/5,1=3/5", "1", 0.84},
};

struct Regret {
  const char* broker;
  const char* market;
  Count horizon;
  double regret;
};

inline constexpr std::array regrets = {
    Regret{"fem", "uniform", 1000, 1.524919094},
    Regret{"fem", "uniform", 1'000'000, 3.251608215},
    Regret{"fem", "beta:2,1", 10, 0.537567948},
    Regret{"mbs", "beta:2,1", 1000, 17.93552766},
    Regret{"mbs", "tilt:3/10", 2000, 14.274128261},
    Regret{"mbs", "needle:10,700", 10'000, 140.0},
    Regret{"mbs", "needle:100,633825300114114700748351615033", 100'000, 1750.0},
    Regret{"mbs", "needle:1024,3", 1024, 512.0},
    Regret{"fepsi", "four-atoms:1/8", 20, 1.13942817},
    Regret{"fepsi-printed", "four-atoms:1/8", 20, 1.13023168},
    Regret{"fepsi-printed", "atoms:0=2/5,1=3/5", 10'000, 1963.312754011},
};

}  // namespace brokerage::reference
