#include "signals/formats/stamps.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace sensim::formats {
namespace {

constexpr double hour = 3600;
constexpr double day = 24 * hour;

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

bool take_any(std::string_view& text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return take(text, start); });
}

struct Field {
  int value = 0;
  std::size_t digits = 0;
  bool is_month_name = false;
};

Field take_digits(std::string_view& text) {
  Field field;
  for (; field.digits < 4 && !text.empty() && is_digit(text.front()); text.remove_prefix(1), ++field.digits) {
    field.value = 10 * field.value + (text.front() - '0');
  }
  return field;
}

Field take_date_field(std::string_view& text) {
  if (text.size() < 3 || is_digit(text.front())) return take_digits(text);
  constexpr std::string_view months = "jan feb mar apr may jun jul aug sep oct nov dec";
  const std::string word = lower_case(text.substr(0, 3));
  if (!is_among(word, months)) return {};
  text.remove_prefix(std::min(text.find_first_of(" -/.,"), text.size()));
  return {static_cast<int>(months.find(word) / 4 + 1), 2, true};
}

std::optional<int> day_number(Field year, Field month, Field day_of_month) {
  using namespace std::chrono;
  if ((year.digits != 2 && year.digits != 4) || year.is_month_name || day_of_month.is_month_name) {
    return std::nullopt;
  }
  if (month.digits > 2 || day_of_month.digits > 2) return std::nullopt;
  const int century = year.digits == 4 ? 0 : year.value < 70 ? 2000 : 1900;
  const year_month_day date = std::chrono::year(century + year.value) / month.value / day_of_month.value;
  return date.ok() ? std::optional<int>(sys_days(date).time_since_epoch().count()) : std::nullopt;
}

std::optional<Date> take_date(std::string_view& text) {
  std::string_view rest = text;
  const Field first = take_date_field(rest);
  const bool dotted = rest.starts_with('.');
  const bool spaced = rest.starts_with(' ');
  if (first.digits == 0 || !take_any(rest, {"-", "/", ".", " ", "年"})) return std::nullopt;
  const Field second = take_date_field(rest);
  if (spaced && !first.is_month_name && !second.is_month_name) return std::nullopt;
  if (!take_any(rest, {"-", "/", ".", ", ", " ", "月"})) return std::nullopt;
  const Field third = take_digits(rest);
  take(rest, "日");

  Date date{day_number(third, second, first), day_number(third, first, second)};
  if (first.digits == 4) {
    date.day_first = date.month_first = day_number(first, second, third);
  } else if (second.is_month_name || dotted) {
    date.month_first = date.day_first;
  } else if (first.is_month_name) {
    date.day_first = date.month_first;
  }
  if (!date.day_first && !date.month_first) return std::nullopt;
  text = rest;
  return date;
}

double take_fraction(std::string_view& text) {
  double digits = 0;
  double scale = 1;
  for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1)) {
    if (scale > 1e15) continue;
    digits = 10 * digits + (text.front() - '0');
    scale *= 10;
  }
  return digits / scale;
}

bool take_clock(std::string_view& text, Stamp& stamp) {
  const Field first = take_digits(text);
  if (first.digits == 0 || !take(text, ":")) return false;
  const Field second = take_digits(text);
  if (second.digits == 0 || second.value > 59) return false;
  stamp.form = ClockForm::two_fields;
  stamp.seconds = hour * first.value + 60 * second.value;
  if (take(text, ":")) {
    const Field third = take_digits(text);
    if (third.digits == 0 || third.value > 60) return false;
    stamp.form = ClockForm::full;
    stamp.seconds += third.value;
    if (take_any(text, {".", ","})) {
      stamp.seconds += take_fraction(text);
    } else if (take(text, ":")) {
      const Field milliseconds = take_digits(text);
      if (milliseconds.digits != 3) return false;
      stamp.seconds += milliseconds.value / 1000.0;
    }
  } else if (take_any(text, {".", ","})) {
    stamp.form = ClockForm::minutes_and_seconds;
    stamp.seconds = stamp.seconds / 60 + take_fraction(text);
  }
  if (text.empty()) return true;

  take_any(text, {" ", "\u202F"});
  const bool afternoon = take_any(text, {"PM", "pm"});
  if (afternoon || take_any(text, {"AM", "am"})) {
    stamp.seconds += 12 * hour * ((afternoon ? 1 : 0) - (first.value == 12 ? 1 : 0));
    stamp.form = ClockForm::full;
  }
  return true;
}

