#include "signals/formats/text/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <tuple>

#include "signals/formats/text/cells.hpp"

namespace sensim::formats {
namespace {

// Settings and totals start with a word, and rows seldom do.
constexpr double weight_after_a_word = 0.05;

// The lines as one separator divides them.
struct Division {
  Shape shape;
  double score = 0;  ///< the digits that it reads as values
  std::vector<bool> typical;
};

// Detects a cell split by the wrong separator, such as the `5;2` that commas cut from `1,5;2,5`.
bool is_cut_wrongly(std::string_view text, const Cell& cell, char separator, std::string_view line) {
  if (cell.is_value()) {
    return separator == ',' && cell.body.find(' ') != std::string::npos && cell.kind == Kind::number &&
           line.find('"') == std::string::npos;
  }
  return text.find_first_not_of("0123456789+-.eE:,;| \t") == std::string::npos &&
         text.find_first_of(",;| \t") != std::string::npos && std::ranges::any_of(text, is_digit);
}

Shape shape_of(std::string_view line, char separator) {
  Cells cells;
  split(line, separator, cells);
  Shape shape{separator, cells.size()};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Cell cell = classify(cells[i]);
    if (!cell.is_value()) continue;
    shape.core.push_back(i);
    shape.tags.resize(i);
    shape.tags.emplace_back(cell.tag);
  }
  shape.starts_empty =
      std::all_of(cells.begin(), cells.begin() + shape.core.front(), std::mem_fn(&std::string_view::empty));
  shape.is_logged = has_logged_time(line) && shape.core.size() > 1;
  return shape;
}

// Where a log gives each channel lines of its own, those of the `wanted` channel are the rows.
Division divide(const std::vector<Line>& lines, char separator, std::string_view wanted) {
  struct Form {
    bool is_wanted = false;
    double weight = 0;
    std::vector<std::size_t> lines;
    std::size_t example = 0;
  };
  std::map<std::string, Form> forms;
  Division division{{separator}, 0, std::vector<bool>(lines.size())};
  Cells cells;
  for (std::size_t n = 0; n < lines.size(); ++n) {
    const std::string_view line = lines[n].text;
    if (uncommented(line) != line) continue;
    split(line, separator, cells);
    std::string pattern;
    double values = 0;
    double digits = 0;
    double weight = 1;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Cell cell = classify(cells[i]);
      if (is_cut_wrongly(cells[i], cell, separator, line)) weight = 0;
      if (values == 0 && (cell.kind == Kind::text || !cell.tag.empty())) {
        weight = std::min(weight, weight_after_a_word);
      }
      if (!cell.is_value()) continue;
      pattern += fmt::format("{} {}\n", i, cell.tag);
      values += 1;
      digits += std::ranges::count_if(cell.body, is_digit);
    }
    if (values * weight == 0) continue;
    division.score += digits * weight;
    Form& form = forms[pattern];
    if (form.lines.empty() || weight == 1) form.example = n;
    form.weight += values * weight;
    form.is_wanted = !wanted.empty() && pattern.find(fmt::format(" {}\n", wanted)) != std::string::npos;
    form.lines.push_back(n);
  }
  if (forms.empty()) return division;
  const Form& commonest =
      std::ranges::max_element(forms, {}, [](const auto& entry) {
        const Form& form = entry.second;
        return std::tuple(form.is_wanted && form.lines.size() > 1, form.weight, form.lines.back());
      })->second;
  division.shape = shape_of(lines[commonest.example].text, separator);
  for (const std::size_t n : commonest.lines) division.typical[n] = true;
  if (separator != spaces && division.shape.width < 2) division.score = 0;
  return division;
}

// Lines such as `12,5` are two whole numbers, or one number with a decimal comma.
bool has_decimal_commas(const std::vector<Line>& lines, const Division& by_commas, Reading& reading) {
  std::size_t count = 0;
  bool has_leading_zero = false;
  bool is_padded = false;
  std::string_view heading;
  for (std::size_t n = 0; n < lines.size(); ++n) {
    const std::string_view line = trim(lines[n].text);
    if (count == 0 && !line.empty() && leading_numeral(line).empty()) heading = line;
    if (!by_commas.typical[n]) continue;
    const std::size_t comma = line.find(',');
    if (comma == std::string::npos || line.find('.') != std::string::npos || !to_number(line, ',')) return false;
    has_leading_zero = has_leading_zero || (line.size() > comma + 2 && line[comma + 1] == '0');
    is_padded = is_padded || (comma > 1 && line[0] == '0');
    ++count;
  }
  if (reading.spec.decimal) return *reading.spec.decimal == ',';
  const Label label = split_heading(heading);
  const bool two_names = label.name.find(',') != std::string::npos ||
                         (heading.find(',') != std::string::npos && time_hint(label) != TimeHint::none);
  if (two_names || is_padded) return false;
  if (has_leading_zero) return true;
  // A tenth of all fractions start with a zero.
  constexpr std::size_t enough_to_show_a_zero = 200;
  const bool is_message = heading.ends_with("...") || heading.ends_with('!');
  const bool one_name = !heading.empty() && !is_message && std::ranges::count(label.name, ' ') < 2;
  if (one_name && label.unit.empty()) {
    reading.warn("the commas are taken for decimal marks; if they separate two columns, add decimal=point");
  } else if (!one_name && count < enough_to_show_a_zero) {
    reading.warn("the commas are taken to separate two columns; if they are decimal marks, add decimal=comma");
  }
  return one_name;
}

