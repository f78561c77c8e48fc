// Splits a text file into lines, and a line into cells.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text_file.hpp"
#include "signals/formats/recording.hpp"

namespace sensim::formats {

struct Line {
  std::size_t number = 0;  ///< from 1
  std::string_view text;
};

/// Streams the lines of a file, holding only a window of it in memory. A line break inside a quoted cell does not
/// end a line.
class Lines {
 public:
  Lines(const RecordingSpec& spec, Context& context);
  /// Reads from a `text` that was derived from the file, and that must outlive this object.
  Lines(const RecordingSpec& spec, Context& context, std::string_view text)
      : spec_(spec), context_(context), text_(text), rest_(text) {}
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;
  ~Lines() = default;

  /// Returns a new reader at the start of the same lines. Refuses a pipe.
  Lines again() const;
  /// Returns the next line, valid until the next call. Refuses a text that goes on for long without a call of
  /// `note_row`.
  std::optional<Line> next();
  void note_row() { idle_lines_ = idle_bytes_ = 0; }
  /// Peeks at enough lines to detect the layout. They are valid until `next` is called.
  std::vector<Line> look_ahead();
  /// Leaves out the lines before `first`, and those from `end` on.
  void keep(std::size_t first, std::size_t end);
  /// Describes the encoding detected so far. It is empty for a derived text.
  std::string encoding() const;

 private:
  void fill(std::size_t size);
  Line take();

  const RecordingSpec& spec_;
  Context& context_;
  std::string_view text_;
  std::optional<TextReader> reader_;
  std::string window_;
  std::string_view rest_;
  bool all_read_ = true;
  std::size_t number_ = 1;
  std::size_t idle_lines_ = 0;
  std::size_t idle_bytes_ = 0;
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
