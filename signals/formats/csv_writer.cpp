#include <array>
#include <charconv>
#include <cmath>

#include "signals/formats/formula_guard.hpp"
#include "signals/formats/table_format.hpp"

namespace sensim {
namespace {

// Fifteen digits give back every decimal that was read, and hide the rounding of 0.1 + 0.2.
constexpr int precision = 15;

// Each is exact in a long double.
constexpr auto powers_of_ten = [] {
  std::array<long double, precision + 4> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

// As `%.15g`. Numbers that need no exponent are written as scaled integers, which is several times as fast.
void append_number(std::string& text, double value) {
  std::array<char, 32> digits;
  const double size = std::abs(value);
  if (std::isnan(size) || size < 1e-4 || size >= 1e14) {
    const double plain = std::isnan(value) || value == 0 ? size : value;
    text.append(digits.data(),
                std::to_chars(digits.begin(), digits.end(), plain, std::chars_format::general, precision).ptr);
    return;
  }
  std::size_t decimals = powers_of_ten.size() - 1;
  while (size * powers_of_ten[decimals] >= powers_of_ten[precision]) --decimals;
  const long long scaled = std::llrint(size * powers_of_ten[decimals]);
  const std::string_view all(digits.data(), std::to_chars(digits.begin(), digits.end(), scaled).ptr);
  const std::size_t whole = all.size() > decimals ? all.size() - decimals : 0;
  const std::size_t end = all.find_last_not_of('0') + 1;
  if (value < 0) text += '-';
  text += whole > 0 ? all.substr(0, whole) : "0";
  if (end <= whole) return;
  text += '.';
  text.append(decimals + whole - all.size(), '0').append(all.substr(whole, end - whole));
}

class CsvWriter : public TableFormat {
 public:
  CsvWriter(const std::string& path, const Context& context, const std::vector<Column>& columns, bool streaming)
      : TableFormat(path, context, streaming), columns_(columns) {
    for (const Column& column : columns) add_text(column.heading());
    end_row();
  }

  void add_row(std::span<const double> values, std::span<const std::string> texts) override {
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (columns_[i].words.empty()) {
        append_number(pending_, values[i]);
        pending_ += ',';
      } else {
        add_text(columns_[i].word(values[i]));
      }
    }
    for (const std::string& text : texts) add_text(text);
    end_row();
    constexpr std::size_t worth_writing = 1U << 16U;
    if (pending_.size() >= worth_writing) flush();
  }

  void flush() override {
    file_.write(pending_);
    pending_.clear();
  }

  void finish() override {
    flush();
    file_.finish();
  }

 private:
  void add_text(std::string_view text) {
    const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos || text.ends_with('\'');
    if (quoted) pending_ += '"';
    for (const char c : formats::with_formula_guards(text)) pending_.append(c == '"' ? 2 : 1, c);
    pending_ += quoted ? "\"," : ",";
  }

  void end_row() {
    if (pending_.ends_with(',')) pending_.pop_back();
    pending_ += '\n';
  }

  std::vector<Column> columns_;
  std::string pending_;
};

}  // namespace

std::unique_ptr<TableFormat> csv_writer(const std::string& path, const Context& context,
                                        const std::vector<Column>& columns, bool streaming) {
  return std::make_unique<CsvWriter>(path, context, columns, streaming);
}

}  // namespace sensim
