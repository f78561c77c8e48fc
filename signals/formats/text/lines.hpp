// A text as lines, and a line as cells.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text_file.hpp"

namespace sensim::formats {

struct Line {
  std::size_t number = 0;  ///< from 1
  std::string_view text;
};

/// Holds only a window of a file. A line break inside a quoted cell does not end a line.
class Lines {
 public:
  Lines(const std::string& path, const Location& asked_at);
  /// `text` must outlive the lines.
  explicit Lines(std::string_view text) : rest_(text) {}
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;
  ~Lines() = default;

  /// Valid until the next call.
  std::optional<Line> next();
  /// The lines that `next` is about to give, enough to tell their layout. Valid until it is called.
  std::vector<Line> look_ahead();
  /// Leaves out the lines before `first`, and those from `end` on.
  void keep(std::size_t first, std::size_t end);
  const std::optional<TextReader>& reader() const { return reader_; }

 private:
  void fill(std::size_t size);
  Line take();

  std::string path_;
  std::optional<TextReader> reader_;
  std::string window_;
  std::string_view rest_;
  bool all_read_ = true;
  std::size_t number_ = 1;
  std::size_t end_ = std::numeric_limits<std::size_t>::max();
};

using Cells = std::vector<std::string_view>;

inline std::string_view cell_at(const Cells& cells, std::size_t column) {
  return column < cells.size() ? cells[column] : "";
}

/// Stands for any run of spaces and tabs.
inline constexpr char spaces = ' ';

/// Replaces `cells` with those of `line`, trimmed and without their quotes. Where spaces separate them,
/// `p = 12 kPa`, `Time (s)` and `9:30 AM` are one cell each.
void split(std::string_view line, char separator, Cells& cells);

/// True if a terminal has put the time before the line: `12:00:01.250 -> 512` or `[12:00:01.250] 512`.
bool has_logged_time(std::string_view line);

/// `line` without a leading `#`, `%` or `//`.
std::string_view uncommented(std::string_view line);

}  // namespace sensim::formats
