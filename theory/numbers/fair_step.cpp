#include <cstring>

#include <brokerage/theory/numbers/fair_step.hpp>

namespace brokerage {
namespace {

using TwoDoubles [[gnu::vector_size(16)]] = double;
using FourDoubles [[gnu::vector_size(32)]] = double;

template <class Lanes>
[[gnu::always_inline]] inline void fair_step_in(const double* in, std::span<double> out) {
  constexpr std::size_t width = sizeof(Lanes) / sizeof(double);
  std::size_t i = 0;
  for (; i + width <= out.size(); i += width) {
    Lanes left;
    Lanes middle;
    Lanes right;
    std::memcpy(&left, in + i, sizeof left);
    std::memcpy(&middle, in + i + 1, sizeof middle);
    std::memcpy(&right, in + i + 2, sizeof right);
    const Lanes sum = (left + right) * 0.25 + middle * 0.5;
    std::memcpy(&out[i], &sum, sizeof sum);
  }
  for (; i < out.size(); ++i) out[i] = (in[i] + in[i + 2]) * 0.25 + in[i + 1] * 0.5;
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void fair_step_by_avx2(const double* in, std::span<double> out) {
  fair_step_in<FourDoubles>(in, out);
}
#endif

}  // namespace

void take_fair_step(std::span<const double> in, std::span<double> out) {
#ifdef __x86_64__
  if (static_cast<bool>(__builtin_cpu_supports("avx2"))) return fair_step_by_avx2(in.data(), out);
#endif
  fair_step_in<TwoDoubles>(in.data(), out);
}

}  // namespace brokerage
