#include "operations/result.hpp"

#include <algorithm>

#include "report/picture.hpp"
#include "report/plot/plot.hpp"
#include "signals/formats/table_writer.hpp"

namespace sensim::operations {

bool Result::passes() const {
  return !failure && !has_failing_rows &&
         std::ranges::all_of(readings, [](const Reading& each) { return each.passes().value_or(true); });
}

std::vector<std::pair<std::string, double>> Result::stats() const {
  std::vector<std::pair<std::string, double>> numbers;
  for (const auto& [path, value] : fields) {
    if (path[0] != Field::Step("stats")) continue;
    std::vector<std::string> names;
    for (const Field::Step& step : std::span(path).subspan(1)) names.push_back(std::get<std::string>(step));
    const auto add = [&]<class Value>(const Value& number) {
      if constexpr (std::is_arithmetic_v<Value>) {
        numbers.emplace_back(joined(names, "."), static_cast<double>(number));
      }
    };
    std::visit(add, value);
  }
  return numbers;
}

std::string svg_of(const Plot& plot) { return plot_svg(plot); }

void save_table(const ResultTable& table, const std::string& path, const Context& context) {
  context.refuse_to_replace_input(path);
  write_table(table, path, context);
}

void save_document(const Documents& documents, const std::string& path, const Context& context) {
  std::vector<std::string> endings = documents.contains("svg") ? picture_formats() : std::vector<std::string>{};
  for (const auto& entry : documents) {
    if (entry.first != "svg") endings.push_back(entry.first);
  }
  const auto own = documents.find(format_of(path, endings));
  if (own != documents.end()) return save_text(own->second, path, context);
  write_picture(documents.at("svg"), path, context);
}

void save_text(const std::string& text, const std::string& path, const Context& context) {
  write_whole_file(text, path, context);
}

}  // namespace sensim::operations
