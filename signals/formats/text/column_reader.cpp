#include "signals/formats/text/column_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim::formats {

void Tally::add(std::size_t number, std::string_view example) {
  if (count++ > 0) return;
  constexpr std::size_t longest = 40;
  example = trim(example);
  std::size_t end = std::min(example.size(), longest);
  while (end < example.size() && (static_cast<unsigned char>(example[end]) & 0xC0U) == 0x80U) ++end;
  line = number;
  text = printable(example.substr(0, end)) + (end < example.size() ? "..." : "");
}

void Tally::merge(const Tally& later) {
  const std::size_t total = count + later.count;
  if (count == 0) *this = later;
  count = total;
}

std::string Tally::describe() const {
  return fmt::format("line {}{}{}", line, text.empty() ? "" : " ('" + text + "')",
                     count > 1 ? fmt::format(" and {} more", count - 1) : "");
}

ColumnReader::ColumnReader(Table& table, std::size_t index, const Layout& layout, const RecordingSpec& spec)
    : column_(table.columns[index]),
      index_(index),
      name_(describe_column(table, index)),
      layout_(layout),
      tag_(index < layout.shape.tags.size() ? layout.shape.tags[index] : ""),
      mark_(spec.decimal.value_or(index < layout.marks.size() ? layout.marks[index] : '\0')),
      has_stamps_(index < layout.has_stamps.size() && layout.has_stamps[index]),
      unit_was_stated_(!column_.label.unit.empty()) {}

void ColumnReader::add_unusual(std::string_view text, std::size_t row, std::size_t line) {
  std::optional<Stamp> stamp = has_stamps_ ? parse_stamp(text) : std::nullopt;
  const Cell cell = stamp ? Cell{Kind::stamp, tag_, text} : classify(text);
  if (cell.kind == Kind::empty) return;
  if (cell.kind == Kind::stamp && cell.tag == tag_ && has_stamps_) {
    if (!stamp) stamp = parse_stamp(cell.body);
    column_.calendar.add(row, *stamp);
    store(stamp->seconds, row);
  } else if (const std::optional<double> value = number_in(cell, line)) {
    store(*value, row);
  } else {
    unreadable_.add(line, text);
  }
}

// `1,234` may be 1234 or 1.234. The other columns decide, or else the convention that goes with the separator.
void ColumnReader::choose_mark(std::string_view numeral, std::size_t line) {
  mark_ = evident_mark(numeral);
  const std::size_t at = numeral.find_first_of(".,");
  if (mark_ != 0 || at == std::string_view::npos) return;
  const char separator = layout_.shape.separator;
  mark_ = layout_.mark != 0 ? layout_.mark : separator == ',' ? '.' : numeral[at];
  const bool is_decimal = mark_ == numeral[at];
  if (is_decimal && (layout_.mark != 0 || (mark_ == ',') == (separator == ';'))) return;
  column_.warnings.push_back(
      fmt::format("'{}' in line {} of {} is read as {}; decimal=point or decimal=comma settles it", numeral, line,
                  name_, *to_number(numeral, mark_)));
}

std::optional<double> ColumnReader::number_in(const Cell& cell, std::size_t line) {
  if (cell.kind != Kind::number || cell.tag != tag_ || has_stamps_) return std::nullopt;
  if (mark_ == 0) choose_mark(cell.body, line);
  const std::optional<double> value = to_number(cell.body, mark_ != 0 ? mark_ : '.');
  if (!value || (std::abs(*value) >= overload && std::abs(*value) < 1e38)) return std::nullopt;
  if (cell.body.find(mark_ == ',' ? '.' : ',') != std::string_view::npos) grouped_.add(line, cell.body);
  if (!cell.unit.empty()) return in_column_unit(*value, cell.unit);
  bare_ += *value != 0 ? 1 : 0;
  return value;
}

std::optional<double> ColumnReader::in_column_unit(double value, std::string_view unit) {
  std::string& own = column_.label.unit;
  if (own.empty()) own = unit;
  if (own == unit) return value;
  const std::optional<Unit> from = known_unit(unit);
  const std::optional<Unit> to = known_unit(own);
  if (!to || from->dimension != to->dimension) return std::nullopt;
  return to->from_si(from->to_si(value));
}

void ColumnReader::finish(std::size_t rows, bool asked_for, Reading& reading) {
  std::vector<std::string>& warnings = column_.warnings;
  column_.has_text = unreadable_.count > 0;
  if (stored_ == 0) return;
  if (unreadable_.count > stored_ && !asked_for) {
    column_.values = {};
    column_.calendar = {};
    warnings = {fmt::format("{} is mostly text, and is left out with its {}; name it to read them", name_,
                            count_of(stored_, "number"))};
    return;
  }
  column_.values.resize(rows, NAN);
  if (!column_.calendar.empty() && bare_ > 0) {
    warnings.push_back(
        fmt::format("{} mixes clock times with {}, taken for seconds", name_, count_of(bare_, "number")));
  }
  if (unreadable_.count > 0) {
    warnings.push_back(
        fmt::format("{} has no number in {}, which count as missing", name_, unreadable_.describe()));
  }
  if (!unit_was_stated_ && !column_.label.unit.empty() && bare_ > 0) {
    warnings.push_back(fmt::format("{} is taken to be in {}, though {} of its numbers have no unit", name_,
                                   column_.label.unit, bare_));
  }
  if (grouped_.count > 0) {
    reading.decide(fmt::format("Thousands are grouped in {} of {}.", grouped_.describe(), name_));
  }
  if (mark_ == ',') reading.decide("Decimals follow a comma.");
}

}  // namespace sensim::formats
