// Parses timestamps: dates and clock times.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "signals/formats/format.hpp"

namespace sensim::formats {

/// Days since 1970 under both interpretations of a date such as 01/02/2024. An impossible one is empty.
struct Date {
  std::optional<int> day_first;
  std::optional<int> month_first;

  friend bool operator==(const Date&, const Date&) = default;
};

/// How a clock is written: `12:30:05`, `12:30` or `30:05.2`.
enum class ClockForm { none, full, two_fields, minutes_and_seconds };

struct Stamp {
  std::optional<Date> date;
  ClockForm form = ClockForm::none;
  double seconds = 0;  ///< from midnight, in UTC if a zone is stated
};

/// Parses a date, a clock time, or both. Returns nothing for any other text.
std::optional<Stamp> parse_stamp(std::string_view text);

/// The dates of a column of timestamps, stored only at the rows where they change, and its clock format.
struct Calendar {
  struct Change {
    std::size_t row;
    Date date;
  };
  std::vector<Change> changes;
  ClockForm form = ClockForm::none;

  void add(std::size_t row, const Stamp& stamp);
  bool empty() const { return changes.empty() && form == ClockForm::none; }
};

/// Converts times of day to seconds from the earliest timestamp. Refuses dates whose order of day and month is
/// ambiguous.
void count_from_first(std::vector<double>& seconds, const Calendar& calendar, Reading& reading);

}  // namespace sensim::formats
