// Results for people to read.
#include <fmt/core.h>

#include <algorithm>

#include "operations/detail/call.hpp"
#include "report/page/results.hpp"
#include "report/page/studies.hpp"

namespace sensim::operations {

std::string text_of(const std::vector<Reading>& readings) {
  std::string text;
  for (const Reading& reading : readings) {
    std::vector<std::string> limits;
    if (reading.min) limits.push_back("at least " + with_unit(reading.unit.from_si(*reading.min), reading.unit));
    if (reading.max) limits.push_back("at most " + with_unit(reading.unit.from_si(*reading.max), reading.unit));
    text += reading.name + " = " + reading.text();
    if (!limits.empty()) text += fmt::format("  {} ({})", *reading.passes() ? "pass" : "FAIL", list_of(limits));
    text += '\n';
  }
  return text;
}

std::string text_of(const ResultTable& table) {
  constexpr std::size_t most_rows_shown = 40;  // about a screenful
  const std::size_t shown = std::min(table.size(), most_rows_shown);
  if (shown == 0) return {};
  std::vector<std::string> lines(shown + 1);
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const Column& column = table.columns[i];
    std::vector<std::string> cells{column.heading()};
    for (std::size_t row = 0; row < shown; ++row) cells.push_back(column.text(table.at(row, i)));
    const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
    for (std::size_t row = 0; row <= shown; ++row) {
      lines[row] += column.words.empty() ? fmt::format("  {:>{}}", cells[row], width)
                                         : fmt::format("  {:{}}", cells[row], width);
    }
  }
  if (shown < table.size()) {
    lines.push_back(fmt::format("  and {} more; the JSON lists them all", table.size() - shown));
  }
  return '\n' + table.name + '\n' + joined(lines, "\n") + '\n';
}

void present_design_study(Call& call, std::size_t runs, bool is_answer) {
  Result& result = call.result;
  result.lists_table_in_json = true;
  result.fields.push_back({{"remarks"}, result.remarks});
  call.add_stat("runs", runs);

  std::string text = text_of(result.parameters);
  if (!result.parameters.empty() && !result.readings.empty()) text += '\n';
  text += text_of(result.readings);
  for (const ResultTable& table : result.short_tables) text += text_of(table);
  if (!result.remarks.empty() && !result.readings.empty()) text += '\n';
  for (const std::string& remark : result.remarks) text += remark + '\n';
  result.text = text;

  if (is_answer && call.is_for(Audience::terminal) && !call.keys.has("path") && !call.keys.has("plot")) {
    save_table(result.table, "-", call.context);
    result.has_used_standard_output = true;
  }
  if (!call.is_for(Audience::report) || result.failure) return;
  page::Html html = page::study_keys_table(call.study) + page::plot_figure(result.plot ? *result.plot : Plot{}) +
                    page::parameter_values(result.parameters) + page::measures(result.readings);
  if (is_answer && result.table.size() <= page::most_rows_listed) html += page::table_of(result.table);
  for (const ResultTable& table : result.short_tables) html += page::table_of(table);
  for (const std::string& remark : result.remarks) html += page::paragraph(remark);
  result.section = html.markup();
}

}  // namespace sensim::operations
