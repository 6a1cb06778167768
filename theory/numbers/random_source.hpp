#pragma once

#include <cstdint>
#include <limits>

namespace brokerage {

/// The centre of one of 2^52 equal cells of (0, 1): never 0, 1/2 or 1.
inline double unit_from_52_bits(std::uint64_t bits) {
  return (static_cast<double>(static_cast<std::int64_t>(bits)) + 0.5) * 0x1p-52;
}

/// A stream of random bits. It is a uniform random bit generator, so Boost.Random's samplers accept it.
class RandomSource {
 public:
  using result_type = std::uint64_t;

  virtual ~RandomSource() = default;
  virtual result_type operator()() = 0;

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  double uniform() { return unit_from_52_bits((*this)() >> 12U); }
};

}  // namespace brokerage
