#include "studies/sweep/row_text.hpp"

#include <algorithm>
#include <bit>
#include <iomanip>
#include <sstream>

namespace sensim {
namespace {

std::string without_line_breaks(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  return text;
}

}  // namespace

std::string text_of_rows(const std::vector<SweepRow>& rows) {
  std::ostringstream line;
  line.imbue(std::locale::classic());
  for (const auto& [index, point, outcome] : rows) {
    line << ' ' << index;
    for (const Reading& reading : outcome.readings) line << ' ' << std::bit_cast<std::uint64_t>(reading.value);
    line << ' ' << outcome.statistics.steps << ' ' << outcome.statistics.evaluations << ' '
         << std::quoted(outcome.failure ? without_line_breaks(outcome.failure->message) : "") << ' '
         << outcome.warnings.size();
    for (const Diagnostic& warning : outcome.warnings) {
      line << ' ' << std::quoted(without_line_breaks(warning.message));
    }
  }
  return line.str();
}

std::vector<SweepRow> rows_of_text(const std::string& text, const std::vector<Reading>& blank) {
  std::istringstream fields(text);
  fields.imbue(std::locale::classic());
  std::vector<SweepRow> rows;
  for (std::size_t index = 0; fields >> index;) {
    Outcome& outcome = rows.emplace_back(SweepRow{index, {}, {{blank}}}).outcome;
    for (Reading& reading : outcome.readings) {
      std::uint64_t bits = 0;
      fields >> bits;
      reading.value = std::bit_cast<double>(bits);
    }
    std::string message;
    std::size_t warnings = 0;
    fields >> outcome.statistics.steps >> outcome.statistics.evaluations >> std::quoted(message) >> warnings;
    if (!message.empty()) outcome.failure = {{}, message};
    while (warnings-- > 0 && fields >> std::quoted(message)) outcome.warnings.push_back({{}, message});
  }
  return rows;
}

}  // namespace sensim
