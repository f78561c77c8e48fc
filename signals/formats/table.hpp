// Columns of numbers, as text files, worksheets and MATLAB files hold them, and the functions that find their time
// axis.
#pragma once

#include <string>
#include <vector>

#include "signals/formats/format.hpp"
#include "signals/formats/stamps.hpp"

namespace sensim::formats {

struct TableColumn {
  Label label;
  TimeBase base;
  std::vector<double> values;  ///< one for each row; none if the column has no numbers or was not read
  Calendar calendar;           ///< empty unless the values are the seconds of stamps
  bool has_text = false;
  bool is_apart = false;              ///< no part of the table: a setting, or an array of another length
  std::vector<std::string> warnings;  ///< reported only if the column is used

  bool is_numeric() const { return !values.empty() && calendar.empty(); }
};

struct Table {
  std::vector<TableColumn> columns;
  std::size_t first = 0;              ///< the first column that has numbers in most rows
  std::vector<std::string> warnings;  ///< reported only if time is derived from the row number

  std::vector<Label> labels() const;
};

/// Tells from the labels which columns must be read: the chosen channels, and any that may be their time.
std::vector<bool> columns_needed(const Table& table, const Reading& reading);

/// Adds the chosen channels with their times.
void add_channels(Table table, Reading& reading);

/// The channel that the spec names, or else the numeric columns besides those of `times`.
std::vector<std::size_t> choose_channels(const Table& table, const std::vector<std::size_t>& times,
                                         Reading& reading);

/// Adds channels that share one time column, and moves their values out of the table.
void add_timed(Table& table, std::size_t time, const std::vector<std::size_t>& channels, Reading& reading);

/// Returns the column that the spec names as time, or that looks like it. Returns nothing if time is derived from
/// the row number.
std::optional<std::size_t> choose_time_column(const Table& table, Reading& reading);

/// Returns the time of each row in seconds, or NaN where it has none. Moves the values out of the column.
std::vector<double> take_times(Table& table, std::size_t index, Reading& reading);

/// The times of the rows of a channel that has no time column.
std::vector<double> counted_times(const Table& table, std::size_t channel, Reading& reading);

/// Names a column for a message, as in `column 2 'p'`.
std::string describe_column(const Table& table, std::size_t index);

}  // namespace sensim::formats
