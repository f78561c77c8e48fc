// Excel workbooks (ECMA-376). A worksheet becomes tab-separated text, a line for each row, and is read as such.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <map>
#include <utility>

#include "signals/formats/text/text.hpp"
#include "signals/formats/zipped_xml.hpp"

namespace sensim::formats {
namespace {

constexpr std::size_t most_sheets = 10'000;

template <class Number>
Number number_in(std::string_view text) {
  Number value{};
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

// What the format of a cell makes of its number.
enum class Display { plain, percent, date, clock };

Display display_of_code(std::string_view code) {
  std::string symbols;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const bool is_elapsed = code[i] == '[' && code.find_first_not_of("hms", i + 1) == code.find(']', i);
    if (code[i] == '"' || (code[i] == '[' && !is_elapsed)) {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      symbols += code[i];
    }
  }
  if (symbols.find_first_of("hsHS") != std::string::npos) return Display::clock;
  if (symbols.find_first_of("ydYD") != std::string::npos) return Display::date;
  return symbols.find('%') != std::string::npos ? Display::percent : Display::plain;
}

// Interprets the built-in number formats of the standard, including the East Asian ones.
Display display_of_number(int format) {
  const auto within = [=](int first, int last) { return format >= first && format <= last; };
  if (within(18, 22) || within(32, 35) || within(45, 47)) return Display::clock;
  if (within(14, 17) || within(27, 36) || within(50, 58)) return Display::date;
  return within(9, 10) ? Display::percent : Display::plain;
}

struct Sheet {
  std::string name;
  std::string part;
};

struct Workbook {
  std::vector<Sheet> sheets;
  std::vector<std::string> strings;
  std::vector<Display> styles;
};

// Gathers the runs of a rich text, without the phonetic hints that Japanese ones carry.
struct RichText {
  std::string text;
  bool in_hint = false;

  void open(std::string_view name) { in_hint = in_hint || name == "rPh"; }
  void close(std::string_view name, std::string_view run) {
    if (name == "t" && !in_hint) text += run;
    in_hint = in_hint && name != "rPh";
  }
};

void read_strings(Workbook& book, ZippedXml& archive) {
  RichText rich;
  archive.parse(
      "xl/sharedStrings.xml", [&](const Element& element) { rich.open(element.name); },
      [&](std::string_view name, std::string_view text) {
        rich.close(name, text);
        if (name == "si") book.strings.push_back(std::exchange(rich.text, {}));
      });
}

void read_styles(Workbook& book, ZippedXml& archive) {
  std::map<int, Display> custom;
  bool of_cells = false;
  archive.parse(
      "xl/styles.xml",
      [&](const Element& element) {
        const int format = number_in<int>(element.attribute("numFmtId"));
        if (element.name == "numFmt") custom.emplace(format, display_of_code(element.attribute("formatCode")));
        of_cells = of_cells || element.name == "cellXfs";
        if (element.name == "xf" && of_cells) {
          book.styles.push_back(custom.contains(format) ? custom[format] : display_of_number(format));
        }
      },
      [&](std::string_view name, std::string_view) { of_cells = of_cells && name != "cellXfs"; });
}

Workbook read_workbook(ZippedXml& archive, const Reading& reading) {
  std::map<std::string, std::string, std::less<>> parts;
  archive.parse("xl/_rels/workbook.xml.rels", [&](const Element& element) {
    const std::string target(element.attribute("Target"));
    parts.emplace(element.attribute("Id"), target.starts_with('/') ? target.substr(1) : "xl/" + target);
  });
  Workbook book;
  archive.parse("xl/workbook.xml", [&](const Element& element) {
    const auto part = parts.find(element.attribute("id"));
    if (element.name == "sheet" && part != parts.end()) {
      book.sheets.push_back({printable(element.attribute("name")), part->second});
    }
  });
  if (book.sheets.size() > most_sheets) {
    reading.refuse(fmt::format("the workbook has more sheets than the limit of {}", most_sheets));
  }
  if (book.sheets.empty()) reading.refuse("this archive holds no .xlsx worksheet", "Save it as .xlsx or CSV.");
  read_strings(book, archive);
  read_styles(book, archive);
  return book;
}

// Only differences of time are used, so it does not matter whether the workbook counts its days from 1900 or 1904.
std::string stamp_of(double days, Display display) {
  using namespace std::chrono;
  constexpr double longest_duration = 366;
  // The 15 digits of a date with its time hold little more than milliseconds.
  const double resolution = days < longest_duration ? 1e6 : 1e3;
  const double total = std::round(days * 86400 * resolution) / resolution;
  const double whole_days = days < longest_duration && display == Display::clock ? 0 : std::floor(total / 86400);
  const double within = std::round((total - whole_days * 86400) * resolution) / resolution;
  const auto minutes = static_cast<long>(within / 60);
  std::string clock = fmt::format("{:02}:{:02}:{:09.6f}", minutes / 60, minutes % 60, within - 60.0 * minutes);
  if (whole_days == 0 && display == Display::clock) return clock;
  const year_month_day date(sys_days(year(1899) / 12 / 30) + std::chrono::days(static_cast<int>(whole_days)));
  return fmt::format("{:04}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()), display == Display::date && within == 0 ? "" : " " + clock);
}

std::string quoted_cell(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, static_cast<unsigned char>(c) < ' ' ? ' ' : c);
  return cell + '"';
}

class SheetText {
 public:
  SheetText(const Sheet& sheet, const Workbook& book, ZippedXml& archive, const Reading& reading)
      : book_(&book), archive_(&archive), reading_(&reading) {
    const bool exists = archive.parse(
        sheet.part, [&](const Element& element) { open(element); },
        [&](std::string_view name, std::string_view content) { close(name, content); });
    if (!exists) reading.refuse(fmt::format("the workbook lists the sheet '{}' but lacks it", sheet.name));
    end_row();
  }