Division best_division(const std::vector<Line>& lines, Reading& reading) {
  std::vector<Division> divisions;
  for (const char separator : {'\t', ';', '|', ',', spaces}) {
    divisions.push_back(divide(lines, separator, reading.spec.channel));
  }
  // Spaces also find the numbers in prose, and they lose empty cells, so they must win clearly.
  const double best = std::ranges::max_element(divisions, {}, &Division::score)->score;
  const Division& chosen =
      *std::ranges::find_if(divisions, [=](const Division& each) { return 2 * each.score >= best; });
  const bool may_be_one_column = chosen.shape.separator == ',' && chosen.shape.width == 2 && chosen.score > 0;
  return may_be_one_column && has_decimal_commas(lines, chosen, reading) ? divisions.back() : chosen;
}

class RowFinder {
 public:
  RowFinder(const std::vector<Line>& lines, const Division& division) : division_(division), cells_(lines.size()) {
    for (std::size_t n = 0; n < lines.size(); ++n) {
      split(lines[n].text, division.shape.separator, cells_[n]);
      roles_.push_back(division.shape.role_of(lines[n].text, cells_[n]));
      if (roles_[n] != Role::blank) filled_.push_back(n);
    }
  }

  /// The first typical row, unless it is a lone line of numbers above the names; then the rows just above it.
  std::size_t first_row() const {
    const Shape& shape = division_.shape;
    const auto typical = [&](std::size_t n) { return division_.typical[n] && roles_[n] == Role::row; };
    const auto is_names = [&](std::size_t n) { return roles_[n] != Role::row && shape.could_be_names(cells_[n]); };
    auto row = std::ranges::find_if(filled_, typical);
    if (row == filled_.end()) return std::ranges::find(division_.typical, true) - division_.typical.begin();
    while (true) {
      const auto next = std::find_if(row + 1, filled_.end(), typical);
      const bool is_alone = next != filled_.end() && roles_[row[1]] != Role::row &&
                            (row == filled_.begin() || roles_[row[-1]] != Role::row);
      if (!is_alone || !is_names(next[-1])) break;
      row = next;
    }
    auto top = row;
    while (top != filled_.begin() && roles_[top[-1]] == Role::row) --top;
    // A doubtful line below the names or below a row is a row.
    if (top - filled_.begin() > 1 && roles_[top[-1]] == Role::doubtful && !is_names(top[-1]) &&
        (is_names(top[-2]) || roles_[top[-2]] == Role::row)) {
      for (--top; top != filled_.begin() && roles_[top[-1]] == Role::row;) --top;
    }
    // With no names above it, a short line is a count or the tail of a row that the log missed.
    if (top == filled_.begin() || !is_names(top[-1])) {
      while (top != row && cells_[*top].size() <= shape.core.back()) ++top;
    }
    return *top;
  }

  std::vector<const Cells*> rows_from(std::size_t first) const {
    std::vector<const Cells*> rows;
    for (std::size_t n = first; n < cells_.size(); ++n) {
      if (roles_[n] == Role::row) rows.push_back(&cells_[n]);
    }
    return rows;
  }

  /// A line above the table that might belong to it: a typical row, or any row below the names.
  std::optional<std::size_t> row_before(std::size_t first) const {
    bool below_names = true;
    for (std::size_t n = first; n-- > 0;) {
      const bool has_text =
          std::ranges::any_of(cells_[n], [](auto text) { return classify(text).kind == Kind::text; });
      if (roles_[n] == Role::row && !has_text && (below_names || division_.typical[n])) return n;
      below_names = below_names && !division_.shape.could_be_names(cells_[n]);
    }
    return std::nullopt;
  }

 private:
  const Division& division_;
  std::vector<Cells> cells_;
  std::vector<Role> roles_;
  std::vector<std::size_t> filled_;  ///< the lines that are not blank
};

bool has_settings_beside(const Shape& shape, const std::vector<const Cells*>& rows) {
  const std::size_t first = shape.core.front();
  const auto is_setting = [](const Cells* row) {
    return classify(row->front()).kind == Kind::text && !cell_at(*row, 1).empty();
  };
  return first >= 3 && shape.starts_empty && !rows.empty() && is_setting(rows.front()) &&
         std::ranges::none_of(rows,
                              [&](const Cells* row) { return classify(cell_at(*row, first - 1)).is_value(); });
}

