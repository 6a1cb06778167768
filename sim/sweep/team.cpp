#include <brokerage/sim/sweep/team.hpp>
#include <brokerage/theory/messages/error.hpp>

namespace brokerage {

std::vector<std::string> Team::together(const std::function<std::string()>& step) const {
  std::string own;
  try {
    own = "+" + step();
  } catch (const InputError& error) {
    own = std::string("-") + error.what();
  }
  auto all = exchange(own);
  for (auto& text : all) {
    if (text.starts_with('-')) throw InputError(text.substr(1));
    text.erase(0, 1);
  }
  return all;
}

}  // namespace brokerage
