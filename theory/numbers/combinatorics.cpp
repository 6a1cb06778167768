#include <brokerage/theory/numbers/combinatorics.hpp>

namespace brokerage {

Rational binomial_coefficient(Count n, Count k) {
  BigInt result;
  mpz_bin_uiui(result.backend().data(), n, k);
  return {result};
}

Rational harmonic_number(Count n) {
  Rational sum = 0;
  for (Count k = 1; k <= n; ++k) sum += fraction(1, k);
  return sum;
}

Rational binomial_expectation(Count n, const Rational& p, const std::function<Rational(Count)>& f) {
  return multinomial_expectation(n, {p, 1 - p}, [&](const std::vector<Count>& counts) { return f(counts[0]); });
}

void for_each_multinomial(Count n, const std::vector<Rational>& masses,
                          const std::function<void(const Counts&, const Rational&)>& visit) {
  Counts counts(masses.size());
  const std::function<void(std::size_t, Count, const Rational&)> fill = [&](std::size_t i, Count left,
                                                                            const Rational& weight) {
    if (i == masses.size()) return visit(counts, weight);
    for (counts[i] = i + 1 == masses.size() ? left : 0; counts[i] <= left; ++counts[i]) {
      fill(i + 1, left - counts[i], weight * binomial_coefficient(left, counts[i]) * power(masses[i], counts[i]));
    }
  };
  fill(0, n, 1);
}

Rational multinomial_expectation(Count n, const std::vector<Rational>& masses,
                                 const std::function<Rational(const Counts&)>& f) {
  Rational sum = 0;
  for_each_multinomial(n, masses,
                       [&](const Counts& counts, const Rational& probability) { sum += probability * f(counts); });
  return sum;
}

void for_each_sequence(Count length, Count symbols, const std::function<void(const Counts&)>& visit) {
  for (Counts sequence(length);;) {
    visit(sequence);
    auto place = sequence.rbegin();
    for (; place != sequence.rend() && ++*place == symbols; ++place) *place = 0;
    if (place == sequence.rend()) return;
  }
}

Rational incomplete_beta_integral(Count a, Count b, const Rational& high) {
  Rational sum = 0;
  for (Count j = 0; j <= b; ++j) {
    sum += (j % 2 == 0 ? 1 : -1) * binomial_coefficient(b, j) * power(high, a + j + 1) / (a + j + 1);
  }
  return sum;
}

}  // namespace brokerage
