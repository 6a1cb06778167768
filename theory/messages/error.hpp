#pragma once

#include <stdexcept>

namespace brokerage {

/// Something that the user can correct. The message is one line: it names the value and what is allowed.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace brokerage
