// Where the table is in a text, and how its rows are written.
#pragma once

#include <string>
#include <vector>

#include "signals/formats/format.hpp"
#include "signals/formats/text/lines.hpp"

namespace sensim::formats {

/// The role of a line. A doubtful one has numbers where rows do, but starts with text; it counts as a row only
/// between rows.
enum class Role { blank, row, doubtful, prose };

/// The commonest form of a row.
struct Shape {
  char separator = spaces;
  std::size_t width = 0;
  std::vector<std::size_t> core;  ///< the columns that have a value
  std::vector<std::string> tags;  ///< for each column up to the last core one, the `p` of `p=12.5`
  bool starts_empty = false;      ///< nothing stands before the first core column
  bool is_logged = false;         ///< a terminal has put a timestamp on every line, row or not

  Role role_of(std::string_view line, const Cells& cells) const;
  /// True if most core columns have words, and none a stamp or a number that could be a sample.
  bool could_be_names(const Cells& cells) const;
};

struct Layout {
  Shape shape;
  std::size_t first_row = 0;  ///< an index into the lines that were looked at
  /// The first column of the table. Some oscilloscopes list their settings to the left of it.
  std::size_t origin = 0;
  std::vector<char> marks;  ///< the decimal mark that each column shows, or zero
  char mark = 0;            ///< that which most of them show
  std::vector<bool> has_stamps;
};

/// Detects the layout, and the separator too if `separator` is zero. Refuses lines that hold no table.
Layout find_layout(const std::vector<Line>& lines, char separator, Reading& reading);

}  // namespace sensim::formats
