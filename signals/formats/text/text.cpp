// The rows of a text table, read once from top to bottom.
#include "signals/formats/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "signals/formats/text/column_reader.hpp"
#include "signals/formats/text/header.hpp"
#include "signals/formats/text/labview.hpp"

namespace sensim::formats {
namespace {

// Tells where one run of an instrument ends and the next begins: after other lines, the first column starts
// again or new names appear.
class Blocks {
 public:
  Blocks(const std::vector<Line>& lines, const Layout& layout)
      : shape_(layout.shape), starts_{lines.front().number} {
    for (std::size_t n = 0; n < layout.first_row; ++n) header_.emplace(trim(lines[n].text));
  }

  void interrupt(const Line& line, const Cells& cells) {
    if (interruption_ == 0) interruption_ = line.number;
    if (trim(line.text).empty()) return;
    const bool is_new = !header_.contains(std::string(trim(line.text)));
    new_names_ = is_new && shape_.core.size() > 1 && cells.size() <= shape_.width && shape_.separator != spaces &&
                 shape_.could_be_names(cells);
    names_time_ = new_names_ && time_hint(split_heading(cells[shape_.core.front()])) == TimeHint::strong;
  }

  /// `lead` is the number in the first column, or NaN.
  void add_row(double lead) {
    // Words between rows that go on rising are more likely a message than names.
    const bool goes_on = rising_ && lead > last_ && !names_time_;
    const bool restarts = rising_ && last_ > first_ && lead <= first_;
    if (interruption_ != 0 && (restarts || (new_names_ && !goes_on))) {
      starts_.push_back(interruption_);
      first_ = last_ = NAN;
      rising_ = true;
    }
    interruption_ = 0;
    new_names_ = false;
    if (std::isnan(lead)) return;
    if (std::isnan(first_)) first_ = lead;
    rising_ = rising_ && !(lead < last_);
    last_ = lead;
  }

  const std::vector<std::size_t>& starts() const { return starts_; }

 private:
  const Shape& shape_;
  std::set<std::string> header_;
  std::vector<std::size_t> starts_;  ///< the first line of each block, its header included
  std::size_t interruption_ = 0;
  bool new_names_ = false;
  bool names_time_ = false;
  bool rising_ = true;
  double first_ = NAN;
  double last_ = NAN;
};

class TableReader {
 public:
  TableReader(const std::vector<Line>& opening, char separator, Reading& reading)
      : reading_(reading),
        layout_(find_layout(opening, separator, reading)),
        first_line_(opening[layout_.first_row].number),
        table_(read_header(opening, layout_, reading)),
        blocks_(opening, layout_) {}

  /// With `only_blocks`, reads no more than it takes to tell them.
  void read(Lines& lines, bool only_blocks) {
    const Shape& shape = layout_.shape;
    open_columns(only_blocks);
    while (const std::optional<Line> line = lines.next()) {
      if (line->number < first_line_) continue;
      split(line->text, shape.separator, cells_);
      const Role role = line->number == first_line_ ? Role::row : shape.role_of(line->text, cells_);
      if (role == Role::row) {
        if (!pending_.empty()) settle_pending();
        add_row(*line, cells_);
        lines.note_row();
      } else {
        set_aside(*line, role);
      }
    }
  }

  const std::vector<std::size_t>& block_starts() const { return blocks_.starts(); }
  char separator() const { return layout_.shape.separator; }

  Table finish() {
    const RecordingSpec& spec = reading_.spec;
    const std::size_t chosen =
        spec.channel.empty() ? table_.columns.size() : reading_.find(spec.channel, table_.labels());
    for (ColumnReader& column : columns_) column.finish(rows_, column.index() == chosen, reading_);
    if (rows_ == 1 && layout_.shape.core.size() > 20) {
      reading_.refuse("the numbers run along one row", "Save them as a column, with one row for each time.");
    }
    if (skipped_.count > 0) {
      reading_.warn(fmt::format("{} between the rows: not data, and left out", skipped_.describe()));
    }
    if (misshapen_.count > 0) {
      reading_.warn(fmt::format("{}: too {} cells to tell their columns, so the values count as missing",
                                misshapen_.describe(), separator() == spaces ? "many or too few" : "many"));
    }
    if (last_is_short_ && short_.count == 1 && separator() != spaces) {
      reading_.warn(fmt::format("{} is cut short, and so may its last number be", short_.describe()));
    }
    if (remarks_.count > 0) {
      reading_.decide(fmt::format("Left out as text after the last column: {}.", remarks_.describe()));
    }
    if (pending_.prose.count > 0) reading_.decide(fmt::format("The footer is {}.", pending_.prose.describe()));
    // Some programs leave a blank line after every row.
    if (blank_.count > 0 && blank_.count + 1 < rows_) {
      table_.warnings.push_back(
          fmt::format("blank {}: not counted as samples; write nan for a missing one", blank_.describe()));
    }
    return std::move(table_);
  }

 private:
  // The lines since the last row, which are a footer unless another row follows.
  struct Pending {
    Tally prose;
    Tally blank;
    std::string doubtful;  ///< the text of the only line, if it is doubtful

    bool empty() const { return prose.count + blank.count == 0; }
  };

