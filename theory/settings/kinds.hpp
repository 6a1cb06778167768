// One function for each kind of setting. setting_spec.cpp lists them.
#pragma once

#include <brokerage/theory/settings/setting_spec.hpp>

namespace brokerage {

std::shared_ptr<const Setting> make_switch(const SettingParts& parts);
std::shared_ptr<const Setting> make_phases(const SettingParts& parts);
std::shared_ptr<const Setting> make_slide(const SettingParts& parts);
std::shared_ptr<const Setting> make_roles(const SettingParts& parts);
std::shared_ptr<const Setting> make_linear(const SettingParts& parts);

}  // namespace brokerage