  /// The last row that the sheet holds, and the last row of the range that it states.
  std::size_t rows() const { return row_; }
  std::size_t stated_rows = 0;
  std::string text;
  std::size_t numbers = 0;
  std::size_t unsaved_formulas = 0;

 private:
  static constexpr std::size_t last_row = 1U << 20U;
  static constexpr std::size_t last_column = 1U << 14U;

  void open(const Element& element) {
    rich_.open(element.name);
    if (element.name == "dimension") {
      const std::string_view range = element.attribute("ref");
      const std::string_view corner = range.substr(range.find(':') + 1);
      width_ = std::min<std::size_t>(column_of(corner), 256);
      stated_rows = number_in<std::size_t>(corner.substr(corner.find_last_not_of("0123456789") + 1));
    } else if (element.name == "row") {
      const std::size_t row = std::max(number_in<std::size_t>(element.attribute("r")), row_ + 1);
      if (row > last_row) reading_->refuse("a worksheet has more rows than Excel allows");
      if (row_ > 0) end_row();
      text.append(row - row_ - 1, '\n');
      row_ = row;
      column_ = 0;
    } else if (element.name == "c") {
      const std::size_t column = std::max(column_of(element.attribute("r")), column_ + 1);
      if (column > last_column) reading_->refuse("a worksheet has more columns than Excel allows");
      text.append(column - std::max<std::size_t>(column_, 1), '\t');
      column_ = column;
      type_ = element.attribute("t");
      const auto style = number_in<std::size_t>(element.attribute("s"));
      display_ = style < book_->styles.size() ? book_->styles[style] : Display::plain;
      has_formula_ = false;
      rich_.text.clear();
    }
  }

  void close(std::string_view name, std::string_view content) {
    rich_.close(name, content);
    if (name == "v") rich_.text = content;
    has_formula_ = has_formula_ || name == "f";
    if (name != "c") return;
    unsaved_formulas += has_formula_ && rich_.text.empty() && type_ != "str" ? 1 : 0;
    if (!rich_.text.empty()) text += cell_text(rich_.text);
    archive_->count_unpacked(text.size() - std::exchange(counted_, text.size()));
  }

  // Empty cells at the end are not saved, but a row of text has them.
  void end_row() {
    width_ = std::max(width_, std::min<std::size_t>(column_, 256));
    if (column_ > 0 && column_ < width_) text.append(width_ - column_, '\t');
    text += '\n';
  }

