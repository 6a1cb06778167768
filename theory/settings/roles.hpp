#pragma once

#include <brokerage/theory/markets/roles_market.hpp>
#include <brokerage/theory/setting.hpp>

namespace brokerage {

/// The seller and the buyer of a setting roles(SELLER; BUYER), and null for any other setting.
const RolesMarket* roles_of(const Setting& setting);

/// A notice if the setting has roles, and every seller asks more than any buyer pays.
std::optional<std::string> no_trade_notice(const Setting& setting);

}  // namespace brokerage
