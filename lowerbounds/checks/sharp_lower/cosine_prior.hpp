// The Bayes loss on the wide tilts under van Trees's prior, cos^2(pi (e - 1/2)/(2h))/h, by quadrature.
#pragma once

#include <brokerage/lowerbounds/wide_tilts.hpp>

namespace brokerage::sharp_lower {

/// The least expected loss of round t. Its error is the change when every step of the quadrature is halved.
Approximation cosine_prior_loss(const WideTilts& family, Count round);

/// At most the sum of those losses. More data never hurts, so each of a block of rounds loses at least what its last
/// one does; a block is a tenth as long as all before it.
Approximation cosine_prior_regret(const WideTilts& family, Count horizon);

}  // namespace brokerage::sharp_lower
