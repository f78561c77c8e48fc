// Which column of a table is its time, and what that column counts.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/formats/table.hpp"

namespace sensim::formats {
namespace {

struct Trend {
  std::size_t count = 0;
  double first = NAN;
  double last = NAN;
  std::size_t rises = 0;
  std::size_t falls = 0;
  std::size_t steps_of_one = 0;

  explicit Trend(const std::vector<double>& values) {
    for (const double value : values) {
      if (std::isnan(value)) continue;
      if (count++ == 0) first = value;
      rises += value > last ? 1 : 0;
      falls += value < last ? 1 : 0;
      steps_of_one += value == last + 1 && value == std::floor(value) ? 1 : 0;
      last = value;
    }
  }

  // A signal that is mostly constant and only ever steps up is not a time column.
  bool rising() const { return falls == 0 && 2 * rises >= count; }
  // A counter may skip the samples that were lost.
  bool counts_rows() const { return rising() && 10 * steps_of_one >= 9 * (count - 1); }
  double step() const { return (last - first) / static_cast<double>(count - 1); }
};

bool is_near(double a, double b) { return std::abs(a - b) <= 0.02 * b; }

// The unit in which a column advances by the interval of the header.
std::optional<Unit> unit_matching_header(const TableColumn& column, const Trend& trend) {
  for (const char* text : {"s", "ms", "us", "ns", "min", "h"}) {
    std::optional<Unit> unit = find_unit(text);
    if (column.base.interval && is_near(unit->to_si(trend.step()), *column.base.interval)) return unit;
  }
  return std::nullopt;
}

bool has_column_named(const Table& table, std::string_view key) {
  return std::ranges::any_of(table.columns, [&](const TableColumn& column) {
    return key_of(column.label.name) == key || key_of(column.label.heading) == key;
  });
}

template <class Test>
std::optional<std::size_t> first_column(const Table& table, Test test) {
  const auto found = std::ranges::find_if(table.columns, test);
  return found != table.columns.end() ? std::optional<std::size_t>(found - table.columns.begin()) : std::nullopt;
}

std::optional<std::size_t> labelled_time(const Table& table) {
  const auto named = [](const TableColumn& column) {
    if (!column.is_numeric() || time_hint(column.label) != TimeHint::strong) return false;
    const Trend trend(column.values);
    if (names_counter(column.label) && !column.base.interval) return false;
    return column.values.size() == 1 || trend.rises + trend.falls > 0;
  };
  const auto clock = [](const TableColumn& column) { return column.calendar.form != ClockForm::none; };
  const auto dated = [](const TableColumn& column) { return column.calendar.changes.size() > 1; };
  const auto likely = [&](const TableColumn& column) {
    if (!column.is_numeric() || time_hint(column.label) == TimeHint::none) return false;
    const Trend trend(column.values);
    if (names_counter(column.label)) return trend.counts_rows() && column.base.interval.has_value();
    const bool is_abscissa = key_of(column.label.name) == "x" && has_column_named(table, "y") &&
                             !has_column_named(table, "z") && !column.base.interval;
    const bool is_likely = &column == &table.columns[table.first] || key_of(column.label.name).size() > 2 ||
                           !column.label.unit.empty();
    return (trend.rising() && is_likely) || is_abscissa;
  };
  const auto named_and_rising = [&](const TableColumn& column) {
    return named(column) && Trend(column.values).rising();
  };
  std::optional<std::size_t> found = first_column(table, named_and_rising);
  if (!found) found = first_column(table, clock);
  if (!found) found = first_column(table, named);
  if (!found) found = first_column(table, likely);
  return found ? found : first_column(table, dated);
}

void warn_of_other_abscissas(const Table& table, const Trend& time, Reading& reading) {
  for (std::size_t i = table.first + 2; i + 1 < table.columns.size(); i += 2) {
    const Trend trend(table.columns[i].values);
    const double reach = 0.2 * (time.last - time.first);
    if (!trend.rising() || std::abs(trend.first - time.first) > reach || std::abs(trend.last - time.last) > reach) {
      continue;
    }
    reading.warn(
        fmt::format("column {0} rises as the time does; if the columns are pairs of X and Y, read the next "
                    "as :{1},time={0}",
                    i + 1, i + 2));
  }
}

std::optional<std::size_t> unlabelled_time(const Table& table, Reading& reading) {
  const TableColumn& column = table.columns[table.first];
  const Trend trend(column.values);
  const bool has_channel =
      !reading.spec.channel.empty() || std::ranges::count_if(table.columns, &TableColumn::is_numeric) > 1;
  if (!column.is_numeric() || !trend.rising() || !has_channel) return std::nullopt;
  const std::optional<Unit> unit = known_unit(column.label.unit);
  const bool has_other_unit = unit && !unit->text.empty() && !column.label.name.ends_with("_" + column.label.unit);
  if (column.base.interval) {
    const bool fits = trend.counts_rows() || unit_matching_header(column, trend);
    const bool is_channel = !column.label.name.empty() && !names_counter(column.label);
    return fits && !is_channel ? std::optional(table.first) : std::nullopt;
  }
  if (reading.spec.time_unit) return table.first;
  if (has_other_unit || names_counter(column.label)) return std::nullopt;
  if (!column.label.name.empty() || trend.counts_rows()) {
    reading.warn(fmt::format("{} is taken for the time only because it rises; time= or rate= settles it",
                             describe_column(table, table.first)));
  }
  if (column.label.name.empty()) warn_of_other_abscissas(table, trend, reading);
  return table.first;
}

// Gives a clock the dates of a column beside it.
Calendar calendar_of(const Table& table, std::size_t index) {
  Calendar calendar = table.columns[index].calendar;
  for (const TableColumn& column : table.columns) {
    if (calendar.changes.empty() && column.calendar.form == ClockForm::none && !column.calendar.empty()) {
      calendar.changes = column.calendar.changes;
    }
  }
  return calendar;
}

// Recognises Unix times of the years 1998 to 2100. The range also holds the present in LabVIEW's epoch of 1904.
bool is_calendar_time(double seconds) { return seconds > 9e8 && seconds < 4.2e9; }

Unit unit_of_time(const TableColumn& column, const Trend& trend, const std::string& name, Reading& reading) {
  if (reading.spec.time_unit) return *reading.spec.time_unit;
  const std::string& stated = column.label.unit;
  if (const std::optional<Unit> unit = known_time_unit(stated); unit && !stated.empty()) return *unit;
  if (!known_unit(stated)) {
    reading.refuse(fmt::format("the unit '{}' of the time in {} is not known", stated, name),
                   "Give it, as in time_unit=ms.");
  }
  if (const std::optional<Unit> unit = time_unit_in_name(column.label.name)) return *unit;
  if (const std::optional<Unit> unit = unit_matching_header(column, trend)) return *unit;
  for (const char* text : {"ms", "us", "ns"}) {
    if (!is_calendar_time(find_unit(text)->to_si(trend.first))) continue;
    reading.warn(fmt::format("by its size, {} counts {} from 1970; time_unit= settles it", name, text));
    return *find_unit(text);
  }
  if (column.label.name.ends_with(')')) {
    reading.warn(fmt::format("{} is taken for seconds; time_unit= gives another unit", name));
  }
  constexpr double year_2000 = 36526;
  if (trend.first > year_2000 && trend.last < 1.5 * year_2000 && trend.last - trend.first < 0.1 * year_2000) {
    reading.warn(
        fmt::format("{} is taken for seconds; if it holds a spreadsheet's dates, add time_unit=day", name));
  }
  return *find_unit("s");
}

}  // namespace

std::optional<std::size_t> choose_time_column(const Table& table, Reading& reading) {
  if (!reading.spec.time.empty()) {
    const std::size_t index = reading.find(reading.spec.time, table.labels());
    if (table.columns[index].values.empty()) {
      reading.refuse(fmt::format("{} holds no times", describe_column(table, index)));
    }
    return index;
  }
  if (reading.spec.rate) return std::nullopt;
  const std::optional<std::size_t> labelled = labelled_time(table);
  return labelled ? labelled : unlabelled_time(table, reading);
}

std::vector<double> take_times(Table& table, std::size_t index, Reading& reading) {
  const RecordingSpec& spec = reading.spec;
  TableColumn& column = table.columns[index];
  const std::string name = describe_column(table, index);
  std::vector<double> times = std::move(column.values);
  if (!column.calendar.empty()) {
    if (spec.rate) {
      reading.refuse(fmt::format("{} holds clock times, not counts of samples", name), "Leave out time=.");
    }
    count_from_first(times, calendar_of(table, index), reading);
    reading.decide(fmt::format("Time is the clock in {}, counted from its earliest reading.", name));
    return times;
  }
  const Trend trend(times);
  if (trend.count == 0) reading.refuse(fmt::format("{} holds no times", name), "Give time=COLUMN or rate=HZ.");
  const bool in_time = spec.time_unit || time_unit_in_name(column.label.name) ||
                       (!column.label.unit.empty() && known_time_unit(column.label.unit));
  if (spec.rate) {
    for (double& time : times) time /= *spec.rate;
    reading.decide(fmt::format("Time is {} divided by the rate, {:.9g} Hz.", name, *spec.rate));
  } else if (column.base.interval && trend.counts_rows() && !in_time) {
    for (double& time : times) time = column.base.start + time * *column.base.interval;
    reading.decide(fmt::format("Time is {:.9g} s plus {} times '{}', {:.9g} s.", column.base.start, name,
                               column.base.source, *column.base.interval));
  } else {
    const Unit unit = unit_of_time(column, trend, name, reading);
    const double origin = is_calendar_time(unit.to_si(trend.first)) ? trend.first : 0;
    for (double& time : times) time = unit.to_si(time - origin);
    reading.decide(fmt::format("Time is {}, in {}{}{}.", name, unit.text,
                               in_time || unit.text != "s" ? "" : " as it has no unit of time",
                               origin != 0 ? ", counted from the first row" : ""));
  }
  if (std::ranges::any_of(times, [](double time) { return std::isinf(time); })) {
    reading.refuse(fmt::format("the times of {} are too large", name));
  }
  return times;
}

std::vector<double> counted_times(const Table& table, std::size_t channel, Reading& reading) {
  const TableColumn& column = table.columns[channel];
  if (reading.spec.rate) {
    reading.decide(fmt::format("Time counts the rows at the given rate, {:.9g} Hz.", *reading.spec.rate));
    return even_times(column.values.size(), *reading.spec.rate);
  }
  if (!column.base.interval) {
    std::vector<std::string> columns;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      if (table.columns[i].is_numeric() || !table.columns[i].label.name.empty()) {
        columns.push_back(describe_column(table, i));
      }
    }
    reading.refuse(
        "no column is named as time or rises as time does, and the file states no sample rate",
        fmt::format("Give the rate, as in {},rate=100Hz, or name the time with time=COLUMN. There {} {}.",
                    reading.spec.file, columns.size() == 1 ? "is" : "are", list_of(columns, 20)));
  }
  reading.decide(fmt::format("Time counts the rows from {:.9g} s in steps of {:.9g} s, by '{}'.", column.base.start,
                             *column.base.interval, column.base.source));
  return even_times(column.values.size(), 1 / *column.base.interval, column.base.start);
}

}  // namespace sensim::formats
