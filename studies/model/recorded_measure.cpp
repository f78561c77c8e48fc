#include "studies/model/recorded_measure.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "blocks/built_in.hpp"
#include "core/language/parse.hpp"
#include "studies/model/setup.hpp"

namespace sensim {

RecordedMeasure::RecordedMeasure(const Yaml& type, Yaml keys, Context& context) {
  const MeasureType& found = find_measure_type(type.text, type.where);
  keys.keys.push_back({Yaml::Kind::scalar, "type", type.where});
  keys.items.push_back(type);
  for (const MeasureKey& key : found.keys) {
    if (!key.fallback.empty() || keys.find(key.name) != nullptr) continue;
    refuse(type.where, fmt::format("'{}' needs '{}', {}", type.text, key.name, key.description),
           fmt::format("Add {}={}.", key.name, key.is_waveform() ? "RECORDING" : "VALUE"));
  }
  Constants constants;
  measure_.emplace(type, keys, constants);
  for (const MeasureKey& key : found.keys) {
    const Yaml* name = key.is_waveform() ? keys.find(key.name) : nullptr;
    if (name == nullptr || std::ranges::count(waves_, name->scalar(), &Waveform::name) > 0) continue;
    const RecordingSpec spec = recording_at(name->where);
    waves_.push_back(read_waveform(spec, context, warnings_));
    waves_.back().name = name->text;
  }
  WavePlaces places = places_of(waves_);
  measure_->bind(waves_, places);
  const auto nothing =
      parse_diagram(std::make_shared<SourceFile>(SourceFile{"", "title: ''"}), built_in_library(), context);
  constants.hand_out(flatten(nothing, {.constants = constants.expressions()}));
}

Measurements RecordedMeasure::take() {
  Measurements taken;
  for (const std::string& text : warnings_) taken.warnings.push_back({{}, text});
  measure_->take(waves_, {}, true, taken);
  for (Diagnostic& warning : taken.warnings) warning.where = {};
  for (Reading& reading : taken.readings) reading.name.erase(0, reading.name.find('.') + 1);
  return taken;
}

}  // namespace sensim