  std::string cell_text(const std::string& value) {
    if (type_ == "s") {
      const auto index = number_in<std::size_t>(value);
      if (index >= book_->strings.size()) reading_->refuse("a cell refers to a text that the workbook lacks");
      numbers += !book_->strings[index].empty() && is_digit(book_->strings[index].back()) ? 1 : 0;
      return quoted_cell(book_->strings[index]);
    }
    numbers += is_digit(value.back()) ? 1 : 0;
    if (!type_.empty() && type_ != "n") return type_ == "b" ? value : quoted_cell(value);
    const auto number = number_in<double>(value);
    constexpr double last_day = 2958466;
    if (display_ == Display::percent) return fmt::format("{:.14e}%", 100 * number);
    if (display_ != Display::plain && number >= 0 && number < last_day) return stamp_of(number, display_);
    // With three decimals it could be taken for a grouped thousand.
    return value.size() > 4 && value[value.size() - 4] == '.' && value.find_first_of("eE") == std::string::npos
               ? value + '0'
               : value;
  }

  static std::size_t column_of(std::string_view reference) {
    std::size_t column = 0;
    for (const char c : reference.substr(0, 4)) {
      column = c >= 'A' && c <= 'Z' ? 26 * column + (c - 'A' + 1) : column;
    }
    return column;
  }

  const Workbook* book_;
  ZippedXml* archive_;
  const Reading* reading_;
  std::size_t counted_ = 0;  ///< of the text, as unpacked
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::size_t width_ = 0;
  std::string type_;
  Display display_ = Display::plain;
  bool has_formula_ = false;
  RichText rich_;
};

std::size_t named_sheet(const Workbook& book, const Reading& reading) {
  const std::string& wanted = reading.spec.sheet;
  std::vector<std::string> names(book.sheets.size());
  std::ranges::transform(book.sheets, names.begin(), &Sheet::name);
  const std::size_t index = std::ranges::all_of(wanted, is_digit) && std::ranges::count(names, wanted) == 0
                                ? number_in<std::size_t>(wanted) - 1
                                : std::ranges::find(names, wanted) - names.begin();
  if (index >= names.size()) reading.refuse(fmt::format("there is no sheet '{}'", wanted), suggest(wanted, names));
  return index;
}

// The first sheet that has about as many numbers as any.
std::size_t fullest_sheet(const Workbook& book, ZippedXml& archive, Reading& reading) {
  if (book.sheets.size() == 1) return 0;
  std::vector<std::size_t> numbers;
  numbers.reserve(book.sheets.size());
  for (const Sheet& sheet : book.sheets) numbers.push_back(SheetText(sheet, book, archive, reading).numbers);
  const std::size_t most = std::ranges::max(numbers);
  const std::size_t chosen =
      std::ranges::find_if(numbers, [=](std::size_t count) { return 2 * count >= most; }) - numbers.begin();
  constexpr std::size_t smallest_table = 4;
  std::vector<std::string> others;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (i != chosen && numbers[i] >= smallest_table) others.push_back("'" + book.sheets[i].name + "'");
  }
  if (!others.empty()) {
    reading.warn(fmt::format("the sheet '{}' is read, though there are numbers in {} too; sheet= settles it",
                             book.sheets[chosen].name, list_of(others)));
  }
  return chosen;
}

}  // namespace

void read_xlsx(Reading& reading) {
  ZippedXml archive(reading);
  const Workbook book = read_workbook(archive, reading);
  const Sheet& sheet =
      book.sheets[reading.spec.sheet.empty() ? fullest_sheet(book, archive, reading) : named_sheet(book, reading)];
  const SheetText cells(sheet, book, archive, reading);
  reading.decide(fmt::format("Excel workbook, sheet '{}'; a line is one of its rows.", sheet.name));
  if (cells.unsaved_formulas > 0) {
    reading.warn(fmt::format("no value is saved for {}; open the workbook in a spreadsheet and save it",
                             count_of(cells.unsaved_formulas, "formula")));
  }
  // Programs may state any range, and a file that is cut short fails its checksum, so this is no proof of loss.
  if (cells.stated_rows > cells.rows()) {
    reading.warn(fmt::format("the sheet states {} rows, but ends with row {}", cells.stated_rows, cells.rows()));
  }
  Lines lines(reading.spec, reading.context, cells.text);
  read_lines(lines, '\t', reading);
}

}  // namespace sensim::formats
