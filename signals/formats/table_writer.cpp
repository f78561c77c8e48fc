#include "signals/formats/table_writer.hpp"

#include <fmt/core.h>

#include "signals/formats/labels.hpp"
#include "signals/formats/table_format.hpp"

namespace sensim {

void require_table_ending(const std::string& path) {
  const std::string ending = formats::ending_of(path);
  if (formats::is_among(ending,
                        ".xlsx .xlsm .xls .ods .edf .bdf .hea .lvm .png .svg .pdf .html .json .yaml .yml")) {
    refuse(file_location(path), fmt::format("tables cannot be written as {}", ending), "Write .csv or .mat.");
  }
}

TableWriter::TableWriter(const std::string& path, const Context& context, std::vector<Column> columns,
                         bool streaming) {
  require_table_ending(path);
  format_ = formats::ending_of(path) == ".mat" ? matlab_writer(path, context, std::move(columns))
                                               : csv_writer(path, context, columns, streaming);
}

TableWriter::TableWriter(TableWriter&& other) noexcept = default;
TableWriter& TableWriter::operator=(TableWriter&& other) noexcept = default;
TableWriter::~TableWriter() = default;

void TableWriter::add_row(std::span<const double> values, std::span<const std::string> texts) {
  format_->add_row(values, texts);
}

void TableWriter::flush() { format_->flush(); }

void TableWriter::finish() { format_->finish(); }

void TableWriter::finish_partial() {
  format_->mark_partial();
  format_->finish();
}

void write_table(const ResultTable& table, const std::string& path, const Context& context) {
  TableWriter writer(path, context, table.columns);
  for (std::size_t row = 0; row < table.size(); ++row) writer.add_row(table.row(row));
  writer.finish();
}

}  // namespace sensim
