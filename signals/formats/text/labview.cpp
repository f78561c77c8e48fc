// A file header, then segments, each with lines of `TAG VALUE...`, a line of names, and rows.
#include "signals/formats/text/labview.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include "signals/formats/text/column_reader.hpp"
#include "signals/formats/text/labview_time.hpp"

namespace sensim::formats {
namespace {

constexpr std::string_view first_words = "LabVIEW Measurement";
constexpr std::string_view file_tags = "Decimal_Separator X_Columns";
constexpr std::string_view segment_tags =
    "Channels Samples Date Time X0 Delta_X X_Dimension X_Unit_Label Y_Unit_Label";

// The separator is the character that follows the `Separator` tag.
char separator_of(const std::vector<Line>& opening) {
  constexpr std::string_view tag = "Separator";
  const auto found = std::ranges::find_if(
      opening, [&](const Line& line) { return line.text.starts_with(tag) && line.text.size() > tag.size(); });
  return found != opening.end() ? found->text[tag.size()] : '\t';
}

// A separator or a line break in a text is a backslash and two hexadecimal digits.
std::string unescaped(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char code = 0;
    const char* digits = text.data() + i + 1;
    const bool is_escape =
        text[i] == '\\' && i + 2 < text.size() && std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    plain += is_escape ? static_cast<char>(code) : text[i];
    i += is_escape ? 2 : 0;
  }
  return printable(plain);
}

// The tags that hold at a line. A value stands in the column of its channel.
class Tags {
 public:
  explicit Tags(const Reading& reading) : reading_(reading) {}

  void add(const Cells& cells) {
    if (cells[0] == "Channels") {
      std::erase_if(rows_, [](const auto& row) { return is_among(row.first, segment_tags); });
    }
    if (is_among(cells[0], file_tags) || is_among(cells[0], segment_tags)) {
      rows_[std::string(cells[0])].assign(cells.begin(), cells.end());
    }
  }

  std::string text(std::string_view tag, std::size_t column = 1) const {
    const auto row = rows_.find(tag);
    return row != rows_.end() && column < row->second.size() ? unescaped(row->second[column]) : "";
  }

  /// Before version 2, the headers and the rows may have different decimal marks.
  double number(std::string_view tag, std::size_t column, double if_absent) const {
    const std::string cell = text(tag, column);
    if (cell.empty()) return if_absent;
    const std::optional<double> value = to_number(cell, cell.find(',') != std::string::npos ? ',' : '.');
    if (!value) reading_.refuse(fmt::format("the header has '{}' for {}", cell, tag));
    return *value;
  }

  LabviewTiming timing(std::size_t column) const {
    const double samples = number("Samples", column, 0);
    if (samples > most_samples) reading_.refuse_samples();
    LabviewTiming timing{static_cast<std::size_t>(std::max(samples, 0.0)), number("X0", column, 0),
                         number("Delta_X", column, NAN)};
    const std::optional<Stamp> stamp = parse_stamp(text("Date", column) + " " + text("Time", column));
    if (stamp && stamp->date && stamp->date->day_first) {
      timing.stamp = 86400.0L * *stamp->date->day_first + stamp->seconds;
    }
    return timing;
  }

 private:
  const Reading& reading_;
  std::map<std::string, std::vector<std::string>, std::less<>> rows_;
};

class LabviewReader {
 public:
  LabviewReader(Lines& lines, Reading& reading) : reading_(reading), tags_(reading) {
    layout_.shape.separator = separator_of(lines.look_ahead());
    while (const std::optional<Line> line = lines.next()) {
      split(line->text, layout_.shape.separator, cells_);
      if (std::ranges::all_of(cells_, &std::string_view::empty)) continue;
      if (in_special_block_ || cells_[0] == "***Start_Special***") {
        in_special_block_ = cells_[0] != "***End_Special***";
      } else if (cells_[0] == labview_x_name) {
        begin_segment(line->number);
      } else if (in_header_ || classify(cells_[0]).kind == Kind::text) {
        add_words(*line);
      } else {
        add_row(*line);
        lines.note_row();
      }
    }
    if (in_header_ || in_special_block_) {
      reading.refuse("the file ends within a header or a special block", "Copy it again, or remove that end.");
    }
    end_segment();
    if (!reading.spec.block) skipped_.merge(pending_);
  }

