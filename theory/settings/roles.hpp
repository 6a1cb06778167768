#pragma once

#include <brokerage/theory/setting.hpp>

namespace brokerage {

/// A notice if the setting has roles, and every seller asks more than any buyer pays.
std::optional<std::string> no_trade_notice(const Setting& setting);

}  // namespace brokerage
