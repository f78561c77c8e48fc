#include "studies/diagram_measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;

bool is_waveform(const MeasureKey& key) { return key.kind == Kind::waveform || key.kind == Kind::waveform_like_of; }

}  // namespace

std::optional<bool> Reading::passes() const {
  if (!min && !max) return std::nullopt;
  return value >= min.value_or(value) && value <= max.value_or(value);
}

DiagramMeasure::DiagramMeasure(const Yaml& name, const Yaml& node, Constants& constants)
    : name_(name), node_(node), type_(find_measure_type(node.at("type").scalar(), node.at("type").where)) {
  require_name(name);
  std::vector<std::string> allowed{"type", "description", "unit", "after", "before", "min", "max"};
  for (const MeasureKey& key : type_.keys) allowed.push_back(key.name);
  node.allow_keys(allowed);

  for (const MeasureResult& result : type_.results) {
    readings_.push_back({result.name.empty() ? name.text : name.text + "." + result.name});
  }
  for (const MeasureKey& key : type_.keys) {
    if (is_waveform(key)) continue;
    const bool given = key.fallback.empty() || node.find(key.name) != nullptr;
    ask_number(key, given ? node.at(key.name) : yaml_scalar(argument_location(key.name, key.fallback)), constants);
  }
  if (const Yaml* after = node.find("after")) constants.ask(*after, "s", after_);
  if (const Yaml* before = node.find("before")) constants.ask(*before, "s", before_);
  ask_limits("min", &Reading::min, constants);
  ask_limits("max", &Reading::max, constants);
}

void DiagramMeasure::ask_number(const MeasureKey& key, const Yaml& node, Constants& constants) {
  constants.ask(node, [this, &key](const Quantity& quantity, const Location& where) {
    const double value = numbers_[key.name] = value_in_si(quantity, measure_unit(key.unit, of_unit_), where);
    if (key.kind != Kind::number && !(value > 0)) refuse(where, fmt::format("'{}' must be above zero", key.name));
    if (key.kind == Kind::count && (value != std::round(value) || value > 1e6)) {
      refuse(where, fmt::format("'{}' must be a whole number up to a million", key.name));
    }
  });
}

void DiagramMeasure::ask_limits(const char* key, std::optional<double> Reading::*limit, Constants& constants) {
  const Yaml* limits = node_.find(key);
  if (limits == nullptr) return;
  const bool single = readings_.size() == 1;
  std::vector<std::string> names;
  names.reserve(readings_.size());
  for (const MeasureResult& result : type_.results) names.push_back(result.name);
  if (!single && !limits->is_map()) {
    refuse(limits->where, "this measure has several results",
           fmt::format("Name the one that is limited: {{{}: ...}}.", names[0]));
  }
  if (!single) limits->allow_keys(names);
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    const Yaml* node = single ? limits : limits->find(names[i]);
    if (node == nullptr) continue;
    constants.ask(*node, [this, i, limit](const Quantity& value, const Location& where) {
      readings_[i].*limit = value_in_si(value, readings_[i].unit, where);
    });
  }
}

void DiagramMeasure::bind(const std::vector<Output>& outputs) {
  for (const MeasureKey& key : type_.keys) {
    if (!is_waveform(key)) continue;
    const Yaml& name = node_.at(key.name);
    const auto output = std::ranges::find(outputs, name.scalar(), &Output::name);
    if (output == outputs.end()) {
      std::vector<std::string> known(outputs.size());
      std::ranges::transform(outputs, known.begin(), &Output::name);
      refuse(name.where, fmt::format("the diagram has no output '{}'", name.text), suggest(name.text, known));
    }
    if (outputs_.empty()) of_unit_ = output->unit;
    if (key.kind == Kind::waveform_like_of && output->unit.dimension != of_unit_.dimension) {
      refuse(name.where, fmt::format("the units do not agree: {} against {}", describe(of_unit_.dimension),
                                     describe(output->unit.dimension)));
    }
    outputs_[key.name] = output - outputs.begin();
  }

  const Yaml* stated = node_.find("unit");
  bool fits = stated == nullptr;
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    Unit& unit = readings_[i].unit = measure_unit(type_.results[i].unit, of_unit_);
    if (stated == nullptr) continue;
    const Unit wanted = parse_unit(stated->scalar(), stated->where);
    if (wanted.dimension != unit.dimension || (wanted.offset != 0 && type_.results[i].unit == difference_like_of)) {
      continue;
    }
    require_same_turn(unit.turn, wanted, 1, stated->where);
    unit = wanted;
    fits = true;
  }
  if (!fits) {
    refuse(stated->where, fmt::format("this measure is in {}", describe(readings_[0].unit.dimension)),
           "State a unit of that kind.");
  }
}

std::vector<Reading> DiagramMeasure::take(const std::vector<Waveform>& waves,
                                          std::vector<Diagnostic>& warnings) const {
  std::vector<Reading> readings = readings_;
  try {
    MeasureInput input{{}, numbers_};
    for (const auto& [key, output] : outputs_) input.waveforms[key] = window_in_si(waves[output], after_, before_);
    const std::vector<double> values = type_.compute(input);
    for (std::size_t i = 0; i < values.size(); ++i) readings[i].value = values[i];
  } catch (const NoReading& reason) {
    warnings.push_back({name_.where, fmt::format("'{}' has no value: {}", name_.text, reason.what())});
  }
  return readings;
}

}  // namespace sensim
