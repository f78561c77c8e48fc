// Diagrams from text, and the program from arguments.
#pragma once

#include <map>
#include <sstream>

#include "blocks/built_in.hpp"
#include "core/language/parse.hpp"
#include "program.hpp"
#include "studies/model/compiled_model.hpp"

namespace sensim::testing {

/// For tests that call the layers beneath the operations.
inline Context shared_context;

inline std::shared_ptr<const Definition> diagram_in(const std::string& path) {
  return open_diagram(path, shared_context);
}

inline std::shared_ptr<const Definition> diagram_of(const std::string& text) {
  return parse_diagram(std::make_shared<SourceFile>(SourceFile{"test.yaml", text}), built_in_library(),
                       shared_context);
}

using Columns = std::map<std::string, std::vector<double>>;

/// Every row of a run that must succeed, by output.
inline Columns columns_of(const std::string& text) {
  const CompiledModel compiled(diagram_of(text), {shared_context});
  Columns columns;
  const Outcome outcome = compiled.run({std::nullopt, [&](double time, std::span<const double> values) {
                                          columns["t"].push_back(time);
                                          for (std::size_t i = 0; i < values.size(); ++i) {
                                            columns[compiled.outputs()[i].name].push_back(values[i]);
                                          }
                                        }});
  if (outcome.failure) FAIL(outcome.failure->render("error") << "\n" << text);
  return columns;
}

inline std::string refusal_of(const std::string& text) {
  return message_of<InputError>([&] { CompiledModel(diagram_of(text), {shared_context}).run(); });
}

/// With the table that it writes in place of its output.
inline Ran tabled(std::vector<std::string> arguments) {
  const Scratch scratch;
  arguments.insert(arguments.end(), {"-o", scratch.path("table.csv")});
  const Ran ran = program(arguments);
  return {ran.status, contents_of(scratch.path("table.csv")), ran.out + ran.errors};
}

/// The cells of a CSV file, split at every comma; the header is row 0.
inline std::vector<std::vector<std::string>> cells_of(const std::string& path) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(contents_of(path));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

/// The rows of a CSV text after its header, with zero for what is no number.
inline std::vector<std::vector<double>> numbers_of(const std::string& text) {
  std::vector<std::vector<double>> rows;
  std::istringstream lines(text.substr(text.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) {
      rows.back().push_back(std::strtod(cell.c_str(), nullptr));
    }
  }
  return rows;
}

/// The number after `"key": ` in the text of a JSON object, looking from the first `after` on.
inline double number_in(const std::string& json, const std::string& key, const std::string& after = "") {
  const std::size_t at = json.find("\"" + key + "\": ", json.find(after));
  REQUIRE(at != std::string::npos);
  return std::stod(json.substr(at + key.size() + 4));
}

}  // namespace sensim::testing
