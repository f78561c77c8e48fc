#include "signals/formats/text/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "signals/formats/formula_guard.hpp"
#include "signals/formats/text/cells.hpp"
#include "signals/formats/text/settings.hpp"

namespace sensim::formats {
namespace {

struct Row {
  std::size_t number;
  Cells cells;
};

// Undoes what a writer of CSV does to a text: doubled quotes, and the apostrophe that keeps it from being a
// formula.
std::string plain_text(std::string_view cell) {
  std::string text;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    if (!cell.substr(i).starts_with("\"\"")) text += cell[i];
  }
  return printable(without_formula_guards(text));
}

Cells split_at_wide_gaps(std::string_view line) {
  Cells cells;
  for (line = trim(line); !line.empty();) {
    const std::size_t end = std::min({line.find("  "), line.find('\t'), line.size()});
    cells.push_back(line.substr(0, end));
    line = trim(line.substr(end));
  }
  return cells;
}

// Above columns that spaces separate, only a count of cells that matches tells which name is whose.
Cells heading_cells(std::string_view line, const Shape& shape) {
  Cells cells;
  split(line, shape.separator, cells);
  if (shape.separator != spaces) return cells;
  if (cells.size() == shape.width + 1 && cells.front().ends_with(':')) cells.erase(cells.begin());
  if (cells.size() != shape.width) cells = split_at_wide_gaps(line);
  for (const char separator : {',', ';'}) {
    const bool has_separator = shape.width > 1 && line.find(separator) != std::string::npos;
    if (has_separator && (cells.size() != shape.width || cells.front().ends_with(separator))) {
      split(line, separator, cells);
    }
  }
  const bool is_sentence = shape.width == 1 && cells.size() == 1 && std::ranges::count(cells.front(), ' ') > 4;
  return cells.size() == shape.width && !is_sentence ? cells : Cells{};
}

// The last lines above the table, nearest first, without blank lines and rulers.
std::vector<Row> rows_above(const std::vector<Line>& lines, const Layout& layout) {
  constexpr std::size_t enough = 4;
  std::vector<Row> rows;
  for (std::size_t n = layout.first_row; n-- > 0 && rows.size() < enough;) {
    const std::string_view line = uncommented(lines[n].text);
    if (line.find_first_not_of("-=_*+|#,;\" \t") == std::string::npos) continue;
    rows.push_back({lines[n].number, heading_cells(line, layout.shape)});
  }
  return rows;
}

bool could_be_units(const Cells& cells, const Cells& names, const Shape& shape) {
  if (names.size() <= shape.core.back() || cells.empty() || cells.front().ends_with('=') || is_setting(names)) {
    return false;
  }
  const std::string_view lead = cell_at(cells, shape.core.front());
  const bool under_time = time_hint(split_heading(names[shape.core.front()])) != TimeHint::none;
  if (under_time && !lead.empty() && known_time_unit(unbracketed(lead))) return true;
  if (key_of(lead) == "t" || !shape.could_be_names(names)) return false;
  std::size_t units = 0;
  std::size_t others = 0;
  for (const std::size_t column : shape.core) {
    const std::string_view cell = cell_at(cells, column);
    if (!cell.empty()) ++(unbracketed(cell) != cell || known_unit(cell) ? units : others);
  }
  if (lower_case(unbracketed(lead)).starts_with("hh:mm")) return true;
  return units > others ||
         (units > 0 && units == others && under_time && time_hint(split_heading(lead)) == TimeHint::none);
}

// True of a message, a broken row or a row of remarks on the columns, between their names and their numbers.
bool nearest_is_stray(const std::vector<Row>& above, const Shape& shape) {
  if (above.size() < 2 || shape.core.size() < 2) return false;
  const Cells& nearest = above[0].cells;
  if (nearest.size() <= 1) return true;
  if (could_be_units(nearest, above[1].cells, shape)) return false;
  const std::size_t first = shape.core.front();
  if (above.size() > 2 && cell_at(nearest, first).empty() &&
      could_be_units(above[1].cells, above[2].cells, shape)) {
    return true;
  }
  return !shape.could_be_names(nearest) && shape.could_be_names(above[1].cells) &&
         time_hint(split_heading(above[1].cells[first])) == TimeHint::strong;
}

bool has_repeats(const Table& table) {
  std::vector<std::string> names;
  for (const TableColumn& column : table.columns) {
    if (!column.label.name.empty()) names.push_back(column.label.name);
  }
  std::ranges::sort(names);
  return std::ranges::adjacent_find(names) != names.end();
}

// A row above the names tells repeated ones apart: the data sets of a digitiser, or a spreadsheet's merged cells.
bool add_groups(Table& table, const Cells& groups, const Shape& shape) {
  const auto unnamed = [&](std::size_t i) {
    return table.columns[i].label.name.empty() && !cell_at(groups, i).empty();
  };
  if (groups.size() < shape.core.back() || (!has_repeats(table) && std::ranges::none_of(shape.core, unnamed))) {
    return false;
  }
  std::string_view group;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    Label& label = table.columns[i].label;
    if (!cell_at(groups, i).empty()) group = groups[i];
    if (group.empty() || time_hint(label) != TimeHint::none || (label.name.empty() && cell_at(groups, i).empty())) {
      continue;
    }
    const Label above = split_heading(plain_text(group));
    label.name = label.name.empty() || key_of(label.name) == "y" ? above.name : above.name + " " + label.name;
    if (label.unit.empty()) label.unit = above.unit;
  }
  return true;
}