void take_zone(std::string_view& text, Stamp& stamp) {
  take(text, " ");
  take_any(text, {"Z", "UTC", "GMT"});
  const double sign = text.starts_with('-') ? -1 : 1;
  if (!take_any(text, {"+", "-"})) return;
  const Field hours = take_digits(text);
  const int minutes = hours.digits == 4 ? hours.value / 100 * 60 + hours.value % 100
                                        : hours.value * 60 + (take(text, ":") ? take_digits(text).value : 0);
  stamp.seconds -= sign * 60 * minutes;
}

using DayNumber = std::optional<int> Date::*;

DayNumber choose_order(const std::vector<Calendar::Change>& changes, Reading& reading) {
  const auto possible = [&](DayNumber order) {
    return std::ranges::all_of(changes, [=](const auto& change) { return (change.date.*order).has_value(); });
  };
  const bool day_first = possible(&Date::day_first) && reading.spec.dates != DateOrder::month_first;
  const bool month_first = possible(&Date::month_first) && reading.spec.dates != DateOrder::day_first;
  if (!day_first && !month_first) {
    reading.refuse("some dates are impossible in the order of day and month that is given or that the others have",
                   "Check dates=, or write the dates as 2024-01-31.");
  }
  if (day_first && month_first) {
    const auto shift = [](const auto& change) { return *change.date.day_first - *change.date.month_first; };
    if (std::ranges::any_of(changes, [&](const auto& change) { return shift(change) != shift(changes.front()); })) {
      reading.refuse("the dates can be read with the day first or with the month first",
                     "Add dates=dmy or dates=mdy.");
    }
  }
  return day_first ? &Date::day_first : &Date::month_first;
}

void add_days(std::vector<double>& seconds, const std::vector<Calendar::Change>& changes, Reading& reading) {
  const DayNumber order = choose_order(changes, reading);
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const double days = *(changes[i].date.*order) - *(changes.front().date.*order);
    const std::size_t end = i + 1 < changes.size() ? changes[i + 1].row : seconds.size();
    for (std::size_t row = changes[i].row; row < end; ++row) seconds[row] += days * day;
  }
}

// A clock without a date starts again at midnight, or on the hour if it shows no hours.
void unwrap(std::vector<double>& seconds, double period, Reading& reading) {
  double previous = NAN;
  double added = 0;
  for (double& time : seconds) {
    if (std::isnan(time)) continue;
    if (previous - time > 0.75 * period && previous <= period) added += period;
    previous = time;
    time += added;
  }
  if (added > 0) reading.decide(period == day ? "The clock passes midnight." : "The clock passes the hour.");
}

}  // namespace

std::optional<Stamp> parse_stamp(std::string_view text) {
  Stamp stamp{take_date(text)};
  if (stamp.date && text.empty()) return stamp;
  if (stamp.date && !take_any(text, {"T", ", ", "  ", " ", "_", "-"})) return std::nullopt;
  if (!take_clock(text, stamp)) return std::nullopt;
  if (stamp.date) take_zone(text, stamp);
  return text.empty() ? std::optional(stamp) : std::nullopt;
}

void Calendar::add(std::size_t row, const Stamp& stamp) {
  if (stamp.date && (changes.empty() || changes.back().date != *stamp.date)) changes.push_back({row, *stamp.date});
  if (stamp.form == ClockForm::none || stamp.form == form) return;
  if (form == ClockForm::none || form == ClockForm::two_fields || stamp.form == ClockForm::full) form = stamp.form;
}

void count_from_first(std::vector<double>& seconds, const Calendar& calendar, Reading& reading) {
  const std::optional<Unit>& unit = reading.spec.time_unit;
  bool shows_hours = calendar.form != ClockForm::minutes_and_seconds;
  if (calendar.form == ClockForm::two_fields && calendar.changes.empty()) {
    if (!unit) {
      reading.refuse("clock times such as 12:30 may be hours and minutes, or minutes and seconds",
                     "Give the unit of their last field: time_unit=min or time_unit=s.");
    }
    shows_hours = unit->scale >= 60;
    for (double& time : seconds) time /= shows_hours ? 1 : 60;
  }
  if (calendar.changes.empty()) {
    unwrap(seconds, shows_hours ? day : hour, reading);
  } else {
    add_days(seconds, calendar.changes, reading);
  }
  double earliest = HUGE_VAL;
  for (const double time : seconds) earliest = std::fmin(earliest, time);
  // Rounding to the nanosecond removes the round-off error left by subtracting large times.
  for (double& time : seconds) time = std::round((time - earliest) * 1e9) / 1e9;
}

}  // namespace sensim::formats