  void add_channels(const std::string& encoding) {
    const RecordingSpec& spec = reading_.spec;
    if (spec.block > blocks_) {
      reading_.refuse(fmt::format("there is no block {}", *spec.block),
                      fmt::format("The file has {}.", count_of(blocks_, "segment")));
    }
    if (segments_.empty()) reading_.refuse("the file holds no samples");
    reading_.decide(
        fmt::format("LabVIEW measurement file in {}, with {}.", encoding, count_of(blocks_, "segment")));
    const std::size_t chosen =
        spec.channel.empty() ? table_.columns.size() : reading_.find(spec.channel, table_.labels());
    for (ColumnReader& column : columns_) column.finish(rows_, column.index() == chosen, reading_);
    if (skipped_.count > 0) reading_.warn(skipped_.describe() + ": not data, and left out");
    if (short_row_ > 0) {
      reading_.warn(fmt::format("line {} is cut short, and so may its last number be", short_row_));
    }

    const auto is_time = [](const TableColumn& column) {
      return column.is_numeric() && time_hint(column.label) == TimeHint::strong;
    };
    if (!spec.time.empty() || spec.rate || std::ranges::any_of(table_.columns, is_time)) {
      return formats::add_channels(std::move(table_), reading_);
    }
    if (!dimension_.empty() && time_hint({dimension_}) != TimeHint::strong) {
      reading_.refuse(fmt::format("the X axis is {}, not time", dimension_),
                      "To read it all the same, add time=COLUMN or rate=HZ.");
    }
    add_labview_channels(std::move(table_), segments_, reading_);
  }

 private:
  // Words are a header if `Channels` follows before the next row.
  void add_words(const Line& line) {
    if (cells_[0] == "Channels" || line.text.starts_with(first_words)) {
      end_segment();
      in_header_ = true;
    }
    if (line.text.starts_with("Decimal_Separator,,")) {
      reading_.refuse("commas are both separators and decimal marks",
                      "Save the file with tabs between the columns.");
    }
    if (in_header_) {
      tags_.add(cells_);
    } else {
      pending_.add(line.number, line.text);
    }
  }

  std::vector<Label> labels() {
    while (cells_.back().empty()) cells_.pop_back();
    reading_.limit_columns(cells_.size());
    std::vector<Label> all;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      Label& label = all.emplace_back(split_heading(unescaped(cells_[i])));
      const bool is_x = cells_[i] == labview_x_name;
      const std::string unit = is_x ? tags_.text("X_Unit_Label", i + 1) : tags_.text("Y_Unit_Label", i);
      if (label.unit.empty()) label.unit = is_x && unit.empty() ? "s" : unit;
    }
    return all;
  }

  void begin_segment(std::size_t line) {
    end_segment();
    in_header_ = false;
    pending_ = {};
    is_wanted_ = reading_.spec.block.value_or(blocks_ + 1) == blocks_ + 1;
    ++blocks_;
    if (!is_wanted_) return;
    const std::vector<Label> own = labels();
    const auto same = [](const Label& a, const Label& b) { return a.name == b.name && a.unit == b.unit; };
    if (table_.columns.empty()) {
      open_columns(own);
    } else if (!std::ranges::equal(own, table_.labels(), same)) {
      reading_.refuse(fmt::format("the segment at line {} has other channels or units than the first", line),
                      fmt::format("Choose one, as with block={}.", blocks_));
    }
    LabviewSegment& segment = segments_.emplace_back(LabviewSegment{line, rows_});
    segment.timings.resize(own.size());
    for (std::size_t i = 1; i < width_; ++i) {
      segment.timings[i] = tags_.timing(i);
      if (segment.timings[i].samples > segment.timings[segment.lead].samples) segment.lead = i;
    }
    lacks_x_ = tags_.text("X_Columns") == "No";
  }