// Commas between columns and in numbers alike would give whole numbers for every value.
void refuse_split_decimals(const Row& names, const Layout& layout, const Reading& reading) {
  const Shape& shape = layout.shape;
  const bool is_header = names.cells.size() > 1 && time_hint(split_heading(names.cells.front())) != TimeHint::none;
  if (shape.separator != ',' || layout.mark != 0 || !is_header || shape.core.back() < names.cells.size()) return;
  if (shape.core.size() > 2 * names.cells.size()) return;
  reading.refuse(fmt::format("line {} names {} columns, but the rows have {} whole numbers: commas may be both "
                             "separators and decimal marks",
                             names.number, names.cells.size(), shape.core.size()),
                 "Save the file with semicolons between the columns. If the numbers are whole, add decimal=point.");
}

// Returns the number of the topmost line that it used, or zero.
std::size_t read_names(Table& table, const std::vector<Row>& above, const Layout& layout, Reading& reading) {
  const Shape& shape = layout.shape;
  if (above.empty()) return 0;
  const bool has_units = above.size() > 1 && could_be_units(above[0].cells, above[1].cells, shape);
  const std::size_t level = has_units ? 1 : 0;
  const Row& names = above[level];
  refuse_split_decimals(names, layout, reading);
  if (!has_units && (!shape.could_be_names(names.cells) || is_setting(names.cells))) return 0;

  reading.limit_columns(names.cells.size());
  table.columns.resize(std::max(table.columns.size(), names.cells.size()));
  for (std::size_t i = 0; i < names.cells.size(); ++i) {
    if (classify(names.cells[i]).kind != Kind::stamp) {
      table.columns[i].label = split_heading(plain_text(names.cells[i]));
    }
  }
  for (std::size_t i = 0; has_units && i < table.columns.size(); ++i) {
    const std::string_view unit = unbracketed(cell_at(above[0].cells, i));
    if (classify(unit).kind == Kind::text) table.columns[i].label.unit = plain_text(unit);
  }
  reading.decide(has_units
                     ? fmt::format("Names are in line {}, and units in line {}.", names.number, above[0].number)
                     : fmt::format("Names are in line {}.", names.number));
  if (level + 1 < above.size() && add_groups(table, above[level + 1].cells, shape)) {
    reading.decide(fmt::format("Line {} completes the names.", above[level + 1].number));
    return above[level + 1].number;
  }
  return names.number;
}

}  // namespace

Table read_header(const std::vector<Line>& lines, const Layout& layout, Reading& reading) {
  const Shape& shape = layout.shape;
  Table table{std::vector<TableColumn>(shape.width), shape.core.front()};
  std::vector<Row> above = rows_above(lines, layout);
  if (nearest_is_stray(above, shape)) {
    const Row& stray = above.front();
    if (stray.cells.size() > 1 && !cell_at(stray.cells, shape.core.front()).empty()) {
      reading.warn(fmt::format("line {} holds neither names nor samples, and is left out", stray.number));
    } else {
      reading.decide(fmt::format("Line {} holds neither names nor samples.", stray.number));
    }
    above.erase(above.begin());
  }
  const std::size_t top = read_names(table, above, layout, reading);
  for (std::size_t i = 0; i < shape.tags.size(); ++i) {
    if (!shape.tags[i].empty()) table.columns[i].label = split_heading(shape.tags[i]);
  }
  const std::size_t preamble = (top != 0 ? top : lines[layout.first_row].number) - lines.front().number;
  if (preamble > 0) reading.decide(fmt::format("The preamble has {}.", count_of(preamble, "line")));
  if (layout.origin > 0) reading.decide(fmt::format("The first {} columns hold settings.", layout.origin));
  read_settings(table, lines, layout, reading);
  return table;
}

}  // namespace sensim::formats
