// Tables of results, in the units in which they are shown.
#pragma once

#include <initializer_list>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace sensim {

struct Column {
  std::string name;
  std::string unit;
  std::vector<std::string> words;  ///< if there are any, each value is an index among them and stands for that word

  std::string heading() const { return unit.empty() ? name : name + " [" + unit + "]"; }
  /// Returns "nan" for a value that is no index of a word.
  std::string word(double value) const;
  /// For people to read: the word, or a few digits.
  std::string text(double value) const;
};

/// A table that is held whole. It is stored by columns, so that a program can take them over without a copy.
class ResultTable {
 public:
  ResultTable() = default;
  ResultTable(std::string table_name, std::vector<Column> table_columns);

  std::string name;
  std::vector<Column> columns;

  std::size_t size() const { return values_.empty() ? 0 : values_[0].size(); }
  /// `numbers` fill the first columns. `words` fill the rest, whose lists of words grow as needed.
  void add_row(std::span<const double> numbers, std::span<const std::string> words = {});
  void add_row(std::initializer_list<double> numbers) { add_row(std::span(numbers.begin(), numbers.size())); }
  void add_column(Column column, std::vector<double> values);

  double at(std::size_t row, std::size_t column) const { return values_[column][row]; }
  std::vector<double> row(std::size_t index) const;
  const std::vector<double>& column(std::size_t index) const { return values_[index]; }
  /// Moves the values of a column out of the table.
  std::vector<double> take_column(std::size_t index) { return std::move(values_[index]); }

 private:
  std::vector<std::vector<double>> values_;
  std::map<std::pair<std::size_t, std::string>, std::size_t> word_indices_;  // by column and word
};

}  // namespace sensim