// The majority decides, so that a stray number which a spreadsheet turned into a date does not change its column's
// type.
void survey_columns(Layout& layout, const std::vector<const Cells*>& rows) {
  struct Votes {
    int points_over_commas = 0;
    int stamps_over_numbers = 0;
  };
  std::vector<Votes> columns(layout.shape.width);
  bool has_commas = false;
  for (const Cells* row : rows) {
    columns.resize(std::max(columns.size(), row->size()));
    for (std::size_t i = layout.origin; i < row->size(); ++i) {
      const Cell cell = classify((*row)[i]);
      if (cell.kind == Kind::stamp) ++columns[i].stamps_over_numbers;
      if (cell.kind != Kind::number) continue;
      --columns[i].stamps_over_numbers;
      has_commas = has_commas || cell.body.find(',') != std::string::npos;
      if (const char mark = evident_mark(cell.body)) columns[i].points_over_commas += mark == '.' ? 1 : -1;
    }
  }
  const auto majority = [](int lead) { return lead > 0 ? '.' : lead < 0 ? ',' : '\0'; };
  int total = 0;
  for (const Votes& votes : columns) {
    layout.marks.push_back(majority(votes.points_over_commas));
    layout.has_stamps.push_back(votes.stamps_over_numbers > 0);
    total += votes.points_over_commas;
  }
  // Semicolons as separators suggest that the comma is the decimal mark.
  layout.mark = total == 0 && has_commas && layout.shape.separator == ';' ? ',' : majority(total);
}

}  // namespace

Role Shape::role_of(std::string_view line, const Cells& cells) const {
  const std::size_t first = core.front();
  const auto fits = [&](std::size_t column) {
    const Cell cell = classify(cell_at(cells, column));
    return cell.is_value() && cell.tag == (column < tags.size() ? tags[column] : "");
  };
  const auto has_text = [&](std::size_t column) { return classify(cell_at(cells, column)).kind == Kind::text; };
  const std::string_view lead = cell_at(cells, first);
  if (uncommented(line).size() != line.size()) return Role::prose;

  // Most rows are settled here, without reading their first number twice.
  const auto in_numeral = [](char c) { return is_digit(c) || c == '.' || c == ',' || c == '-'; };
  const bool is_plain =
      !lead.empty() && is_digit(lead.back()) && tags[first].empty() && std::ranges::all_of(lead, in_numeral);
  if (is_plain || fits(first)) {
    if (is_logged && std::none_of(core.begin() + 1, core.end(), fits)) return Role::prose;
    if (first == 1 && starts_empty && has_text(0)) return Role::doubtful;
    return separator == spaces && cells.size() != width && std::ranges::any_of(core, has_text) ? Role::prose
                                                                                               : Role::row;
  }
  if (std::ranges::all_of(cells, &std::string_view::empty)) return Role::blank;
  const Cell cell = classify(lead);
  if (cell.kind == Kind::empty && std::ranges::none_of(core, has_text) && (first == 0 || !has_text(0))) {
    const bool is_ruler = line.find("----") != std::string::npos;
    return is_ruler ? Role::prose : Role::row;
  }
  return cells.size() > core.back() && std::ranges::any_of(core, fits) ? Role::doubtful : Role::prose;
}

bool Shape::could_be_names(const Cells& cells) const {
  if (cells.size() <= core.back() || cells.front().ends_with('=')) return false;
  const std::string_view lead = cells[core.front()];
  // This is how sensim's own tables begin, and their channels may have any names.
  if (lead == "t [s]") return true;
  // Under `Time` or `x-axis`, channels may be named by numbers.
  const bool may_be_numbered = time_hint(split_heading(lead)) != TimeHint::none;
  std::size_t words = 0;
  for (const std::size_t column : core) {
    if (is_logged && column == 0) continue;
    const Cell cell = classify(cells[column]);
    const bool is_sample = cell.kind == Kind::number && cell.unit.empty() &&
                           !(may_be_numbered && std::ranges::all_of(cell.body, is_digit));
    if (!cell.tag.empty() && column != core.front()) continue;
    if (cell.kind == Kind::stamp || is_sample || !cell.tag.empty()) return false;
    words += cell.kind != Kind::empty ? 1 : 0;
  }
  return 2 * words >= core.size();
}

Layout find_layout(const std::vector<Line>& lines, char separator, Reading& reading) {
  if (lines.empty()) reading.refuse("the file is empty");
  const Division division =
      separator != 0 ? divide(lines, separator, reading.spec.channel) : best_division(lines, reading);
  if (division.shape.core.empty()) {
    reading.refuse(
        fmt::format("there is no row of numbers in {}",
                    lines.size() == 1 ? "its one line"
                                      : fmt::format("lines {} to {}", lines.front().number, lines.back().number)),
        "A recording has one row for each time, its cells separated by commas, semicolons, tabs or spaces.");
  }
  reading.limit_columns(division.shape.width);
  const RowFinder finder(lines, division);
  Layout layout{division.shape, finder.first_row()};
  if (const std::optional<std::size_t> stray = finder.row_before(layout.first_row)) {
    reading.warn(fmt::format("line {} holds numbers but stands apart from the table, and is left out",
                             lines[*stray].number));
  }
  const std::vector<const Cells*> rows = finder.rows_from(layout.first_row);
  if (has_settings_beside(layout.shape, rows)) layout.origin = layout.shape.core.front();
  survey_columns(layout, rows);
  if (reading.spec.decimal) layout.mark = *reading.spec.decimal;
  return layout;
}

}  // namespace sensim::formats
