#include "signals/formats/labels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <cmath>
#include <filesystem>

#include "core/base/typography.hpp"

namespace sensim::formats {
namespace {

using Pair = std::pair<std::string_view, std::string_view>;

constexpr auto brackets = std::to_array<Pair>({{"[", "]"}, {"［", "］"}, {"【", "】"}, {"(", ")"}, {"（", "）"}});

// A unit, and its other spellings as keys.
constexpr auto spellings = std::to_array<Pair>({
    {"s", "sec secs second seconds sek sekunden sekundy с сек 秒"},
    {"ms", "msec msecs millis millisecond milliseconds мс 毫秒"},
    {"us", "usec µsec micros microsecond microseconds мкс 微秒"},
    {"ns", "nsec nanosecond nanoseconds нс"},
    {"min", "mins minute minutes мин 分钟"},
    {"h", "hr hrs hour hours ч 小时"},
    {"day", "days"},
    {"V", "volt volts vdc в 伏"},
    {"mV", "mv millivolt millivolts mvolt мв 毫伏"},
    {"uV", "uv microvolt microvolts мкв"},
    {"A", "amp amps ampere amperes а"},
    {"mA", "ма"},
    {"ohm", "ohms ом"},
    {"W", "watt watts вт"},
    {"N", "newton newtons н"},
    {"Hz", "hz hertz гц"},
    {"kHz", "khz кгц"},
    {"bpm", "bpm"},
    {"rpm", "rpm"},
    {"Pa", "pascal pascals па 帕"},
    {"kPa", "kpa кпа 千帕"},
    {"bar", "bar бар"},
    {"psi", "psi psig"},
    {"mmHg", "mmhg ммртст 毫米汞柱"},
    {"cmH2O", "cmh2o cmh₂o смводст"},
    {"m", "meter meters metre metres м"},
    {"mm", "мм 毫米"},
    {"um", "micron microns мкм"},
    {"mL", "мл"},
    {"L", "л"},
    {"L/min", "lpm"},
    {"deg", "degree degrees"},
    {"°C", "degc degreec degreesc °c ºc ℃ °с celsius"},
    {"°F", "degf degreef degreesf °f ℉"},
    {"", "au arb arbunits nu none count counts cnt adc adu lsb raw sequence index sample samples"},
});

// `L`, `A`, `min` and `rad` are left out, because names end in them for other reasons.
constexpr std::string_view suffix_units =
    "Pa hPa kPa MPa mbar bar mmHg cmH2O psi V mV uV mA uA cm mm um nm Hz kHz bpm degC percent mL ms us ns";

constexpr std::string_view time_words =
    "time times timestamp datetime date elapsed elapsedtime timeelapsed reltime relativetime tout epoch unixtime "
    "millis micros czas zeit temps tiempo время 时间 時間 时刻";

std::optional<Unit> spelled_out(std::string_view text) {
  const std::string key = key_of(text);
  const auto* found = std::ranges::find_if(spellings, [&](const Pair& pair) { return is_among(key, pair.second); });
  return find_unit(found != spellings.end() ? found->first : text);
}

std::string_view last_word(std::string_view text) { return text.substr(text.find_last_of(" _.") + 1); }

std::optional<Label> with_bracketed_unit(std::string_view text) {
  for (const auto& [open, close] : brackets) {
    if (!text.ends_with(close)) continue;
    const bool only_for_units = !open.ends_with('(') && open != "（";
    for (std::size_t at = text.rfind(open); at != std::string::npos;
         at = at > 0 ? text.rfind(open, at - 1) : std::string::npos) {
      const std::string_view unit = unbracketed(text.substr(at));
      const bool is_index = !unit.empty() && std::ranges::all_of(unit, is_digit);
      if (!is_index && (only_for_units || known_unit(unit))) {
        return Label{std::string(trim(text.substr(0, at))), std::string(unit)};
      }
    }
  }
  return std::nullopt;
}

// Finds a unit in the middle of a heading, as in `p (kPa) Run 1`.
std::optional<Label> with_inner_unit(std::string_view text) {
  for (const auto& [open, close] : brackets) {
    const std::size_t begin = text.find(open);
    const std::size_t end = text.find(close, begin);
    if (end == std::string::npos || begin == 0) continue;
    const std::string_view unit = unbracketed(text.substr(begin, end + close.size() - begin));
    if (!known_unit(unit).value_or(Unit{}).text.empty()) {
      return Label{std::string(trim(text.substr(0, begin))).append(text.substr(end + close.size())),
                   std::string(unit)};
    }
  }
  return std::nullopt;
}

std::optional<Label> with_trailing_unit(std::string_view text) {
  for (const std::string_view joint : {", ", " in ", " / ", "/"}) {
    const std::size_t at = text.find(joint);
    if (at == std::string::npos || at == 0) continue;
    const std::string_view name = trim(text.substr(0, at));
    const std::string_view unit = trim(text.substr(at + joint.size()));
    // In `L/min` and `flow mL/s` the slash is part of the unit.
    if (joint == "/" && known_unit(last_word(name))) continue;
    if (!unit.empty() && known_unit(unit)) return Label{std::string(name), std::string(unit)};
  }
  return std::nullopt;
}

std::string_view suffix_unit(std::string_view text) {
  const std::size_t at = text.find_last_of("_ ");
  if (at == std::string::npos || at == 0) return {};
  const std::string_view stem = text.substr(0, at);
  const std::string_view suffix = text.substr(at + 1);
  if (is_among(key_of(stem), time_words) || stem == "t") return known_time_unit(suffix) ? suffix : "";
  const bool ends_a_ratio = last_word(stem) == "per" || (last_word(stem) != stem && find_unit(last_word(stem)));
  return is_among(suffix, suffix_units) && !ends_a_ratio ? suffix : "";
}

std::optional<double> rate_in_hertz(double value, std::string_view unit) {
  if (unit.empty()) return value;
  const std::string spelling = lower_case(unit);
  for (const std::string_view word : {"hz", "sa/s", "samples/s", "samples/sec", "s/s", "sps"}) {
    if (!spelling.ends_with(word)) continue;
    const std::string prefix(unit.substr(0, unit.size() - word.size()));
    if (const std::optional<Unit> found = known_unit(prefix + "Hz")) return found->to_si(value);
  }
  return std::nullopt;
}

// Returns zero if the bytes do not start with a valid UTF-8 character.
std::size_t length_of_character(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return 1;
  const std::size_t length = std::countl_one(lead);
  if (lead < 0xC2 || lead > 0xF4 || length > bytes.size()) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (const unsigned char byte : bytes.substr(1, length - 1)) {
    if (byte >> 6U != 2) return 0;
    code = code << 6U | (byte & 0x3FU);
  }
  const bool is_overlong = length > 2 && code >> (5 * length - 4) == 0;
  return is_overlong || (code >= 0xD800 && code < 0xE000) || code > 0x10FFFF ? 0 : length;
}

}  // namespace

std::string printable(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = length_of_character(bytes);
    const auto lead = static_cast<unsigned char>(bytes.front());
    if (lead < ' ' || (lead >= 0x7F && lead < 0xA0)) {
      text += ' ';
    } else if (length > 0) {
      text += bytes.substr(0, length);
    } else {
      text += {static_cast<char>(0xC0U | lead >> 6U), static_cast<char>(lead & 0xBFU)};
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return with_plain_spaces(text);
}

std::string_view trim(std::string_view text) {
  const auto is_plain = [](char c) { return c > ' ' && c < '\x7F'; };
  while (!text.empty() && !(is_plain(text.front()) && is_plain(text.back()))) {
    const std::size_t before = text.size();
    while (!text.empty() && static_cast<unsigned char>(text.front()) <= ' ') text.remove_prefix(1);
    while (!text.empty() && static_cast<unsigned char>(text.back()) <= ' ') text.remove_suffix(1);
    text = without_outer_spaces(text);
    if (text.size() == before) break;
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const auto byte = static_cast<unsigned char>(lower[i]);
    if (byte >= 'A' && byte <= 'Z') lower[i] = static_cast<char>(byte + 0x20);
    if (i == 0 || lower[i - 1] != '\xD0' || byte < 0x90 || byte > 0xAF) continue;
    if (byte >= 0xA0) lower[i - 1] = '\xD1';
    lower[i] = static_cast<char>(byte < 0xA0 ? byte + 0x20 : byte - 0x20);
  }
  return lower;
}

std::string ending_of(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().native());
}

std::string key_of(std::string_view text) {
  std::string key = lower_case(text);
  std::erase_if(key, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return key;
}

bool is_among(std::string_view word, std::string_view words) {
  if (word.empty() || word.find(' ') != std::string::npos) return false;
  for (std::size_t at = words.find(word); at != std::string::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
  }
  return false;
}

std::string_view unbracketed(std::string_view text) {
  for (const auto& [open, close] : brackets) {
    if (text.starts_with(open) && text.ends_with(close)) {
      return trim(text.substr(open.size(), text.size() - open.size() - close.size()));
    }
  }
  return text;
}

Label split_heading(std::string_view heading) {
  heading = trim(heading);
  std::optional<Label> label = with_bracketed_unit(heading);
  if (!label) label = with_inner_unit(heading);
  if (!label) label = with_trailing_unit(heading);
  if (!label) label = Label{std::string(heading), std::string(suffix_unit(heading))};
  if ((label->unit == "C" || label->unit == "F") && key_of(label->name).starts_with('t')) {
    label->unit.insert(0, "°");
  }
  label->heading = heading;
  return *label;
}

std::optional<Unit> known_unit(std::string_view text) {
  if (text == "-" || text == "*" || text == "#" || text == "?") return Unit{};
  if (std::optional<Unit> unit = find_unit(text)) return unit;
  if (const std::size_t stroke = text.rfind('/'); stroke != std::string::npos) {
    const std::optional<Unit> above = spelled_out(text.substr(0, stroke));
    const std::optional<Unit> below = spelled_out(text.substr(stroke + 1));
    return above && below ? find_unit(above->text + "/" + below->text) : std::nullopt;
  }
  return spelled_out(text);
}

std::optional<Unit> known_time_unit(std::string_view text) {
  std::optional<Unit> unit = known_unit(text.empty() ? "s" : lower_case(text));
  return unit && unit->dimension == time_dimension ? unit : std::nullopt;
}

std::optional<Unit> time_unit_in_name(std::string_view name) {
  const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  for (std::size_t begin = 0, end = 0; begin < name.size(); begin = std::max(end, begin + 1)) {
    end = begin;
    for (; end < name.size() && std::string_view(" _-()[]").find(name[end]) == std::string::npos; ++end) {
      if (end > begin + 1 && is_lower(name[end - 1]) && is_upper(name[end])) break;
    }
    // A lone capital, or `h` for a height, is more likely a name.
    const std::string_view word = name.substr(begin, end - begin);
    if (word.size() < 2 && word != "s") continue;
    std::optional<Unit> unit = known_time_unit(word);
    if (unit && is_among(unit->text, "ns us µs μs ms s min h day")) return unit;
  }
  return std::nullopt;
}

TimeHint time_hint(const Label& label) {
  const std::optional<Unit> unit = known_unit(label.unit);
  const bool in_time = !label.unit.empty() && known_time_unit(label.unit);
  if (unit && !unit->text.empty() && !in_time) return TimeHint::none;

  std::string_view name = label.name;
  if (!label.unit.empty() && last_word(name) == label.unit && name != label.unit) {
    name.remove_suffix(label.unit.size() + 1);
  }
  name.remove_prefix(name.ends_with('.') ? 0 : name.rfind('.') + 1);
  const std::string key = key_of(name);
  if (name == "t" || is_among(key, time_words) || (key == "t" && in_time)) return TimeHint::strong;

  const bool has_time_word = is_among(key_of(name.substr(0, name.find_first_of(" _(["))), time_words) ||
                             is_among(key_of(last_word(name)), time_words) || key.starts_with("time");
  const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789_ ") + 1);
  const bool is_axis = stem == "t" || is_among(key_of(stem), "x xaxis xvalue");
  const bool is_unit = known_time_unit(name) && time_unit_in_name(name);
  return has_time_word || is_axis || in_time || is_unit ? TimeHint::weak : TimeHint::none;
}

bool names_counter(const Label& label) {
  constexpr std::string_view counters =
      "sample samples samplenum samplenumber sampleno sampleindex index idx sequence seq count counter n no nr num "
      "number row line id point frame scan lp próbka № номер 序号";
  return label.name == "#" || is_among(key_of(label.name), counters) ||
         is_among(key_of(label.unit), "sequence index sample samples");
}

bool TimeBase::note(std::string_view key, double value, std::string_view unit) {
  constexpr std::string_view starts = "x0 xstart xorigin xzero hoffset start t0";
  constexpr std::string_view intervals =
      "deltax increment xincrement xincr xinc tinc hresolution sampleinterval samplinginterval sampleperiod "
      "samplingperiod timestep timeinterval timeincrement interval deltat dt ts 采样间隔 okrespróbkowania "
      "периоддискретизации";
  constexpr std::string_view rates =
      "samplerate samplingrate samplefrequency samplingfrequency samplingfreq scanrate srate fs rate abtastrate "
      "采样率 采样频率 częstotliwośćpróbkowania частотадискретизации";

  const std::size_t bracket = std::min(key.find_first_of("(["), key.size());
  if (unit.empty()) unit = unbracketed(trim(key.substr(bracket)));
  const Label label = split_heading(key.substr(0, bracket));
  if (unit.empty()) unit = label.unit;
  std::string word = key_of(label.name);
  if (label.name == label.heading) word.resize(word.size() - key_of(label.unit).size());

  const std::optional<Unit> in_time = known_time_unit(unit);
  if (is_among(word, starts) && in_time) {
    constexpr double calendar_time = 1e8;
    start = std::abs(value) < calendar_time ? in_time->to_si(value) : 0;
    return true;
  }
  // An oscilloscope's sample rate is that of its converter, and its increment that of the rows it saved.
  const std::optional<double> hertz = is_among(word, rates) ? rate_in_hertz(value, unit) : std::nullopt;
  const int new_rank = hertz ? 1 : is_among(word, intervals) && in_time ? 2 : 0;
  if (new_rank == 0) return false;
  const double seconds = hertz ? 1 / *hertz : in_time->to_si(value);
  if (new_rank > rank && seconds > 0 && std::isnormal(seconds)) {
    interval = seconds;
    source = trim(key);
    rank = new_rank;
  }
  return true;
}

}  // namespace sensim::formats