  void open_columns(bool only_blocks) {
    const std::vector<bool> needed = only_blocks ? std::vector<bool>() : columns_needed(table_, reading_);
    for (std::size_t i = layout_.origin; i < needed.size(); ++i) {
      const bool may_be_time = i < layout_.has_stamps.size() && layout_.has_stamps[i];
      if ((needed[i] || may_be_time) && !table_.columns[i].is_apart) {
        columns_.emplace_back(table_, i, layout_, reading_.spec);
      }
    }
  }

  void set_aside(const Line& line, Role role) {
    blocks_.interrupt(line, cells_);
    if (role == Role::blank) return pending_.blank.add(line.number, "");
    pending_.doubtful = role == Role::doubtful && pending_.prose.count == 0 && !layout_.shape.could_be_names(cells_)
                            ? line.text
                            : "";
    pending_.prose.add(line.number, line.text);
  }

  void settle_pending() {
    blank_.merge(pending_.blank);
    if (pending_.doubtful.empty()) {
      skipped_.merge(pending_.prose);
    } else {
      Cells cells;
      split(pending_.doubtful, separator(), cells);
      add_row({pending_.prose.line, pending_.doubtful}, cells);
    }
    pending_ = {};
  }

  bool is_misshapen(const Line& line, const Cells& cells) {
    if (separator() == spaces && cells.size() <= layout_.shape.core.back()) return true;
    for (std::size_t i = table_.columns.size(); i < cells.size(); ++i) {
      const Cell cell = classify(cells[i]);
      if (cell.kind == Kind::empty) continue;
      if (cell.is_value() && cell.tag.empty()) return true;
      remarks_.add(line.number, cells[i]);
      break;
    }
    return false;
  }

  void add_row(const Line& line, const Cells& cells) {
    last_is_short_ = cells.size() <= layout_.shape.core.back();
    if (last_is_short_) short_.add(line.number, line.text);
    if (is_misshapen(line, cells)) {
      misshapen_.add(line.number, line.text);
    } else {
      for (ColumnReader& column : columns_) column.add(cell_at(cells, column.index()), rows_, line.number);
      blocks_.add_row(lead_of(cells));
    }
    ++rows_;
    reading_.admit(std::max<std::size_t>(columns_.size(), 1));
  }

  double lead_of(const Cells& cells) const {
    const std::vector<double>& read = table_.columns[table_.first].values;
    if (layout_.has_stamps[table_.first]) return NAN;
    if (read.size() > rows_) return read.back();
    double lead = 0;
    return read_plain_number(cell_at(cells, table_.first), layout_.mark, lead) ? lead : NAN;
  }

  Reading& reading_;
  Layout layout_;
  std::size_t first_line_;
  Table table_;
  Blocks blocks_;
  std::vector<ColumnReader> columns_;
  Cells cells_;
  std::size_t rows_ = 0;
  Pending pending_;
  Tally skipped_;
  Tally blank_;
  Tally misshapen_;
  Tally remarks_;
  Tally short_;
  bool last_is_short_ = false;
};

void keep_block(Lines& lines, char separator, Reading& reading) {
  Lines scouted = lines.again();
  Reading unreported{reading.spec, reading.context};
  TableReader scout(scouted.look_ahead(), separator, unreported);
  scout.read(scouted, true);
  const std::vector<std::size_t>& starts = scout.block_starts();
  const std::size_t block = *reading.spec.block;
  if (block > starts.size()) {
    reading.refuse(fmt::format("there is no block {}", block),
                   fmt::format("The file has {}.", count_of(starts.size(), "block")));
  }
  lines.keep(starts[block - 1], block < starts.size() ? starts[block] : std::numeric_limits<std::size_t>::max());
  reading.decide(fmt::format("Block {} of {} starts at line {}.", block, starts.size(), starts[block - 1]));
}

std::string describe_text(const std::string& encoding, char separator) {
  const char* cells = separator == '\t'  ? "tabs"
                      : separator == ';' ? "semicolons"
                      : separator == ',' ? "commas"
                      : separator == '|' ? "bars"
                                         : "spaces";
  return fmt::format("Text in {}, separated by {}.", encoding, cells);
}

}  // namespace

void read_lines(Lines& lines, char separator, Reading& reading) {
  const std::size_t first_decision = reading.recording.decisions.size();
  if (reading.spec.block) keep_block(lines, separator, reading);
  TableReader reader(lines.look_ahead(), separator, reading);
  reader.read(lines, false);
  if (const std::vector<std::size_t>& starts = reader.block_starts(); starts.size() > 1 && !reading.spec.block) {
    reading.refuse(
        fmt::format("the file holds {} tables: after line {} the first column starts again or the names change",
                    starts.size(), starts[1] - 1),
        fmt::format("Choose one, from block=1 to block={}.", starts.size()));
  }
  if (const std::string encoding = lines.encoding(); !encoding.empty()) {
    std::vector<std::string>& decisions = reading.recording.decisions;
    decisions.insert(decisions.begin() + first_decision, describe_text(encoding, reader.separator()));
  }
  add_channels(reader.finish(), reading);
}

void read_text(Reading& reading) {
  Lines lines(reading.spec, reading.context);
  if (is_labview(lines.look_ahead())) {
    read_labview(lines, reading);
  } else {
    read_lines(lines, 0, reading);
  }
}

}  // namespace sensim::formats
