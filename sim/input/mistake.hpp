#pragma once

#include <string>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// What is wrong on a line of a file. The reader that knows the file's name turns it into an InputError.
struct Mistake {
  Count line;
  std::string message;
};

}  // namespace brokerage
