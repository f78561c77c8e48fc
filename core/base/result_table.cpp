#include "core/base/result_table.hpp"

#include "core/base/units.hpp"

namespace sensim {

std::string Column::word(double value) const {
  return value >= 0 && value < static_cast<double>(words.size()) ? words[static_cast<std::size_t>(value)] : "nan";
}

std::string Column::text(double value) const { return words.empty() ? with_unit(value, {}) : word(value); }

ResultTable::ResultTable(std::string table_name, std::vector<Column> table_columns)
    : name(std::move(table_name)), columns(std::move(table_columns)), values_(columns.size()) {}

void ResultTable::add_row(std::span<const double> numbers, std::span<const std::string> words) {
  std::size_t column = 0;
  for (const double number : numbers) values_[column++].push_back(number);
  for (const std::string& word : words) {
    const auto [known, is_new] = word_indices_.try_emplace({column, word}, columns[column].words.size());
    if (is_new) columns[column].words.push_back(word);
    values_[column++].push_back(static_cast<double>(known->second));
  }
}

void ResultTable::add_column(Column column, std::vector<double> values) {
  columns.push_back(std::move(column));
  values_.push_back(std::move(values));
}

std::vector<double> ResultTable::row(std::size_t index) const {
  std::vector<double> cells;
  cells.reserve(values_.size());
  for (const std::vector<double>& values : values_) cells.push_back(values[index]);
  return cells;
}

}  // namespace sensim
