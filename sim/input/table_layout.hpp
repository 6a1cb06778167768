#pragma once

#include <brokerage/sim/input/read_options.hpp>

namespace brokerage {

/// Where in a file the valuations stand.
struct TableLayout {
  struct Column {
    std::size_t index;
    std::string description;  ///< Such as "column 3 ('max_bid')".
    std::string name = {};    ///< Of a feature: as in the header, or else such as "column 3".
  };

  char delimiter;
  Count first_data_line;
  std::size_t width;        ///< Of the header, or else of most rows.
  std::size_t usual_width;  ///< Of most rows.
  std::vector<Column> columns = {};
  std::vector<std::string> notices = {};
  std::vector<std::string> header = {};  ///< Its fields, as written.
  std::vector<Column> features = {};
};

/// Settles what the options leave open, from the first rows. Where the rows allow two readings, it throws an InputError
/// that names the flag that decides.
TableLayout infer_layout(std::string_view text, const ReadOptions& options);

}  // namespace brokerage
