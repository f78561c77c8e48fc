#include "signals/formats/text/lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "signals/formats/binary_file.hpp"
#include "signals/formats/labels.hpp"
#include "signals/formats/stamps.hpp"

namespace sensim::formats {
namespace {

constexpr std::size_t longest_line = 1U << 20U;
constexpr std::size_t most_idle_lines = 2'000'000;
constexpr std::size_t most_idle_bytes = 64U << 20U;

// The quote that closes the cell which `open` opens, where a doubled one is a character.
std::size_t closing_quote(std::string_view text, std::size_t open) {
  std::size_t at = text.find('"', open + 1);
  while (at != std::string::npos && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

// A stray quote must not swallow the rows after it, so the cell has to close soon, and at its end.
std::size_t end_of_line(std::string_view text) {
  constexpr std::string_view borders = ",;\t\n";
  constexpr std::size_t most_breaks = 4;
  std::size_t end = std::min(text.find('\n'), text.size());
  for (std::size_t open = text.substr(0, end).find('"'); open != std::string::npos;) {
    const std::size_t close = closing_quote(text.substr(0, end + 1000), open);
    if (close == std::string::npos) break;
    if (close > end) {
      const bool is_cell = (open == 0 || borders.find(text[open - 1]) != std::string::npos) &&
                           borders.find(text[close - 1]) == std::string::npos &&
                           (close + 1 == text.size() || borders.find(text[close + 1]) != std::string::npos);
      const std::size_t breaks = std::ranges::count(text.substr(0, close), '\n');
      if (!is_cell || breaks > most_breaks) break;
      end = std::min(text.find('\n', close), text.size());
    }
    open = text.substr(0, end).find('"', close + 1);
  }
  return end;
}

std::string_view take_logged_time(std::string_view& line) {
  const bool bracketed = line.starts_with('[');
  if (!bracketed && (line.size() < 12 || line[2] != ':')) return {};
  const std::string_view joint = bracketed ? "]" : " ->";
  const std::size_t end = line.find(joint);
  if (end == std::string::npos) return {};
  const std::string_view time = line.substr(0, end).substr(bracketed ? 1 : 0);
  if (!parse_stamp(time)) return {};
  line = trim(line.substr(end + joint.size()));
  return time;
}

bool is_space(char c) { return c == ' ' || c == '\t'; }

bool belongs_with(std::string_view before, std::string_view word) {
  if (word == "=" || word == ":") return true;
  if (before.ends_with('=') || (before.ends_with(':') && word.find_first_of("+-.0123456789") == 0)) return true;
  if (is_digit(word.front()) || word.front() == '-' || word.front() == '+' || before.empty()) return false;
  const bool after_number =
      is_digit(before.back()) && (is_digit(before.front()) || before.find_first_of("+-.:=") != std::string::npos);
  if (!after_number) return unbracketed(word) != word && unbracketed(before) == before;
  // A lone capital is more often a flag than a unit.
  return word == "AM" || word == "PM" || (word.size() > 1 ? known_unit(word).has_value() : is_among(word, "s V %"));
}

void split_at_spaces(std::string_view line, Cells& cells) {
  bool joinable = false;
  for (std::size_t begin = 0; begin < line.size(); ++begin) {
    if (is_space(line[begin])) continue;
    const std::size_t close = line[begin] == '"' ? closing_quote(line, begin) : std::string::npos;
    if (close != std::string::npos) {
      cells.push_back(trim(line.substr(begin + 1, close - begin - 1)));
      joinable = false;
      begin = close;
      continue;
    }
    std::size_t end = begin;
    while (end < line.size() && !is_space(line[end])) ++end;
    const std::string_view word = trim(line.substr(begin, end - begin));
    begin = end;
    if (word.empty()) continue;
    if (joinable && belongs_with(cells.back(), word)) {
      cells.back() = {cells.back().begin(), word.end()};
    } else {
      cells.push_back(word);
    }
    joinable = true;
  }
}

void split_at(std::string_view line, char separator, Cells& cells) {
  for (std::size_t begin = 0; begin <= line.size();) {
    while (begin < line.size() && line[begin] == ' ') ++begin;
    const std::size_t close =
        begin < line.size() && line[begin] == '"' ? closing_quote(line, begin) : std::string::npos;
    const std::size_t end = std::min(line.find(separator, close != std::string::npos ? close : begin), line.size());
    const bool quoted = close != std::string::npos && trim(line.substr(close + 1, end - close - 1)).empty();
    const std::string_view cell =
        trim(quoted ? line.substr(begin + 1, close - begin - 1) : line.substr(begin, end - begin));
    const bool in_apostrophes = !quoted && cell.size() > 1 && cell.front() == '\'' && cell.back() == '\'';
    cells.push_back(in_apostrophes ? cell.substr(1, cell.size() - 2) : cell);
    begin = end + 1;
  }
}

}  // namespace

Lines::Lines(const RecordingSpec& spec, Context& context)
    : spec_(spec), context_(context), reader_(std::in_place, spec.file, spec.where, context), all_read_(false) {}

Lines Lines::again() const {
  refuse_stream(spec_.file, spec_.where);
  return reader_ ? Lines(spec_, context_) : Lines(spec_, context_, text_);
}

std::string Lines::encoding() const {
  if (!reader_) return {};
  if (reader_->encoding().empty()) return "ASCII";
  return reader_->encoding() + (reader_->encoding_is_guessed() ? " (a guess)" : "");
}

void Lines::fill(std::size_t size) {
  context_.interruption.check();
  window_.erase(0, window_.size() - rest_.size());
  while (!all_read_ && window_.size() < size) all_read_ = !reader_->read_more(window_);
  rest_ = window_;
}

Line Lines::take() {
  const Line line{number_, rest_.substr(0, end_of_line(rest_))};
  if (line.text.size() >= longest_line) {
    refuse(file_location(spec_.file), fmt::format("line {} is longer than the limit of 1 MiB", number_),
           "A recording has one row for each time.");
  }
  rest_.remove_prefix(std::min(line.text.size() + 1, rest_.size()));
  number_ += 1 + (line.text.find('\n') == std::string::npos ? 0 : std::ranges::count(line.text, '\n'));
  return line;
}

std::optional<Line> Lines::next() {
  if (!all_read_ && rest_.size() < longest_line) fill(3 * longest_line);
  if (rest_.empty() || number_ >= end_) return std::nullopt;
  if (++idle_lines_ > most_idle_lines || idle_bytes_ > most_idle_bytes) {
    refuse(file_location(spec_.file),
           fmt::format("at line {} the text without a row of numbers is past the limit of {} lines or {} MiB",
                       number_, most_idle_lines, most_idle_bytes >> 20U));
  }
  const Line line = take();
  idle_bytes_ += line.text.size();
  return line;
}

std::vector<Line> Lines::look_ahead() {
  constexpr std::size_t enough_rows = 1000;
  constexpr std::size_t most_lines = 20000;
  if (!all_read_) fill(3 * longest_line);
  const std::string_view start = rest_;
  const std::size_t start_number = number_;
  std::vector<Line> lines;
  for (std::size_t rows = 0; rows < enough_rows && lines.size() < most_lines;) {
    if (rest_.empty() || number_ >= end_ || start.size() - rest_.size() > longest_line) break;
    lines.push_back(take());
    const std::size_t first = lines.back().text.find_first_not_of(" \t,;\"+-.[");
    if (first != std::string::npos && is_digit(lines.back().text[first])) ++rows;
  }
  rest_ = start;
  number_ = start_number;
  return lines;
}

void Lines::keep(std::size_t first, std::size_t end) {
  while (number_ < first && next()) note_row();
  end_ = end;
}

void split(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  if (const std::string_view time = take_logged_time(line); !time.empty()) cells.push_back(time);
  if (separator != ';' && line.ends_with(';')) line.remove_suffix(1);
  if (separator == spaces) {
    split_at_spaces(line, cells);
  } else {
    split_at(line, separator, cells);
  }
}

bool has_logged_time(std::string_view line) { return !take_logged_time(line).empty(); }

std::string_view uncommented(std::string_view line) {
  const std::size_t first = std::min(line.find_first_not_of(' '), line.size());
  const std::string_view text = line.substr(first);
  if (!text.starts_with('#') && !text.starts_with('%') && !text.starts_with("//")) return line;
  // `#,t,p` heads a column of row numbers, and `#N/A` is a spreadsheet's cell.
  const std::string_view cell = text.substr(0, text.find_first_of(",;\t"));
  if (cell == "#" || cell == "#N/A" || (cell.ends_with('!') && cell.find(' ') == std::string::npos)) return line;
  return text.substr(std::min(text.find_first_not_of("#%/ "), text.size()));
}

}  // namespace sensim::formats
