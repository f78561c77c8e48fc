// A measure on recordings alone, and the help on measures.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "operations/detail/measure_details.hpp"
#include "studies/model/recorded_measure.hpp"

namespace sensim::operations {
namespace {

std::string help_on(const MeasureType& type) {
  std::string text = type.name + ": " + type.description + "\nKeys:\n";
  for (const MeasureKey& key : type.keys) {
    text += fmt::format("  {:20}{}", key.name, key.description);
    if (!key.words.empty()) text += "; one of " + list_of(key.words);
    if (!key.fallback.empty()) {
      text += key.fallback == optional_key ? " (optional)" : " (default: " + key.fallback + ")";
    }
    text += '\n';
  }
  text += fmt::format("  {:20}the window\n", "after, before");
  std::vector<std::string> names(type.results.size());
  std::ranges::transform(type.results, names.begin(), &MeasureResult::name);
  return names.size() > 1 ? text + "Results: " + list_of(names, names.size()) + '\n' : text;
}

void take_measure(Call& call) {
  Result& result = call.result;
  const Yaml* type = call.keys.find("type");
  if (type == nullptr) {
    for (const MeasureType& each : measure_types()) {
      result.text += fmt::format("{:22}{}\n", each.name, each.description);
    }
    return;
  }
  if (call.request.keys.keys.size() == 1 && !call.is_for(Audience::json)) {
    result.text = help_on(find_measure_type(type->scalar(), type->where));
    return;
  }
  Yaml keys = call.keys.has("keys") ? call.keys.find("keys")->map() : Yaml{Yaml::Kind::map};
  keys.where = type->where;
  for (const Yaml& key : keys.keys) {
    if (key.text == "type" || &*std::ranges::find(keys.keys, key.text, &Yaml::text) != &key) {
      refuse(key.where, fmt::format("'{}' is given twice", key.text), "Keep one.");
    }
  }
  const Measurements taken = RecordedMeasure(*type, keys, call.context).take();
  call.warn(taken.warnings);
  result.readings = taken.readings;
  present_measure(call, taken, 0);
  if (std::ranges::all_of(taken.readings, [](const Reading& each) { return std::isnan(each.value); })) {
    result.status = Result::Status::no_value;
  } else {
    result.text = text_of(taken.readings);
  }
}

}  // namespace

Operation measure_operation() {
  return {.name = "measure",
          .help = "Take a measure on recordings; alone, list the measures",
          .perform = take_measure,
          .subject = Operation::Subject::nothing,
          .own_keys = {{.name = "type", .help = "The measure; alone, show its keys", .option = "TYPE"},
                       {.name = "keys",
                        .kind = Key::Kind::settings,
                        .placeholder = "KEY=VALUE",
                        .help = "As in a diagram, with a recording for each wave",
                        .option = "KEYS"},
                       table_key("its table, such as that of the beats,"),
                       plot_key("what it found")}};
}

}  // namespace sensim::operations