  void open_columns(const std::vector<Label>& labels) {
    for (const Label& label : labels) table_.columns.push_back({label});
    const auto named =
        static_cast<double>(std::ssize(labels) - std::ranges::count(labels, labview_x_name, &Label::name));
    const double plain_count = named - (labels.back().name == "Comment" ? 1 : 0);
    const double promised = tags_.number("Channels", 1, plain_count);
    // One more column holds the comments, under whatever name.
    if (promised < 1 || (promised != plain_count && promised + 1 != named)) {
      reading_.refuse(fmt::format("the header promises {} channels, but names {}", promised, plain_count));
    }
    width_ = labels.size() - (promised < named ? 1 : 0);
    dimension_ = tags_.text("X_Dimension");
    const std::string mark = tags_.text("Decimal_Separator");
    layout_.mark = mark == "." || mark == "," ? mark[0] : '\0';
    const std::vector<bool> needed = columns_needed(table_, reading_);
    for (std::size_t i = 0; i < width_; ++i) {
      if (!needed[i]) continue;
      columns_.emplace_back(table_, i, layout_, reading_.spec);
      warn_of_other_unit(i);
    }
  }

  // A signal keeps the label of its source when it is scaled and renamed.
  void warn_of_other_unit(std::size_t column) {
    TableColumn& own = table_.columns[column];
    const std::string stated = tags_.text("Y_Unit_Label", column);
    const auto spelling = [](const std::string& unit) { return known_unit(unit).value_or(Unit{unit}).text; };
    if (column == 0 || stated.empty() || spelling(stated) == spelling(own.label.unit)) return;
    own.warnings.push_back(fmt::format("{} is read in {} as its name says, though its Y_Unit_Label is {}",
                                       describe_column(table_, column), own.label.unit, stated));
  }

  void add_row(const Line& line) {
    reading_.admit(is_wanted_ ? columns_.size() : 1);
    if (!is_wanted_) return;
    if (pending_.count > 0) skipped_.merge(std::exchange(pending_, {}));
    if (lacks_x_ && !cells_[0].empty()) {
      reading_.refuse(fmt::format("X_Columns is No, but line {} has a number in its first column", line.number),
                      "Correct the header, or restore the separator at the start of each row.");
    }
    for (ColumnReader& column : columns_) column.add(cell_at(cells_, column.index()), rows_, line.number);
    if (width_ < table_.columns.size() && !cell_at(cells_, width_).empty()) table_.columns[width_].has_text = true;
    const std::size_t filled = std::min(cells_.size(), width_);
    short_row_ = filled < filled_ ? line.number : 0;
    filled_ = filled;
    ++rows_;
    ++segments_.back().rows;
  }

  void end_segment() {
    if (!std::exchange(is_wanted_, false)) return;
    const LabviewSegment& segment = segments_.back();
    const std::size_t promised = segment.timings[segment.lead].samples;
    if (segment.rows < promised) {
      reading_.refuse(fmt::format("the header above line {} promises {} samples, but there are {}", segment.line,
                                  promised, segment.rows),
                      "Copy the file again, or correct its line of Samples.");
    }
    if (promised > 0 && segment.rows % promised != 0) {
      reading_.warn(
          fmt::format("the {} rows below line {} are no whole number of packets of {}, so some may be lost",
                      segment.rows, segment.line, promised));
    }
    if (segment.rows == 0) segments_.pop_back();
  }

  Reading& reading_;
  Tags tags_;
  Layout layout_;
  Table table_;
  std::size_t width_ = 0;  ///< the columns besides that of comments
  std::string dimension_;  ///< of X
  std::vector<ColumnReader> columns_;
  std::vector<LabviewSegment> segments_;  ///< those that are read
  std::size_t blocks_ = 0;                ///< all segments
  std::size_t rows_ = 0;
  Cells cells_;
  bool in_header_ = true;
  bool in_special_block_ = false;
  bool is_wanted_ = false;  ///< rows belong to the last of `segments_`
  bool lacks_x_ = false;
  std::size_t filled_ = 0;     ///< the cells of the last row
  std::size_t short_row_ = 0;  ///< its line, if it has fewer than the one above it
  Tally pending_;
  Tally skipped_;
};

}  // namespace

bool is_labview(const std::vector<Line>& opening) {
  const std::string names_start = std::string(labview_x_name) + separator_of(opening);
  const auto has_names = [&](const Line& line) { return line.text.starts_with(names_start); };
  return !opening.empty() && opening.front().text.starts_with(first_words) &&
         std::ranges::any_of(opening, has_names);
}

void read_labview(Lines& lines, Reading& reading) {
  LabviewReader reader(lines, reading);
  reader.add_channels(lines.encoding());
}

}  // namespace sensim::formats
