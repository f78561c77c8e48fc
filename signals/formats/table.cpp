#include "signals/formats/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace sensim::formats {
namespace {

std::string stem_of(const Label& label) {
  std::string key = key_of(label.name);
  std::erase_if(key, is_digit);
  return key;
}

// The columns of time. There are several where its name repeats, as in `X,Y,X,Y` or `t1,p,t2,q`.
std::vector<std::size_t> time_columns(const Table& table, std::size_t chosen, const RecordingSpec& spec) {
  std::vector<std::size_t> columns{chosen};
  const Label& first = table.columns[chosen].label;
  if (!spec.time.empty() || time_hint(first) == TimeHint::none) return columns;
  for (std::size_t i = chosen + 2; i + 1 < table.columns.size(); ++i) {
    const Label& label = table.columns[i].label;
    const bool same_name = stem_of(label) == stem_of(first) && label.name[0] == first.name[0];
    if (i > columns.back() + 1 && same_name && time_hint(label) != TimeHint::none &&
        !table.columns[i].values.empty()) {
      columns.push_back(i);
    }
  }
  return columns;
}

// Returns the rows that have a time, sorted by it. The result is empty if all rows have one and are already in
// order.
std::vector<std::size_t> order_of(const std::vector<double>& times, const std::string& column, Reading& reading) {
  const auto falls = [](double a, double b) { return !(a <= b); };
  if (!std::isnan(times.front()) && std::ranges::adjacent_find(times, falls) == times.end()) return {};
  std::vector<std::size_t> rows(times.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::erase_if(rows, [&](std::size_t row) { return std::isnan(times[row]); });
  const auto time_of = [&](std::size_t row) { return times[row]; };
  const auto fall = std::ranges::is_sorted_until(rows, {}, time_of);
  if (fall != rows.end()) {
    reading.warn(
        fmt::format("the rows are sorted by time, which in {} falls from {:.9g} s to {:.9g} s at data row {}; "
                    "if that is no time, give time= or rate=",
                    column, times[fall[-1]], times[*fall], *fall + 1));
    std::ranges::sort(rows, {}, [&](std::size_t row) { return std::pair(times[row], row); });
  }
  return rows;
}

std::vector<double> pick(const std::vector<double>& values, const std::vector<std::size_t>& rows) {
  std::vector<double> picked(rows.size());
  std::ranges::transform(rows, picked.begin(), [&](std::size_t row) { return values[row]; });
  return picked;
}

void report_spacing(const std::vector<double>& times, const std::string& column, Reading& reading) {
  std::size_t repeats = 0;
  double shortest = HUGE_VAL;
  double longest = 0;
  for (std::size_t i = 1; i < times.size(); ++i) {
    const double step = times[i] - times[i - 1];
    repeats += step == 0 ? 1 : 0;
    if (step > 0) shortest = std::min(shortest, step);
    longest = std::max(longest, step);
  }
  if (longest > 1.05 * shortest) {
    reading.decide(
        fmt::format("The steps of {} are uneven, from {:.4g} s to {:.4g} s.", column, shortest, longest));
  }
  if (2 * repeats >= times.size()) {
    reading.warn(fmt::format("{} of the {} rows repeat a time of {}; if its clock is too coarse, give rate=",
                             repeats, times.size(), column));
  } else if (repeats > 0) {
    reading.decide(fmt::format("A time of {} is repeated in {}, kept in order.", column, count_of(repeats, "row")));
  }
}

}  // namespace

std::vector<Label> Table::labels() const {
  std::vector<Label> all(columns.size());
  std::ranges::transform(columns, all.begin(), &TableColumn::label);
  return all;
}

std::string describe_column(const Table& table, std::size_t index) {
  const std::string& name = table.columns[index].label.name;
  return name.empty() ? fmt::format("column {}", index + 1) : fmt::format("column {} '{}'", index + 1, name);
}

std::vector<bool> columns_needed(const Table& table, const Reading& reading) {
  const std::vector<Label> labels = table.labels();
  std::vector<bool> needed(labels.size());
  for (const std::size_t channel : reading.chosen(labels)) needed[channel] = true;
  if (!reading.spec.time.empty()) {
    needed[reading.find(reading.spec.time, labels)] = true;
  } else if (!reading.spec.rate) {
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (i == table.first || time_hint(labels[i]) != TimeHint::none) needed[i] = true;
    }
  }
  return needed;
}

