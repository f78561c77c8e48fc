#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "signals/formats/recording.hpp"

namespace sensim {
namespace {

Location trimmed(const Location& where) {
  const std::string_view text = where.text();
  const std::size_t first = text.find_first_not_of(' ');
  return first == std::string::npos ? where.part(0, 0) : where.part(first, text.find_last_not_of(' ') + 1 - first);
}

double number(const Location& value) { return value_in_si(parse_quantity(value.text(), value), {}, value); }

double seconds(const Location& value) {
  return value_in_si(parse_quantity(value.text(), value), si_unit(time_dimension), value);
}

double hertz(const Location& value) {
  const Quantity given = parse_quantity(value.text(), value);
  const double rate = given.unit.text.empty() ? given.value : value_in_si(given, *find_unit("Hz"), value);
  if (!(rate > 0) || !std::isnormal(rate)) refuse(value, "the rate must be above zero");
  return rate;
}

Unit unit_of_time(const Location& value) {
  Unit unit = parse_unit(value.text(), value);
  if (unit.dimension != time_dimension) {
    refuse(value, fmt::format("'{}' is not a unit of time", value.text()), "Write s, ms, us, min or h.");
  }
  return unit;
}

std::size_t ordinal(const Location& value) {
  const double given = number(value);
  if (given < 1 || given > 1e9 || given != std::floor(given)) refuse(value, "this must be a whole number from 1");
  return static_cast<std::size_t>(given);
}

bool is_first_of(const Location& value, std::string_view first, std::string_view second) {
  if (value.text() != first && value.text() != second) {
    refuse(value, fmt::format("'{}' is neither {} nor {}", value.text(), first, second));
  }
  return value.text() == first;
}

struct RecordingKey {
  std::string_view name;
  const char* placeholder;
  const char* help;
  void (*set)(RecordingSpec& spec, const Location& value);
};

constexpr auto keys = std::to_array<RecordingKey>({
    {"name", "NAME", "What to call the channel", [](auto& spec, auto& value) { spec.name = value.text(); }},
    {"unit", "UNIT", "The unit of scale*raw + offset; it replaces the file's unit and converts nothing",
     [](auto& spec, auto& value) { spec.unit = parse_unit(value.text(), value); }},
    {"time", "COLUMN", "The column that holds the time, by name or number",
     [](auto& spec, auto& value) { spec.time = value.text(); }},
    {"time_unit", "UNIT", "The unit of the time column",
     [](auto& spec, auto& value) { spec.time_unit = unit_of_time(value); }},
    {"rate", "FREQUENCY", "Samples a second, in place of a time column; with 'time', that column counts samples",
     [](auto& spec, auto& value) { spec.rate = hertz(value); }},
    {"scale", "NUMBER", "Multiplies each value", [](auto& spec, auto& value) { spec.scale = number(value); }},
    {"offset", "NUMBER", "Is added to each value after the scale",
     [](auto& spec, auto& value) { spec.offset = number(value); }},
    {"from", "TIME", "The first time that is kept; times are not shifted",
     [](auto& spec, auto& value) { spec.from = seconds(value); }},
    {"to", "TIME", "The last time that is kept", [](auto& spec, auto& value) { spec.to = seconds(value); }},
    {"hold", "", "Hold each value until the next, rather than join them by lines",
     [](auto& spec, auto& value) { spec.hold = value.length == 0 || is_first_of(value, "true", "false"); }},
    {"decimal", "point|comma", "The decimal sign",
     [](auto& spec, auto& value) { spec.decimal = is_first_of(value, "point", "comma") ? '.' : ','; }},
    {"dates", "dmy|mdy", "Whether dates begin with the day or the month",
     [](auto& spec, auto& value) {
       spec.dates = is_first_of(value, "dmy", "mdy") ? DateOrder::day_first : DateOrder::month_first;
     }},
    {"sheet", "NAME", "Which worksheet, by name or number",
     [](auto& spec, auto& value) { spec.sheet = value.text(); }},
    {"block", "N", "Which table of a text, or which segment of a LabVIEW file, counted from 1",
     [](auto& spec, auto& value) { spec.block = ordinal(value); }},
});

bool starts_with_key(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of("=, "));
  const std::size_t next = text.find_first_not_of(' ', word.size());
  if (next != std::string::npos && text[next] == '=') return !word.empty();
  return (next == std::string::npos || text[next] == ',') &&
         std::ranges::find(keys, word, &RecordingKey::name) != keys.end();
}

// File and channel names may hold commas and colons, so a prefix that names an existing file takes precedence.
std::size_t length_of_existing_file(std::string_view text) {
  std::error_code ignored;
  for (std::size_t end = text.size(); end != std::string::npos && end > 0; end = text.find_last_of(":,", end - 1)) {
    if (std::filesystem::is_regular_file(text.substr(0, end), ignored)) return end;
  }
  return 0;
}

void set_keys(RecordingSpec& spec, const Location& list) {
  const std::string_view text = list.text();
  std::vector<std::string_view> seen;
  for (std::size_t comma = 0; comma < text.size();) {
    const std::size_t end = std::min(text.find(',', comma + 1), text.size());
    const Location item = list.part(comma + 1, end - comma - 1);
    const std::size_t equals = std::min(item.text().find('='), item.length);
    const Location key = trimmed(item.part(0, equals));
    const std::size_t value_start = std::min(equals + 1, item.length);
    if (key.length == 0 || (key.text().front() >= '0' && key.text().front() <= '9')) {
      refuse(list.part(comma, 1), "KEY=VALUE must follow this comma", "Write decimals with a point.");
    }
    if (std::ranges::count(seen, key.text()) > 0) refuse(key, fmt::format("'{}' is given twice", key.text()));
    seen.push_back(key.text());
    set_recording_key(spec, key, trimmed(item.part(value_start, item.length - value_start)));
    comma = end;
  }
}

}  // namespace

