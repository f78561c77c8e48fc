// Writes result tables as CSV or as a MATLAB file.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/base/context.hpp"
#include "core/base/result_table.hpp"

namespace sensim {

class TableFormat;

/// Refuses a path with the ending of a picture, a diagram or a format that is only read.
void require_table_ending(const std::string& path);

/// An earlier file of the same name stays as it is until `finish`. A failure to write is an InputError.
class TableWriter {
 public:
  /// An empty path or `-` is standard output. A path that ends in `.mat` gets a MATLAB file. The endings of
  /// formats that are only read are refused, and any other gets CSV.
  /// A CSV file `streaming` can be read as it grows, and stays if it is not finished; beside an earlier file it is
  /// NAME.partial.csv until then.
  TableWriter(const std::string& path, const Context& context, std::vector<Column> columns, bool streaming = false);
  TableWriter(TableWriter&& other) noexcept;
  TableWriter& operator=(TableWriter&& other) noexcept;
  ~TableWriter();

  /// `values` fill the first columns and `texts` the rest, in the same way in every row.
  void add_row(std::span<const double> values, std::span<const std::string> texts = {});
  /// Writes out the rows so far, if the format allows it.
  void flush();
  /// Completes the file, and replaces any earlier one.
  void finish();
  /// Ends a table that a failure has cut short, at `path_for_partial`.
  void finish_partial();

 private:
  std::unique_ptr<TableFormat> format_;
};

void write_table(const ResultTable& table, const std::string& path, const Context& context);

}  // namespace sensim