std::vector<std::size_t> choose_channels(const Table& table, const std::vector<std::size_t>& times,
                                         Reading& reading) {
  const auto is_time = [&](std::size_t i) { return std::ranges::count(times, i) > 0; };
  if (!reading.spec.channel.empty()) {
    const std::size_t index = reading.find(reading.spec.channel, table.labels());
    if (is_time(index)) {
      reading.refuse(fmt::format("{} is the time", describe_column(table, index)),
                     "Columns count from 1, with the time among them. If this one is a channel, add time=COLUMN "
                     "or rate=HZ.");
    }
    if (!table.columns[index].is_numeric()) {
      reading.refuse(fmt::format("{} holds no numbers", describe_column(table, index)));
    }
    return {index};
  }
  std::vector<std::size_t> channels;
  std::vector<std::string> texts;
  std::vector<std::string> empty;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const TableColumn& column = table.columns[i];
    if (is_time(i) || column.is_apart) continue;
    if (column.is_numeric()) {
      channels.push_back(i);
    } else if (column.has_text || !column.values.empty()) {
      texts.push_back(describe_column(table, i));
      for (const std::string& warning : column.warnings) reading.warn(warning);
    } else if (!column.label.name.empty()) {
      empty.push_back(describe_column(table, i));
    }
  }
  if (!texts.empty()) reading.decide(fmt::format("Left out as text: {}.", list_of(texts, 30)));
  if (!empty.empty()) reading.decide(fmt::format("Left out for want of samples: {}.", list_of(empty, 30)));
  if (channels.empty()) {
    reading.refuse("the file has no column of numbers besides its time",
                   texts.empty() ? "If that column is a channel, add rate=HZ."
                                 : fmt::format("There is text in {}.", list_of(texts)));
  }
  return channels;
}

void add_timed(Table& table, std::size_t time, const std::vector<std::size_t>& channels, Reading& reading) {
  const std::string column = describe_column(table, time);
  for (const std::string& warning : table.columns[time].warnings) reading.warn(warning);
  std::vector<double> times = take_times(table, time, reading);
  const std::vector<std::size_t> rows = order_of(times, column, reading);
  if (!rows.empty()) {
    const auto present = [](const std::vector<double>& values) {
      return std::ranges::count_if(values, [](double value) { return !std::isnan(value); });
    };
    times = pick(times, rows);
    std::ptrdiff_t lost = 0;
    for (const std::size_t channel : channels) {
      std::vector<double>& values = table.columns[channel].values;
      const std::vector<double> all = std::exchange(values, pick(values, rows));
      lost = std::max(lost, present(all) - present(values));
    }
    if (lost > 0) reading.warn(fmt::format("left out for want of a time in {}: {}", column, count_of(lost, "row")));
  }
  report_spacing(times, column, reading);
  for (const std::size_t channel : channels) {
    TableColumn& source = table.columns[channel];
    reading.add(channel, source.label, channel == channels.back() ? std::exchange(times, {}) : times,
                std::move(source.values));
  }
}

void add_channels(Table table, Reading& reading) {
  const std::optional<std::size_t> time = choose_time_column(table, reading);
  const std::vector<std::size_t> times =
      time ? time_columns(table, *time, reading.spec) : std::vector<std::size_t>{};
  const std::vector<std::size_t> channels = choose_channels(table, times, reading);
  for (const std::size_t channel : channels) {
    for (const std::string& warning : table.columns[channel].warnings) reading.warn(warning);
  }
  if (!time) {
    for (const std::string& warning : table.warnings) reading.warn(warning);
    std::vector<std::vector<double>> counted;
    counted.reserve(channels.size());
    for (const std::size_t channel : channels) counted.push_back(counted_times(table, channel, reading));
    for (std::size_t i = 0; i < channels.size(); ++i) {
      TableColumn& column = table.columns[channels[i]];
      reading.add(channels[i], column.label, std::move(counted[i]), std::move(column.values));
    }
  }
  for (std::size_t i = 0; i < times.size(); ++i) {
    std::vector<std::size_t> served = channels;
    std::erase_if(served, [&](std::size_t channel) {
      return (i > 0 && channel < times[i]) || (i + 1 < times.size() && channel > times[i + 1]);
    });
    if (!served.empty()) add_timed(table, times[i], served, reading);
  }
}

}  // namespace sensim::formats
