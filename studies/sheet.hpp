#pragma once

#include "signals/table_writer.hpp"

namespace sensim {

/// A table that is held whole, in the units of its columns.
struct Sheet {
  std::string name;
  std::vector<Column> columns;
  std::vector<std::vector<double>> rows;

  std::vector<double> column(std::size_t place) const {
    std::vector<double> values;
    values.reserve(rows.size());
    for (const std::vector<double>& row : rows) values.push_back(row[place]);
    return values;
  }

  void write(const std::string& path) const {
    TableWriter writer(path, columns);
    for (const std::vector<double>& row : rows) writer.add_row(row);
    writer.finish();
  }
};

}  // namespace sensim
