// The formats that TableWriter writes.
#pragma once

#include "signals/formats/output_file.hpp"
#include "signals/formats/table_writer.hpp"

namespace sensim {

class TableFormat {
 public:
  TableFormat(const std::string& path, const Context& context, bool streaming) : file_(path, context, streaming) {}
  virtual ~TableFormat() = default;
  virtual void add_row(std::span<const double> values, std::span<const std::string> texts) = 0;
  virtual void flush() {}
  virtual void finish() = 0;
  void mark_partial() { file_.mark_partial(); }

 protected:
  OutputFile file_;
};

std::unique_ptr<TableFormat> csv_writer(const std::string& path, const Context& context,
                                        const std::vector<Column>& columns, bool streaming);
std::unique_ptr<TableFormat> matlab_writer(const std::string& path, const Context& context,
                                           std::vector<Column> columns);

}  // namespace sensim