Keys recording_keys() {
  Keys all;
  for (const RecordingKey& key : keys) {
    all.push_back({std::string(key.name), Key::Kind::value, key.placeholder, key.help});
  }
  return all;
}

void set_recording_key(RecordingSpec& spec, const Location& key, const Location& value) {
  const auto* found = std::ranges::find(keys, key.text(), &RecordingKey::name);
  if (found == keys.end()) {
    std::vector<std::string> names;
    names.reserve(keys.size());
    for (const RecordingKey& known : keys) names.emplace_back(known.name);
    refuse(key, fmt::format("a recording has no key '{}'", key.text()), suggest(key.text(), names));
  }
  if (value.length == 0 && found->name != "hold") {
    refuse(key, fmt::format("'{}' has no value", key.text()), fmt::format("Write {}=VALUE.", key.text()));
  }
  found->set(spec, value);
  if (spec.from && spec.to && *spec.from > *spec.to) refuse(value, "'from' is later than 'to'");
}

RecordingSpec parse_recording_spec(const Location& text) {
  const std::string_view all = text.text();
  const std::size_t existing = length_of_existing_file(all);
  std::size_t first_key = all.find(',', existing);
  if (existing == 0 || first_key != existing) {
    while (first_key != std::string::npos && !starts_with_key(all.substr(first_key + 1))) {
      first_key = all.find(',', first_key + 1);
    }
  }
  first_key = std::min(first_key, all.size());
  const std::size_t colon = std::min(all.find(':', existing), first_key);

  RecordingSpec spec;
  spec.where = text;
  spec.file = all.substr(0, colon);
  if (spec.file.empty()) refuse(text, "no file is named", "A recording is FILE[:CHANNEL][,KEY=VALUE...].");
  if (colon < first_key) {
    spec.channel = trimmed(text.part(colon + 1, first_key - colon - 1)).text();
    if (spec.channel.empty()) refuse(text.part(colon, 1), "a channel must follow this colon");
  }
  set_keys(spec, text.part(first_key, all.size() - first_key));
  return spec;
}

}  // namespace sensim
