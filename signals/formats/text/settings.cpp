#include "signals/formats/text/settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "signals/formats/text/cells.hpp"

namespace sensim::formats {
namespace {

constexpr std::string_view name_keys = "channeltitle channelname channelnames tracename signalname";
constexpr std::string_view unit_keys =
    "unitname yunitlabel verticalunits verticalunit vunit yunit yunits unit units";
constexpr std::string_view time_unit_keys = "horizontalunits horizontalunit xunitlabel hunit xunit xunits timeunit";

// Where the key ends in `Rate: 100 Hz`, `fs=100` or `Sample rate 100 Hz`.
std::size_t end_of_key(std::string_view text) {
  if (const std::size_t sign = text.find_first_of(":="); sign != std::string::npos) return sign;
  for (std::size_t at = text.find_first_of(" ,;\t"); at != std::string::npos;
       at = text.find_first_of(" ,;\t", at + 1)) {
    if (!leading_numeral(text.substr(at + 1)).empty()) return at;
  }
  return std::string::npos;
}

// Settings need not be separated as the rows are, least of all above a single column.
char separator_of(std::string_view line) {
  if (line.find('\t') != std::string::npos) return '\t';
  return line.find(',') < line.find_first_of(":=;0123456789") ? ',' : ';';
}

// The cells of a line, with each key in a cell of its own.
Cells keys_and_values(std::string_view line, char separator) {
  Cells cells;
  split(uncommented(line), separator != spaces ? separator : separator_of(line), cells);
  Cells parts;
  for (const std::string_view cell : cells) {
    std::string_view rest = cell;
    for (std::size_t end = end_of_key(rest); end != std::string::npos && leading_numeral(rest).empty();
         end = end_of_key(rest)) {
      parts.push_back(trim(rest.substr(0, end)));
      rest = trim(rest.substr(end + 1));
      const std::size_t next = rest.find(", ");
      if (next == std::string::npos) break;
      parts.push_back(rest.substr(0, next));
      rest = trim(rest.substr(next + 1));
    }
    if (!rest.empty() || cell.empty()) parts.push_back(rest);
  }
  return parts;
}

bool note(TimeBase& base, std::string_view key, std::string_view value, std::string_view next, char mark) {
  const std::string_view numeral = leading_numeral(value);
  const char evident = evident_mark(numeral);
  const std::optional<double> number = to_number(numeral, evident != 0 ? evident : mark != 0 ? mark : '.');
  if (!number) return false;
  const std::string_view unit = unbracketed(trim(value.substr(numeral.size())));
  if (unit.empty() && !next.empty() && base.note(key, *number, unbracketed(next))) return true;
  return base.note(key, *number, unit);
}

// A value stands after its key, or below it.
TimeBase find_time_base(const std::vector<Cells>& rows, char mark) {
  TimeBase base;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    for (std::size_t i = 0; i < rows[n].size(); ++i) {
      if (classify(rows[n][i]).kind != Kind::text) continue;
      if (note(base, rows[n][i], cell_at(rows[n], i + 1), cell_at(rows[n], i + 2), mark)) continue;
      if (n + 1 < rows.size()) note(base, rows[n][i], cell_at(rows[n + 1], i), {}, mark);
    }
  }
  return base;
}

// A column such as `Ts` that has a number in its first row alone.
void note_lone_values(TimeBase& base, Table& table, const std::vector<Line>& lines, const Layout& layout) {
  if (layout.first_row + 2 >= lines.size()) return;
  Cells first;
  Cells later;
  split(lines[layout.first_row].text, layout.shape.separator, first);
  for (std::size_t i = layout.shape.core.back() + 1; i < table.columns.size(); ++i) {
    const auto is_empty = [&](const Line& line) {
      split(line.text, layout.shape.separator, later);
      return cell_at(later, i).empty();
    };
    if (!cell_at(first, i).empty() && std::all_of(lines.begin() + layout.first_row + 1, lines.end(), is_empty)) {
      table.columns[i].is_apart = note(base, table.columns[i].label.heading, first[i], {}, layout.mark);
    }
  }
}

// Rows that give something for each column after their key, which stands in the place of the time.
class ColumnRows {
 public:
  ColumnRows(Table& table, const Layout& layout, Reading& reading)
      : table_(table), layout_(layout), reading_(reading) {}

