// Our results for side information: with 2 bits, the regret on d features is of order d ln(MT).
#include <stdexcept>

#include <brokerage/theory/checks/checks.hpp>
#include <brokerage/theory/checks/detail/settings_as_played.hpp>
#include <brokerage/theory/checks/side_information/parts.hpp>

namespace brokerage {
namespace feature_checks {
namespace {

/// Holds the product's setting to the model, and measures its fast brokers against the bounds on even-odds.
void check_product(Claim& claim, const Product& product) {
  const auto regret = [&](const std::string& broker, const std::string& setting, Count horizon, Count runs) {
    return product.any_broker(broker).simulate_in(parse_setting(setting), Units(0, 1, {}), horizon, runs,
                                                  Pace::stepwise);
  };
  claim.statement("loss-of-a-price", R"(R_T=\tfrac12\sum_t\mathbb E\,\mu^2=T/6)")
      .note(R"(In the program's setting linear, at a fixed price that makes $\mu$ uniform on $[-1,1]$.)")
      .evaluate("100 runs of 600 rounds", [&] {
        return equal(regret("fixed:1/2", "linear(uniform:0,0.5; base=0.25; slopes=0.5)", 600, 100),
                     Approximation{100, 0});
      });

  const auto linear = [](Count /*t*/, std::span<const double> z) {
    if (z.size() != 2) throw std::logic_error("the broker was not shown two features");
    const double median = 0.4 + 0.3 * z[0] - 0.1 * z[1];
    return as_played::Round{median - 0.2, median - 0.2, 0.4};
  };
  as_played::check(claim, product, {{"linear(uniform:0.5,0.9; base=0.4; slopes=0.3,-0.1)", linear}});

  const auto with_noise = [](const std::string& noise) { return "linear(" + noise + "; base=0.2; slopes=0.15,0.15)"; };
  Grid<std::string> brokers = {{"filter and regress"}};
  for (const char* name : {"filter", "regress"}) brokers.add(name, name);
  claim.statement("fast-brokers-measured", R"(R_T\le\tfrac52(d+1)L+2.4)")
      .note("Only measured, and no theorem: 8 runs of 2000 rounds, with uniform noise and $d=3$.")
      .for_all(brokers, listed("M", {4, 10'000}), [&](const std::string& broker, Count m) {
        return at_most(regret(broker, with_noise("uniform:0,1/" + std::to_string(m)), 2000, 8),
                       even_odds_ramp_regret_upper_bound({3, real(m), 2000}));
      });
  claim.control("regress-on-a-spike", R"(R_T\le\tfrac52(d+\log_2T+4)L+2.4\text{ for regress})")
      .note("The bound is for even-odds alone. On a spike at the median, regress exceeds it.")
      .evaluate("4 runs of 100000 rounds", [&] {
        const std::string spike = with_noise("0.2*uniform:0.49995,0.50005+0.8*uniform:0.35,0.65");
        return at_most(regret("regress", spike, 100'000, 4), even_odds_regret_upper_bound({3, 2003, 100'000}));
      });
}

void check(Claim& claim, const CheckContext& context) {
  const Product* product = claim.product_for("real-brokers-left-out", context);
  check_upper_bounds(claim, *context.stream(0));
  check_lower_bound(claim);
  if (product == nullptr) return;
  check_lower_bound_in_play(claim, *product, *context.stream(1));
  check_product(claim, *product);
}

}  // namespace
}  // namespace feature_checks

ClaimSpec side_information_claim() {
  return {
      {.id = "side-information",
       .title = "Side information",
       .summary = "Ours: with 2 bits and a median that is linear in d features, the regret is logarithmic",
       .statement =
           R"(Let each valuation be a linear function of $d$ known features, plus noise with the median 0 and a density of at most $M$. )"
           R"(With 2-bit feedback and $L=\ln(27dM\sqrt T)$, the slow broker even-odds has $R_T\le\frac52(d+\log_2T+4)L+2.4$, )"
           R"(and $R_T\le\frac52(d+1)L+2.4$ on ramp-like noise. For $M\ge2$ and $n=\lfloor T/d\rfloor\ge1$, every 2-bit broker has )"
           R"($R_T\ge d\,(\min(n,\ln(M\sqrt n))-1.02)/4.78$ on some market. The fast brokers filter and regress are only measured. )"
           R"(The proofs are ours, and have not been peer reviewed.)",
       .origin = Origin::ours},
      feature_checks::check};
}

}  // namespace brokerage
