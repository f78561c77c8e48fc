#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "signals/formats/table.hpp"
#include "signals/formats/text/cells.hpp"
#include "signals/formats/text/layout.hpp"

namespace sensim::formats {

/// Counts the lines that have one kind of fault, and keeps the first as an example.
struct Tally {
  std::size_t count = 0;
  std::size_t line = 0;
  std::string text;

  void add(std::size_t number, std::string_view example);
  void merge(const Tally& later);
  /// Returns a text such as `line 7 ('ERR') and 2 more`.
  std::string describe() const;
};

/// Turns the cells of one column into its values.
class ColumnReader {
 public:
  ColumnReader(Table& table, std::size_t index, const Layout& layout, const RecordingSpec& spec);

  std::size_t index() const { return index_; }

  void add(std::string_view text, std::size_t row, std::size_t line) {
    double value = 0;
    if (read_plain_number(text, mark_, value) && std::abs(value) < overload) {
      store(value, row);
      bare_ += value != 0 ? 1 : 0;
    } else if (!text.empty()) {
      add_unusual(text, row, line);
    }
  }

  /// A column that is mostly text is dropped, unless it was `asked_for`.
  void finish(std::size_t rows, bool asked_for, Reading& reading);

 private:
  /// SCPI instruments write 9.9E37 for a reading out of range, and 9.91E37 for none.
  static constexpr double overload = 9.9e37;

  void store(double value, std::size_t row) {
    if (column_.values.size() < row) column_.values.resize(row, NAN);
    column_.values.push_back(value);
    ++stored_;
  }
  void add_unusual(std::string_view text, std::size_t row, std::size_t line);
  void choose_mark(std::string_view numeral, std::size_t line);
  std::optional<double> number_in(const Cell& cell, std::size_t line);
  std::optional<double> in_column_unit(double value, std::string_view unit);

  TableColumn& column_;
  std::size_t index_;
  std::string name_;
  const Layout& layout_;
  std::string tag_;
  char mark_;
  bool has_stamps_;
  bool unit_was_stated_;
  std::size_t stored_ = 0;
  std::size_t bare_ = 0;  ///< numbers other than zero that have no unit
  Tally unreadable_;
  Tally grouped_;
};

}  // namespace sensim::formats
