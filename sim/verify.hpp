#pragma once

#include <functional>
#include <string>
#include <vector>

#include <brokerage/theory/claims/result.hpp>

namespace brokerage {

/// In the paper's order, and then ours.
std::vector<ClaimText> list_claims();

/// Checks the named claims, or all if none is named, in parallel. "4" and "Theorem 4" name theorem-4 too. An
/// unknown name gets an InputError.
std::vector<ClaimResult> verify(const std::vector<std::string>& ids = {});

/// `progress` is as in Execution.
std::vector<ClaimResult> verify(const std::vector<std::string>& ids, const std::function<void(double)>& progress);

}  // namespace brokerage
