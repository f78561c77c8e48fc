#include <array>
#include <charconv>
#include <cmath>

#include "signals/formats/output_file.hpp"
#include "signals/formats/table_format.hpp"

namespace sensim {
namespace {

class CsvWriter : public TableFormat {
 public:
  CsvWriter(const std::string& path, const std::vector<Column>& columns) : file_(path) {
    for (const Column& column : columns) {
      add_text(column.unit.empty() ? column.name : column.name + " [" + column.unit + "]");
    }
    end_row();
  }

  void add_row(std::span<const double> values, std::span<const std::string> texts) override {
    for (const double value : values) add_number(value);
    for (const std::string& text : texts) add_text(text);
    end_row();
    constexpr std::size_t worth_writing = 1U << 16U;
    if (pending_.size() >= worth_writing) flush();
  }

  void finish() override {
    flush();
    file_.finish();
  }

 private:
  // Fifteen digits give back every decimal that was read, and hide the rounding of 0.1 + 0.2.
  void add_number(double value) {
    std::array<char, 32> digits{};
    const double plain = std::isnan(value) || value == 0 ? std::abs(value) : value;
    pending_.append(digits.data(),
                    std::to_chars(digits.begin(), digits.end(), plain, std::chars_format::general, 15).ptr);
    pending_ += ',';
  }

  void add_text(std::string_view text) {
    const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
    if (quoted) pending_ += '"';
    // A spreadsheet takes a cell that starts so for a formula.
    if (text.find_first_of("=+-@\t\r") == 0) pending_ += '\'';
    for (const char c : text) pending_.append(c == '"' ? 2 : 1, c);
    pending_ += quoted ? "\"," : ",";
  }

  void end_row() {
    if (pending_.ends_with(',')) pending_.pop_back();
    pending_ += '\n';
  }

  void flush() {
    file_.write(pending_);
    pending_.clear();
  }

  OutputFile file_;
  std::string pending_;
};

}  // namespace

std::unique_ptr<TableFormat> csv_writer(const std::string& path, const std::vector<Column>& columns) {
  return std::make_unique<CsvWriter>(path, columns);
}

}  // namespace sensim
