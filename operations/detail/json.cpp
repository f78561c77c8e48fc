#include <cmath>
#include <nlohmann/json.hpp>

#include "operations/operations.hpp"

namespace sensim::operations {
namespace {

// Keys keep the order in which they are first set, and NaN is written as null.
using Json = nlohmann::ordered_json;

Json json_of_rows(const ResultTable& table) {
  Json rows = Json::array();
  for (std::size_t row = 0; row < table.size(); ++row) {
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      const Column& column = table.columns[i];
      rows[row][column.heading()] =
          column.words.empty() ? Json(table.at(row, i)) : Json(column.word(table.at(row, i)));
    }
  }
  return rows;
}

Json json_of_reading(const Reading& reading) {
  const bool is_word = !reading.words.empty() && !std::isnan(reading.value);
  return {{"value", is_word ? Json(reading.text()) : Json(reading.shown())}, {"unit", reading.unit.text}};
}

}  // namespace

std::string json_of(const Result& result, const Operation& operation) {
  Json root = Json::object();
  for (const Reading& each : result.parameters) root["parameters"][each.name] = json_of_reading(each);
  if (operation.product == Operation::Product::measures) root["measures"] = Json::object();
  for (const Reading& each : result.readings) {
    Json& measure = root["measures"][each.name] = json_of_reading(each);
    measure["pass"] = each.passes() ? Json(*each.passes()) : Json();
  }
  if (result.lists_table_in_json) root[result.table.name] = json_of_rows(result.table);
  for (const ResultTable& table : result.short_tables) root[table.name] = json_of_rows(table);
  for (const Field& field : result.fields) {
    Json* node = &root;
    for (const Field::Step& step : field.path) {
      node = std::visit([&](const auto& key) { return &(*node)[key]; }, step);
    }
    std::visit([&](const auto& value) { *node = value; }, field.value);
  }
  if (result.failure) root["error"] = result.failure->message;
  Json& warnings = root["warnings"] = Json::array();
  for (const Diagnostic& each : result.warnings) {
    warnings.push_back(each.where.file ? each.where.position() + ": " + each.message : each.message);
  }
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace sensim::operations
