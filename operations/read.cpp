// Says what a recording holds.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "operations/detail/call.hpp"

namespace sensim::operations {
namespace {

std::string summary_of(const Waveform& channel) {
  double least = unbounded;
  double most = -unbounded;
  std::size_t missing = 0;
  for (const double value : channel.values) {
    missing += std::isnan(value) ? 1 : 0;
    least = std::fmin(least, value);
    most = std::fmax(most, value);
  }
  std::string text = count_of(channel.values.size(), "sample");
  if (missing > 0) text += fmt::format(" ({} missing)", missing);
  if (missing == channel.values.size()) return text;
  return fmt::format("{} from {:.9g} to {:.9g} s, between {:.6g} and {}", text, channel.times.front(),
                     channel.times.back(), least, with_unit(most, channel.unit));
}

void read_file(Call& call) {
  Recording recording = read_recording(parse_recording_spec(call.keys.where("recording")), call.context);
  for (const std::string& text : recording.warnings) call.warn({{{}, text}});
  if (call.keys.has("path")) {
    std::vector<Column> columns{{"t", "s"}};
    for (const Waveform& channel : recording.channels) columns.push_back({channel.name, channel.unit.text});
    call.open_table(columns, false);
    for_each_row(recording.channels, [&](std::span<const double> row) { call.add_row(row); });
  }

  Result& result = call.result;
  result.remarks = recording.decisions;
  for (const std::string& decision : recording.decisions) result.text += decision + '\n';
  for (std::size_t i = 0; i < recording.channels.size(); ++i) {
    Waveform& channel = recording.channels[i];
    result.text += fmt::format("{:4}  {}: {}\n", recording.columns[i], channel.name, summary_of(channel));
    result.fields.push_back({{"channels", i, "name"}, channel.name});
    result.fields.push_back({{"channels", i, "unit"}, channel.unit.text});
    result.fields.push_back({{"channels", i, "samples"}, channel.values.size()});
    ResultTable table(channel.name, {});
    table.add_column({"t", "s"}, std::move(channel.times));
    table.add_column({"value", channel.unit.text}, std::move(channel.values));
    result.details.push_back({std::move(table)});
  }
  result.fields.push_back({{"remarks"}, recording.decisions});
}

}  // namespace

Operation read_operation() {
  return {.name = "read",
          .help = "Say what a recording holds and how it is read",
          .perform = read_file,
          .subject = Operation::Subject::nothing,
          .product = Operation::Product::facts,
          .own_keys = {{.name = "recording",
                        .help = "FILE[:CHANNEL][,KEY=VALUE...]",
                        .option = "RECORDING",
                        .required = true},
                       table_key("its channels")},
          .leading_keys = {"recording"}};
}

}  // namespace sensim::operations