  void read(const Cells& row) {
    if (row.size() < 2) return;
    const std::string key = key_of(row.front());
    if (is_among(key, name_keys) || (key == "source" && key_of(row[1]).starts_with("ch"))) {
      has_titles_ = key == "channeltitle";
      fill(row, &Label::name);
    } else if (key.starts_with("verticalunit") && layout_.mark == 0) {
      reading_.warn(
          fmt::format("whole numbers may be a converter's counts, so '{}' is not taken for their unit; scale= and "
                      "unit= settle it",
                      row[1]));
    } else if (is_among(key, unit_keys)) {
      fill(key.starts_with("vertical") ? spread(row) : row, &Label::unit);
    } else if (is_among(key, time_unit_keys)) {
      set_time_unit(row[1]);
    } else if (key == "range" && has_titles_) {
      ranges_ = row;
    } else if (layout_.shape.core.front() == 1 && layout_.shape.starts_empty) {
      note_time_bases(row);
    }
  }

  // LabChart has `*` for the unit of a channel that it leaves in the unit of its range.
  void finish() {
    for (std::size_t i = 1; i < ranges_.size() && column_of(i) < table_.columns.size(); ++i) {
      std::string& unit = table_.columns[column_of(i)].label.unit;
      if (unit != "*" && has_units_) continue;
      unit = trim(ranges_[i].substr(leading_numeral(ranges_[i]).size()));
      if (!unit.empty()) reading_.decide("A channel that states no unit has that of its range.");
    }
  }

 private:
  std::size_t column_of(std::size_t cell) const { return layout_.origin + cell - (lacks_time_ ? 1 : 0); }

  void set_time_unit(std::string_view unit) {
    Label& first = table_.columns[layout_.origin].label;
    const bool is_time = layout_.shape.width > 1 && (first.name.empty() || time_hint(first) != TimeHint::none);
    if (is_time && first.unit.empty() && !time_unit_in_name(first.name) && known_time_unit(unit)) first.unit = unit;
  }

  // An oscilloscope may state its vertical unit for the first channel alone.
  Cells spread(Cells row) const {
    if (row.size() == 3 && key_of(row[1]).starts_with("ch")) row.erase(row.begin() + 1);  // CH1:V
    if (std::ranges::count(row, std::string_view()) + 2 < std::ssize(row)) return row;
    const std::string_view unit = row[1];
    row.resize(std::max<std::size_t>(layout_.shape.core.back() + 1 - layout_.origin, 2));
    std::fill(row.begin() + 1, row.end(), unit);
    return row;
  }

  void fill(const Cells& row, std::string Label::*part) {
    const std::size_t width = layout_.shape.core.back() + 1 - layout_.origin;
    const bool starts_with_time = time_hint(table_.columns[layout_.origin].label) != TimeHint::none;
    if (layout_.shape.core.front() == layout_.origin && !starts_with_time && !cell_at(row, width).empty() &&
        cell_at(row, width + 1).empty()) {
      lacks_time_ = true;
    }
    has_units_ = has_units_ || part == &Label::unit;
    for (std::size_t i = 1; i < row.size() && column_of(i) < table_.columns.size(); ++i) {
      Label& label = table_.columns[column_of(i)].label;
      if (row[i].empty() || !(label.*part).empty() || (!lacks_time_ && time_hint(label) == TimeHint::strong)) {
        continue;
      }
      label.*part = unbracketed(row[i]);
      reading_.decide(fmt::format("{} are those of '{}'.", part == &Label::name ? "Names" : "Units", row.front()));
    }
  }

  void note_time_bases(const Cells& row) {
    for (const std::size_t column : layout_.shape.core) {
      TimeBase& base = table_.columns[column].base;
      if (base.source == row.front() && !leading_numeral(cell_at(row, column)).empty()) base.rank = 0;
      note(base, row.front(), cell_at(row, column), {}, layout_.mark);
    }
  }

  Table& table_;
  const Layout& layout_;
  Reading& reading_;
  bool lacks_time_ = false;  ///< so that the key shifts every value one cell to the right of its column
  bool has_titles_ = false;
  bool has_units_ = false;
  Cells ranges_;
};

}  // namespace

bool is_setting(const Cells& cells) {
  if (cells.size() < 2) return false;
  const std::string key = key_of(cells.front());
  TimeBase ignored;
  return is_among(key, unit_keys) || is_among(key, time_unit_keys) || note(ignored, cells[0], cells[1], {}, 0);
}

void read_settings(Table& table, const std::vector<Line>& lines, const Layout& layout, Reading& reading) {
  std::vector<Cells> rows;
  for (std::size_t n = 0; n < (layout.origin > 0 ? lines.size() : layout.first_row); ++n) {
    Cells& row = rows.emplace_back(keys_and_values(lines[n].text, layout.shape.separator));
    if (n >= layout.first_row) row.resize(layout.origin);
  }
  TimeBase base = find_time_base(rows, layout.mark);
  note_lone_values(base, table, lines, layout);
  for (TableColumn& column : table.columns) column.base = base;

  ColumnRows column_rows(table, layout, reading);
  for (const Cells& row : rows) column_rows.read(row);
  column_rows.finish();
}

}  // namespace sensim::formats
