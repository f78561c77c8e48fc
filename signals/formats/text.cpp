// Plain CSV: a header row, then numbers, with the time in seconds first.
#include <charconv>
#include <sstream>

#include "core/text_file.hpp"
#include "signals/formats/format.hpp"

namespace sensim::formats {

void read_text(Reading& reading) {
  std::istringstream lines(read_source(reading.spec.file, reading.spec.where)->text);
  std::vector<Waveform> columns;
  std::string line;
  std::getline(lines, line);
  std::istringstream header(line);
  for (std::string cell; std::getline(header, cell, ',');) {
    const std::size_t bracket = cell.find(" [");
    const std::string unit = bracket < cell.size() ? cell.substr(bracket + 2, cell.size() - bracket - 3) : "";
    columns.push_back({cell.substr(0, bracket), parse_unit(unit, reading.spec.where)});
  }
  while (std::getline(lines, line)) {
    std::istringstream row(line);
    for (Waveform& column : columns) {
      std::string cell;
      std::getline(row, cell, ',');
      if (std::from_chars(cell.data(), cell.data() + cell.size(), column.values.emplace_back()).ec != std::errc{}) {
        reading.refuse("'" + cell + "' is not a number");
      }
    }
  }
  const std::string& wanted = reading.spec.channel;
  for (std::size_t i = 1; i < columns.size(); ++i) {
    if (!wanted.empty() && wanted != columns[i].name && wanted != std::to_string(i + 1)) continue;
    for (const double time : columns[0].values) columns[i].times.push_back(columns[0].unit.to_si(time));
    reading.add(columns[i], i);
  }
}

}  // namespace sensim::formats
