#include "operations/detail/measure_details.hpp"

#include <fmt/core.h>

#include <cmath>

namespace sensim::operations {

void present_measure(Call& call, const Measurements& taken, std::size_t measure) {
  const MeasureDetails& details = taken.details.at(measure);
  ResultTable own_readings;
  bool has_value = false;
  for (const Reading& reading : taken.readings) {
    if (taken.details.size() > 1 && reading.name.substr(0, reading.name.find('.')) != details.name) continue;
    has_value = has_value || !std::isnan(reading.value);
    own_readings.add_column(reading.column(), {reading.shown()});
  }
  if (!details.table.columns.empty()) {
    call.result.table = details.table;
  } else if (has_value) {
    call.result.table = own_readings;
  }
  if (!details.plot.panels.empty()) {
    call.result.plot = std::make_shared<Plot>(details.plot);
  } else if (has_value) {
    call.refuse_plot(fmt::format(", as '{}' has no plot", details.name));
  }
}

}  // namespace sensim::operations
