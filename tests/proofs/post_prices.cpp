// Usage: post_prices BROKER HORIZON. Each line of input is a run, with a digit for each round: 2 first + second.
// Its line of output has the exact prices before the first round and after each.
#include <iostream>

#include <brokerage/sim/engine/streams.hpp>
#include <brokerage/sim/registry.hpp>
#include <brokerage/theory/numbers/rational.hpp>

int main(int count, char** words) try {
  using namespace brokerage;
  const std::vector<std::string> arguments(words, words + count);
  const auto make = std::get<BrokerFactory<TwoBits>>(parse_broker(arguments.at(1)).factory);
  RandomStream coins({0, 0}, Channel::broker);
  for (std::string run; std::getline(std::cin, run);) {
    const auto broker = make({std::stoll(arguments.at(2)), coins});
    for (const char digit : run) {
      std::cout << broker->post().exact()->value << ' ';
      broker->observe({digit >= '2', digit == '1' || digit == '3'});
    }
    std::cout << broker->post().exact()->value << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
